package testset

import (
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A label is a file's path, taken apart.
type label struct {
	name      string
	stem      string // the path without its extension, in NFC
	extension string // in lower case, without its dot
}

func labelOf(name string) label {
	stem := norm.NFC.String(name) // macOS writes é as two characters, and other systems as one
	if last := path.Ext(stem); strings.EqualFold(last, ".gz") {
		stem = strings.TrimSuffix(stem, last)
	}
	last := path.Ext(stem)
	if len(last) < 2 || '0' <= last[1] && last[1] <= '9' { // the end of e.01 or e.in.1a numbers the test
		return label{name, stem, ""}
	}
	return label{name, strings.TrimSuffix(stem, last), strings.ToLower(last[1:])}
}

func (l label) isTable() bool { return slices.Contains(tableExtensions, l.extension) }

// isData reports whether the extension is one that tests and results may both have.
func (l label) isData() bool {
	return l.extension == "" || l.extension == "txt" || l.extension == "dat" || l.isTable()
}

// isInput reports whether the file was plainly meant as a test: 1.in, or e.in.1a.
func (l label) isInput() bool {
	if l.extension == "" {
		l = labelOf(strings.TrimSuffix(l.stem, path.Ext(l.stem)))
	}
	return senseOf(l.extension) == saysInput
}

// isResult reports whether the file was plainly meant as an answer or an output.
func (l label) isResult() bool { return l.says()&saysResult != 0 && l.says()&saysInput == 0 }

// isAnswer reports whether the extension is one that only the jury's answers have.
func (l label) isAnswer() bool { return senseOfExtension(l.extension) == saysAnswer }

// says returns the senses of the extension, and of the file's own name and its
// folder's if the extension leaves that open: output.cpp is no output.
func (l label) says() sense {
	if !l.isData() {
		return senseOfExtension(l.extension)
	}
	return senseOfAll(path.Base(path.Dir(l.stem)) + "/" + path.Base(l.stem))
}

// A sense is a set of things that the words of a path say. Finding a result's
// test does not depend on them.
type sense uint8

const (
	saysInput   sense = 1 << iota // the file was meant as a test
	saysAnswer                    // it was meant as the jury's answer
	saysOutput                    // it was meant as an output, the jury's or a program's
	hintsOutput                   // the same, by a word that has other uses too
	saysSide                      // it makes or describes tests, so its numbers are no energies

	saysResult = saysAnswer | saysOutput
	anyResult  = saysResult | hintsOutput
)

func senseOf(word string) sense {
	switch word {
	case "in", "inp", "input", "inputs", "stdin":
		return saysInput
	case "ans", "answer", "answers", "expected", "correct", "jury", "official", "reference":
		return saysAnswer
	case "out", "output", "outputs", "stdout":
		return saysOutput
	case "o", "res", "result", "results", "solution", "solutions":
		return hintsOutput
	case "gen", "config", "testplan", "subtasks", "seed", "seeds", "score", "scores", "points", "weight",
		"time", "timelimit", "memory", "limit", "limits", "count", "version", "log", "err":
		return saysSide
	}
	return 0
}

func senseOfExtension(extension string) sense {
	switch extension { // elsewhere in a path, these may be somebody's name
	case "a", "sol", "exp", "ok", "judge", "ref":
		return saysAnswer
	}
	return senseOf(extension)
}

func senseOfAll(text string) (all sense) {
	for _, t := range split(text) {
		all |= senseOf(t.text)
	}
	return all
}
