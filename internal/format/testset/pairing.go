package testset

import (
	"cmp"
	"context"
	"maps"
	"slices"
)

// A pairing says which results belong to which test.
type pairing struct {
	families map[source]*family
	owner    map[*file]*file // each result's test
	answered map[*file]bool  // the tests that have a result

	votes   map[substitution]int // how many results each would explain
	oneTest bool                 // the upload has no more
}

// pair sorts the results into families. Integers, and files that are named as results,
// found the families. Every other file on a family's pattern then joins it.
func pair(ctx context.Context, files []*file) *pairing {
	p := &pairing{
		families: make(map[source]*family), owner: make(map[*file]*file), answered: make(map[*file]bool),
		votes: make(map[substitution]int), oneTest: len(filter(files, func(f *file) bool { return f.kind == sureTest })) <= 1,
	}
	claims := p.claims(ctx, files)
	named := make(map[string]bool) // the words of the families that were founded
	class := make(map[place]bool)  // where in their paths programs have their names
	for _, c := range claims {
		if (c.result.value != nil || c.result.says()&c.says()&anyResult != 0) && !c.isSide() && p.believes(c) {
			p.add(c)
			named[c.words], class[c.place()] = c.words != "", class[c.place()] || c.home() == underName
		}
	}
	founded := maps.Clone(p.families)
	for _, c := range claims {
		// Beside bob/1.out, bob/1.log is no second program.
		if founded[c.source] != nil && p.believes(c) || founded[c.source] == nil && !named[c.words] && p.isStudents(c, class[c.place()]) {
			p.add(c)
		}
	}
	return p
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !keep(item) })
}

// sides returns the files that may be tests, and those that may be their results.
// A file in doubt is a test if an answer has its stem: a faulty range-out.txt looks
// like a result, until range-out.ans shows what it is.
func sides(files []*file) (tests, results []*file) {
	answers, sure := make(map[string]*file), make(map[string]bool) // by stem
	for _, f := range files {
		sure[f.stem] = sure[f.stem] || f.kind == sureTest
		if f.value != nil && !f.isInput() {
			answers[f.stem] = f
		}
	}
	for _, f := range files {
		answer := answers[f.stem]
		isAnswered := answer != nil && !sure[f.stem] && f.kind != ignored && !f.aside &&
			(f.isInput() || f.faulty || f.isData() && f.value == nil && answer.isAnswer())
		if f.kind == sureTest || f.kind == maybeTest || isAnswered {
			tests = append(tests, f)
		} else if f.mayBeResult() {
			results = append(results, f)
		}
	}
	return tests, results
}

// claims returns the likeliest test for each result that has one. Each result votes
// for the substitutions that lead to it, so the order of the files plays no part.
func (p *pairing) claims(ctx context.Context, files []*file) (claims []candidate) {
	finder := newFinder(sides(files))
	contests := make([][]candidate, len(finder.results))
	for i := 0; i < len(contests) && ctx.Err() == nil; i++ {
		contests[i] = finder.candidates(finder.results[i])
		for _, c := range contests[i] {
			p.votes[c.substitution]++
		}
	}
	for _, rivals := range contests {
		slices.SortStableFunc(rivals, p.compare)
		// A test that is one number is another problem's.
		if (len(rivals) == 1 || len(rivals) > 1 && p.compare(rivals[0], rivals[1]) < 0) && rivals[0].test.value == nil {
			claims = append(claims, rivals[0])
		}
	}
	slices.SortStableFunc(claims, func(a, b candidate) int { return p.votes[b.substitution] - p.votes[a.substitution] })
	return claims
}

// add puts a result in its family, unless that has one for the same test.
func (p *pairing) add(c candidate) {
	if p.families[c.source] == nil {
		p.families[c.source] = &family{source: c.source, members: make(map[*file]*file)}
	}
	if members := p.families[c.source].members; members[c.test] == nil {
		members[c.test], p.owner[c.result], p.answered[c.test] = c.result, c.test, true
	}
}

// strength ranks tests that a result fits equally: 1.ans belongs to 1.in before
// input/1.txt, to that before 1.txt, and to that before 1.md.
func (f *file) strength() int {
	switch {
	case f.kind != sureTest:
		return 0
	case f.isInput():
		return 4
	case f.says()&saysInput != 0:
		return 3
	case f.isData():
		return 2
	}
	return 1
}

// compare orders the candidates for one result, the likeliest first.
func (p *pairing) compare(a, b candidate) int {
	order := cmp.Or(
		p.votes[b.substitution]-p.votes[a.substitution],
		len(a.removed)-len(b.removed),
		b.test.strength()-a.test.strength())
	if order == 0 && a.substitution == b.substitution { // the tests differ only in case, zeros or punctuation
		return b.likeness - a.likeness
	}
	return order
}

// believes reports whether a candidate is more than chance. A substitution that
// explains two results is. One that explains a single result needs other support.
func (p *pairing) believes(c candidate) bool {
	plain := len(without(anyResult, c.added)) == 0 && (c.extension == "" || c.result.isData() || c.result.says()&anyResult != 0)
	switch f := p.families[c.source]; {
	case c.sameStem, p.votes[c.substitution] > 1, p.oneTest && (plain || c.keeps(inName)):
		return true
	case f != nil && len(f.members) > 1: // its other results belong to tests in another folder
		return !c.renames() && slices.ContainsFunc(c.kept, func(t token) bool { return t.isInName() && t.isWord() })
	case !c.renames() && (plain || c.inPlace > 0 && c.place() == inFolder && !c.result.isAnswer()):
		return true // as output/1.txt and bob/1.out do, it keeps the test's name
	}
	// The test waits for an answer, and a word in its name stands for the input.
	return !p.answered[c.test] && c.words != "" && c.keeps(inName) && (plain || c.says() == 0)
}

// isStudents reports whether a file is a program's output although it founds no
// family, as when the program printed no integer at all. inClass says whether
// other programs are named in the same part of their paths.
func (p *pairing) isStudents(c candidate, inClass bool) bool {
	several := p.votes[c.substitution] > 1
	if inClass && (c.words != "" || !c.isSide()) {
		return c.sameStem || several || c.inPlace > 0 && !c.renames()
	}
	return several && !c.isSide() && !c.result.faulty && (c.words != "" || c.result.isData())
}
