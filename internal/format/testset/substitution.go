package testset

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// A substitution turns a test's path into a result's. It takes some words out and
// puts the source's in: from tests/1.in to alice/1.out, it is "tests" to "alice".
type substitution struct {
	from string
	source
}

// A candidate is a test that a result may belong to, and how their paths differ.
type candidate struct {
	test, result *file
	sameStem     bool // so only the extensions differ
	substitution
	difference
}

// place returns the last part of the result's path that has words of its family's.
func (c candidate) place() place {
	switch {
	case c.words == "":
		return inExtension
	case slices.ContainsFunc(c.added, token.isInName):
		return inName
	}
	return inFolder
}

// A finder finds the tests that a result may belong to.
type finder struct {
	tests, results []*file
	byStem         map[string][]*file

	// The rest is made by index, since most uploads need only the stems.
	indexed sync.Once
	tokens  map[*file][]token
	byKey   map[string][]*file
	folders map[string]bool // the names of those that tests lie in or under
	shared  map[string]bool // for each token of the tests, whether a result has it too
}

func newFinder(tests, results []*file) *finder {
	x := &finder{tests: tests, results: results, byStem: make(map[string][]*file, 2*len(tests))}
	for _, f := range tests {
		x.byStem[f.stem] = append(x.byStem[f.stem], f)
	}
	for _, f := range tests {
		if name := norm.NFC.String(f.name); x.byStem[name] == nil { // for 1.in.out
			x.byStem[name] = []*file{f}
		}
	}
	return x
}

// candidates returns the tests with a result's stem, as 1.in has that of 1.ans and
// 01 that of 01.a. If there are none, it returns the nearest.
func (x *finder) candidates(result *file) (found []candidate) {
	tests := x.byStem[result.stem]
	if tests == nil && !result.isUnder(statementFolders) {
		x.indexed.Do(x.index)
		return x.nearest(result)
	}
	for _, test := range tests {
		c := candidate{test: cmp.Or(test.original, test), result: result, sameStem: true}
		if c.extension = result.extension; !result.isAnswer() {
			c.words = test.sender
		}
		found = append(found, c)
	}
	return found
}

func (x *finder) index() {
	x.tokens, x.byKey = make(map[*file][]token), make(map[string][]*file)
	x.folders, x.shared = make(map[string]bool), make(map[string]bool)
	for i, f := range slices.Concat(x.tests, x.results) {
		x.tokens[f] = f.tokens()
		for _, t := range x.tokens[f] {
			if _, inTests := x.shared[t.text]; inTests || i < len(x.tests) {
				x.shared[t.text] = i >= len(x.tests)
			}
		}
	}
	for _, f := range filter(x.tests, func(f *file) bool { return f.original == nil }) {
		for _, key := range x.keys(f) {
			x.byKey[key] = append(x.byKey[key], f)
		}
		for folder := range strings.SplitSeq(path.Dir(f.stem), "/") {
			x.folders[folder] = true
		}
	}
}

// keys returns what a file is looked up by. Of its tokens that both sides use, bar
// such words as "in", those are each one alone, and each run up to the end.
func (x *finder) keys(f *file) (keys []string) {
	run := ""
	for _, t := range slices.Backward(x.tokens[f]) {
		if x.shared[t.text] && senseOf(t.text) == 0 {
			run = t.text + " " + run
			keys = append(keys, t.text, run)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(append(keys, "/"+run))))
}

// nearest returns the candidates that have the most in common with a result.
func (x *finder) nearest(result *file) (nearest []candidate) {
	const common = 16 // a key that more tests share does not point to one
	var tests []*file
	for _, key := range x.keys(result) {
		if found := x.byKey[key]; len(found) <= common {
			tests = append(tests, filter(found, func(f *file) bool { return !slices.Contains(tests, f) })...)
		}
	}
	for _, test := range tests {
		c := candidate{test: test, result: result, difference: diff(x.tokens[test], x.tokens[result])}
		if c.from, c.words = spell(test.stem, c.removed), c.familyWords(); !c.keeps(inExtension) {
			c.extension = result.extension
		}
		switch {
		case x.namesAnotherTest(c):
		case len(nearest) == 0 || c.inPlace > nearest[0].inPlace:
			nearest = []candidate{c}
		case c.inPlace == nearest[0].inPlace:
			nearest = append(nearest, c)
		}
	}
	return nearest
}

// familyWords returns what the result's path adds to the test's. If the file's own
// name tells its test, a folder is a name as a whole, whatever words are in it.
func (c candidate) familyWords() string {
	if len(without(anyResult, c.added)) == 0 || !slices.ContainsFunc(without(saysInput, c.kept), token.isInName) {
		return spell(c.result.stem, c.added)
	}
	return path.Join(foldersOnlyIn(path.Dir(c.result.stem), path.Dir(c.test.stem)), spell(c.result.stem, filter(c.added, token.isInName)))
}

// namesAnotherTest reports whether the paths show that the result belongs to some
// other test, which the upload lacks.
func (x *finder) namesAnotherTest(c candidate) bool {
	removed, added := without(saysInput, c.removed), without(anyResult|saysInput, c.added)
	for i, t := range added {
		if t.isInName() && t.isShortNumber() && (i == 0 || t.start-added[i-1].end > 1) {
			return true // 1.in and 1_2.ans; but 1_v2.out may be a program's
		}
	}
	holdsTests := func(folder string) bool { return x.folders[folder] && senseOf(folder) == 0 }
	return slices.ContainsFunc(filter(removed, token.isInName), token.isNumber) || // 1.in and 2.ans
		slices.ContainsFunc(strings.Split(c.words, "/"), holdsTests) || // grid/1.in and ring/1.ans, beside ring/3.in
		len(removed) == 1 && len(added) == 1 && areGroups(removed[0], added[0]) // a/1.in and b/1.ans
}

// areGroups reports whether two tokens are both numbers, problems' letters, or Kattis's groups.
func areGroups(a, b token) bool {
	isKattis := func(t token) bool { return t.text == "sample" || t.text == "secret" }
	return a.isNumber() == b.isNumber() && (a.isNumber() || len(a.text+b.text) == 2) || isKattis(a) && isKattis(b)
}

// without returns the tokens that have none of those senses.
func without(senses sense, tokens []token) []token {
	return filter(tokens, func(t token) bool { return senseOf(t.text)&senses == 0 })
}
