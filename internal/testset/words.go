package testset

import (
	"strings"
	"unicode"
)

// A sense is a set of things that a word in a file's path can say.
type sense uint16

const (
	saysInput   sense = 1 << iota // the file was meant as a test
	saysAnswer                    // it was meant as the jury's answer
	saysOutput                    // it was meant as an output, the jury's or a program's
	hintsInput                    // the same three, by words that have other uses too
	hintsAnswer                   //
	hintsOutput                   //
	hintsOwn                      // it is somebody's own output, not the jury's
	saysTool                      // it makes or describes tests
	saysMeasure                   // a number in it is not an energy
	saysGroup                     // it is in one group of tests rather than another

	saysResult  = saysAnswer | saysOutput
	hintsResult = hintsAnswer | hintsOutput | hintsOwn
	anySide     = saysInput | hintsInput | saysResult | hintsResult
)

// senseOf knows the common words, in lower case. Pairing does not depend on
// them: it learns other words for input and output from the upload itself.
func senseOf(word string) sense {
	switch word {
	case "in", "inp", "input", "inputs", "stdin":
		return saysInput
	case "ans", "answer", "answers", "expected":
		return saysAnswer
	case "out", "output", "outputs", "stdout":
		return saysOutput
	case "test", "tests", "case", "cases", "testcase", "testcases", "data", "instance", "instances", "problem":
		return hintsInput
	case "sol", "exp", "ok", "correct", "jury", "judge", "official", "ref", "reference":
		return hintsAnswer
	case "res", "result", "results", "solution", "solutions":
		return hintsOutput
	case "my", "mine", "user", "actual", "got", "program":
		return hintsOwn
	case "gen", "generator", "script", "config", "meta", "metadata", "manifest", "testplan", "subtasks",
		"score", "scores", "scoring", "seed", "seeds", "limits", "timelimit", "version":
		return saysTool | saysMeasure
	case "time", "memory", "limit", "points", "pts", "weight", "count":
		return saysMeasure
	case "sample", "samples", "example", "examples", "secret", "public", "private", "hidden",
		"small", "large", "big", "easy", "hard":
		return saysGroup
	}
	return 0
}

// senseOfAll gathers the senses of the words in text, which is in lower case.
func senseOfAll(text string) (all sense) {
	for text != "" {
		var word string
		word, text = cutRun(text, isLetter)
		all |= senseOf(word)
		_, text = cutRun(text, isNotLetter)
	}
	return all
}

// splitWords returns the words and numbers of text, in any script, in lower
// case. A capital after a small letter starts a word, as in expectedOutput1.
func splitWords(text string) []string {
	var spaced strings.Builder
	last := ' '
	for _, r := range text {
		if unicode.IsDigit(r) != unicode.IsDigit(last) || unicode.IsUpper(r) && unicode.IsLower(last) {
			spaced.WriteByte(' ')
		}
		if last = r; !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			r = ' '
		}
		spaced.WriteRune(unicode.ToLower(r))
	}
	return strings.Fields(spaced.String())
}

// cutRun splits text after the bytes at its start that belong.
func cutRun(text string, belongs func(byte) bool) (run, rest string) {
	end := 0
	for end < len(text) && belongs(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

func isDigit(b byte) bool       { return '0' <= b && b <= '9' }
func isLetter(b byte) bool      { return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' }
func isNotLetter(b byte) bool   { return !isLetter(b) }
func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }
