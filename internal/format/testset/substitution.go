package testset

import "slices"

// A substitution turns a test's path into a result's. It takes some words out and
// puts the source's in: from tests/1.in to alice/1.out, it is "tests" to "alice".
type substitution struct {
	from string
	source
}

// A candidate is a test that a result may belong to, and how their paths differ.
type candidate struct {
	test, result *file
	substitution
	difference
}

// A finder finds the tests whose paths are nearest to a result's.
type finder struct {
	tokens             map[*file][]token
	byKey              map[string][]*file
	inTests, inResults vocabulary
}

// A vocabulary has the places in which each token's text is used.
type vocabulary map[string][inExtension + 1]bool

func (v vocabulary) add(tokens []token) {
	for _, t := range tokens {
		places := v[t.text]
		places[t.place] = true
		v[t.text] = places
	}
}

// newFinder indexes the tests. The results in paired add only to the vocabulary.
func newFinder(tests, results []*file, paired map[*file]*file) *finder {
	x := &finder{make(map[*file][]token), make(map[string][]*file), make(vocabulary), make(vocabulary)}
	for _, f := range results {
		x.tokens[f] = f.tokens()
		x.inResults.add(x.tokens[f])
	}
	for _, f := range tests {
		x.tokens[f] = f.tokens()
		x.inTests.add(x.tokens[f])
		for _, key := range keys(x.tokens[f], x.inResults) {
			x.byKey[key] = append(x.byKey[key], f)
		}
	}
	for f := range paired {
		x.inResults.add(f.tokens())
	}
	return x
}

// keys returns what a path is looked up by. Of its tokens that the other side
// uses too, those are each one alone, and each run up to the end.
func keys(tokens []token, other vocabulary) (keys []string) {
	run := ""
	for _, t := range slices.Backward(tokens) {
		if _, used := other[t.text]; used {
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
	for _, key := range keys(x.tokens[result], x.inTests) {
		if found := x.byKey[key]; len(found) <= common {
			tests = append(tests, filter(found, func(f *file) bool { return !slices.Contains(tests, f) })...)
		}
	}
	for _, test := range tests {
		d := diff(x.tokens[test], x.tokens[result])
		to := source{spell(result.stem, without(saysInput, d.added)), result.extension} // alice/1.in.out is alice's
		c := candidate{test, result, substitution{spell(test.stem, d.removed), to}, d}
		if d.keeps(inExtension) {
			c.extension = ""
		}
		switch {
		case x.namesAnotherTest(d):
		case len(nearest) == 0 || c.inPlace > nearest[0].inPlace:
			nearest = []candidate{c}
		case c.inPlace == nearest[0].inPlace:
			nearest = append(nearest, c)
		}
	}
	return nearest
}

// namesAnotherTest reports whether a difference shows that the result belongs to
// some other test, which the upload lacks.
func (x *finder) namesAnotherTest(d difference) bool {
	removed, added := without(saysInput, d.removed), without(anyResult, d.added)
	for _, t := range removed {
		switch {
		case t.isNumber() && (t.isInName() || slices.ContainsFunc(added, token.isNumber)):
			return true // 1.in and 2.ans
		case t.isInName() && x.inResults[t.text][inName] && slices.ContainsFunc(added, token.isInName):
			return true // grid1.in and ring1.ans, where some result is called grid
		}
	}
	for i, t := range added {
		switch {
		case t.isNumber() && t.isInName() && (i == 0 || added[i-1].end != t.start):
			return true // 1.in and 1_2.ans; but 1_v2.out may be a program's
		case t.isWord() && (x.inTests[t.text][inFolder] || x.inTests[t.text][t.place]):
			return true // grid/1.in and ring/1.ans, where some test lies in ring
		}
	}
	return len(removed) == 1 && len(added) == 1 && isGroup(removed[0].text) && isGroup(added[0].text)
}

// isGroup reports whether a word is a problem's letter, or one of Kattis's groups.
func isGroup(word string) bool { return len(word) == 1 || word == "sample" || word == "secret" }

// without returns the tokens that have none of those senses.
func without(senses sense, tokens []token) []token {
	return filter(tokens, func(t token) bool { return senseOf(t.text)&senses == 0 })
}
