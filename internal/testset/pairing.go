package testset

import (
	"path"
	"slices"
	"strings"
)

// pair gives each answer to the test whose path differs from its own only in
// the words for input and output. It compares paths in ever looser ways, and
// the first way that finds an answer any test at all decides. Order plays no part.
func pair(files []*file) {
	answers := withRole(files, answer)
	if !slices.ContainsFunc(answers, func(f *file) bool { return f.valueErr == nil }) {
		for _, f := range withRole(files, suspect) { // not a package, so it has no metadata
			f.role = test
		}
	}
	left := matchNames(withRole(files, test), slices.Clone(answers))

	// An instance in a folder called output is a test, unless it is a test's output.
	others := withRole(files, spare)
	for _, f := range left {
		if f.test.Err == nil && !f.aside {
			f.role = test
			others = append(others, f)
		}
	}
	left = matchNames(others, withRole(left, answer))

	// Whatever has an answer was meant as a test, even 01 with one integer beside 01.a.
	var named []*file
	others = withRole(files, doubtful, suspect)
	for _, f := range left {
		if f.says&(saysResult|hintsResult) != 0 {
			named = append(named, f)
		} else if f.isData() && !f.aside {
			others = append(others, f)
		}
	}
	match(others, named, exactKey)

	left = slices.DeleteFunc(left, func(f *file) bool { return f.role != answer || f.aside })
	matchLearned(withRole(files, test), answers, left)
	for _, f := range files {
		f.settle()
	}
}

func withRole(files []*file, roles ...role) (found []*file) {
	for _, f := range files {
		if slices.Contains(roles, f.role) {
			found = append(found, f)
		}
	}
	return found
}

// matchNames pairs by the words that senseOf knows, and returns the answers
// that are left.
func matchNames(owners, answers []*file) []*file {
	return match(owners, match(owners, answers, exactKey), looseKey)
}

// match gives each answer to the owner with the same key, and returns the
// answers that have none.
func match(owners, answers []*file, key func(*file) string) (left []*file) {
	if len(answers) == 0 {
		return nil
	}
	claims := claimsOf(owners, key)
	for _, f := range answers {
		switch c, found := claims[key(f)]; {
		case !found:
			left = append(left, f)
		case c.contested:
			f.role, f.reason = stray, "an answer that fits more than one instance"
		default:
			c.owner.adopt(f)
		}
	}
	return left
}

func (f *file) adopt(answer *file) {
	f.role, answer.role = test, used
	f.answers = append(f.answers, answer)
}

// A claim is the best owner for a key. It is contested if another is as good.
type claim struct {
	owner     *file
	contested bool
}

func claimsOf(owners []*file, key func(*file) string) map[string]claim {
	claims := make(map[string]claim, len(owners))
	for _, f := range owners {
		k := key(f)
		switch best, found := claims[k]; {
		case !found || f.strength() > best.owner.strength():
			claims[k] = claim{owner: f}
		case f.strength() == best.owner.strength():
			claims[k] = claim{best.owner, true}
		}
	}
	return claims
}

// strength ranks the owners of one key: a.ans belongs to a.in before a.txt,
// and to a.txt before a.md.
func (l label) strength() int {
	switch {
	case l.input:
		return 2
	case l.isData():
		return 1
	}
	return 0
}

// exactKey is the stem with a star for the commonest words for input and output:
// input/input1.txt and output/output1.txt share "*/*1". With more words, more
// tests would share a key.
func exactKey(f *file) string {
	var key strings.Builder
	key.Grow(len(f.stem))
	for rest := f.stem; rest != ""; {
		var word, gap string
		word, rest = cutRun(rest, isLetter)
		gap, rest = cutRun(rest, isNotLetter)
		switch strings.ToLower(word) {
		case "in", "input", "inputs", "out", "output", "outputs", "ans", "answer", "answers":
			word = "*"
		}
		key.WriteString(word)
		key.WriteString(gap)
	}
	return key.String()
}

// looseKey also disregards case, punctuation and every word that hints at a
// side: Tests/1.in and answers/1_expected.txt share "1".
func looseKey(f *file) string { return strings.Join(ownWords(f.stem), " ") }

// ownWords returns the words and numbers of text that name no side.
func ownWords(text string) []string {
	return slices.DeleteFunc(splitWords(text), func(word string) bool { return senseOf(word)&anySide != 0 })
}

// matchLearned pairs the answers that are left by words that senseOf does not
// know, as in entrada/1.txt and salida/1.txt. A word may stand for a side if
// the upload uses it on that side alone. So may a word that tells two tests
// apart, when one has lost its answer and the other its input. A change of
// words is therefore believed only if it explains the answers of two tests, or
// if two files share a number and nothing else in their names tells their sides.
func matchLearned(tests, answers, left []*file) {
	if len(left) == 0 {
		return
	}
	inTests, inAnswers := vocabulary(tests), vocabulary(answers)
	oneSided := func(word string) bool {
		return inTests[word] != inAnswers[word] && len(word) > 1 && !hasDigit(word) && senseOf(word) != saysGroup
	}
	key := func(f *file) string { return strings.Join(slices.DeleteFunc(ownWords(f.stem), oneSided), " ") }
	sideWords := func(text string) string {
		return strings.Join(slices.DeleteFunc(ownWords(text), func(word string) bool { return !oneSided(word) }), " ")
	}

	type change struct{ from, to string }
	type couple struct{ test, answer *file }
	claims, explained := claimsOf(tests, key), make(map[change][]couple)
	for _, f := range left {
		c, found := claims[key(f)]
		if !found || c.contested {
			continue
		}
		// In random1.in and spiral1.ans, the extensions have named the sides already.
		if f.isResult() && sideWords(path.Base(f.stem)) != "" && sideWords(path.Base(c.owner.stem)) != "" {
			continue
		}
		how := change{sideWords(c.owner.stem), sideWords(f.stem)}
		explained[how] = append(explained[how], couple{c.owner, f})
	}
	for _, couples := range explained {
		several := slices.ContainsFunc(couples, func(c couple) bool { return c.test != couples[0].test })
		for _, c := range couples {
			if several || (c.test.says|c.answer.says)&(saysInput|saysResult) == 0 && !c.test.input && hasDigit(path.Base(c.answer.stem)) {
				c.test.adopt(c.answer)
			}
		}
	}
}

func vocabulary(files []*file) map[string]bool {
	words := make(map[string]bool)
	for _, f := range files {
		for _, word := range ownWords(f.stem) {
			words[word] = true
		}
	}
	return words
}
