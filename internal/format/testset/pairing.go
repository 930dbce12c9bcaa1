package testset

import (
	"cmp"
	"context"
	"slices"

	"energygen/internal/format"
)

// A source is what the paths of a group of results have that their tests' paths
// lack. It is the jury, or one program.
type source struct {
	words     string // "runs/alice" for runs/alice/1.out beside tests/1.in
	extension string
}

func (s source) says() sense { return senseOfAll(s.words) | senseOfExtension(s.extension) }

// isSide reports whether the source's numbers are no energies, as in 1.time. But
// time_limit/1.out is a program's output.
func (s source) isSide() bool {
	return s.says()&saysSide != 0 && senseOfExtension(s.extension)&saysResult == 0
}

// A result is a file that belongs to a test.
type result struct {
	*file
	source source
}

// A pairing says which results belong to which test.
type pairing struct {
	results map[*file][]result // of each test, at most one from each source
	owner   map[*file]*file    // of each result

	sources map[source]int       // how many results each has given
	votes   map[substitution]int // how many results each would explain
	oneTest bool                 // the upload has no more
}

// pair finds each result's test. The order of the files plays no part.
func pair(ctx context.Context, files []*file) (*pairing, error) {
	p := &pairing{
		results: make(map[*file][]result), owner: make(map[*file]*file),
		sources: make(map[source]int), votes: make(map[substitution]int),
	}
	unpaired := func(kinds ...kind) []*file {
		return filter(files, func(f *file) bool {
			return slices.Contains(kinds, f.kind) && p.owner[f] == nil && p.results[f] == nil
		})
	}
	integers := func() []*file { return filter(unpaired(sureResult), func(f *file) bool { return f.value != nil }) }
	p.oneTest = len(unpaired(sureTest)) <= 1
	// A faulty range-out.txt looks like a result, until range-out.ans shows it to be a test.
	p.matchStems(filter(unpaired(sureResult), func(f *file) bool { return f.isData() && f.isFaulty() }), integers())
	p.match(ctx, unpaired(sureTest, maybeTest, maybeResult), unpaired(sureResult))

	// Other files may stand where a result should, such as an empty alice/1.txt.
	tests := filter(files, func(f *file) bool { return f.kind == sureTest || p.results[f] != nil })
	p.match(ctx, tests, unpaired(maybeResult, maybeTest, other))

	// Whatever else has an answer was meant as a test, unless it is a program or a note.
	faulty := filter(unpaired(other), func(f *file) bool { return !f.aside && (f.isData() || f.isFaulty()) })
	p.match(ctx, faulty, integers())
	return p, ctx.Err()
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !keep(item) })
}

// match gives results to tests, by their stems if it can, or else by substitutions.
func (p *pairing) match(ctx context.Context, tests, results []*file) {
	left := filter(p.matchStems(tests, results), func(f *file) bool { return !f.isUnder(statementFolders) })
	if len(left) == 0 {
		return
	}

	// Each result votes for the substitutions that lead to it from its nearest tests.
	finder := newFinder(tests, left, p.owner)
	var contests [][]candidate
	for _, f := range left {
		if ctx.Err() != nil {
			return
		}
		nearest := filter(finder.nearest(f), func(c candidate) bool { return p.mayBeResult(f, c.source) })
		for _, c := range nearest {
			p.votes[c.substitution]++
		}
		contests = append(contests, nearest)
	}

	var winners []candidate
	for _, rivals := range contests {
		slices.SortStableFunc(rivals, p.compare)
		if len(rivals) == 1 || len(rivals) > 1 && p.compare(rivals[0], rivals[1]) < 0 {
			winners = append(winners, rivals[0])
		}
	}
	slices.SortStableFunc(winners, func(a, b candidate) int { return p.votes[b.substitution] - p.votes[a.substitution] })
	for _, c := range winners {
		if p.believes(c) {
			p.add(c.test, result{c.result, c.source})
		}
	}
}

// matchStems pairs 1.in with 1.ans, and 01 with 01.a. It returns the results that
// have no test by that rule.
func (p *pairing) matchStems(tests, results []*file) (left []*file) {
	if len(tests) == 0 || len(results) == 0 {
		return nil
	}
	byStem := make(map[string][]*file, 2*len(tests))
	for _, f := range tests {
		byStem[f.stem] = append(byStem[f.stem], f)
	}
	for _, f := range tests {
		if byStem[f.name] == nil { // for 1.in.out
			byStem[f.name] = []*file{f}
		}
	}
	for _, rivals := range byStem {
		slices.SortStableFunc(rivals, func(a, b *file) int { return b.strength() - a.strength() })
	}
	for _, f := range results {
		switch rivals, from := byStem[f.stem], (source{extension: f.extension}); {
		case len(rivals) == 0:
			left = append(left, f)
		case !p.mayBeResult(f, from):
		case len(rivals) == 1, rivals[0].strength() > rivals[1].strength():
			p.votes[substitution{source: from}]++
			p.add(rivals[0], result{f, from})
		}
	}
	return left
}

// maxSources is the most that an upload may have: far more than a class has programs.
const maxSources = 1000

// add gives a test a result, unless it has one from that source.
func (p *pairing) add(test *file, r result) {
	allowed := len(p.sources) < maxSources || p.sources[r.source] > 0
	if allowed && !slices.ContainsFunc(p.results[test], func(old result) bool { return old.source == r.source }) {
		p.results[test], p.owner[r.file] = append(p.results[test], r), test
		p.sources[r.source]++
	}
}

// mayBeResult reports whether f can be a result from that source. A file that is
// not one integer needs more than a fitting name, or 1.cpp would be a wrong output.
func (p *pairing) mayBeResult(f *file, from source) bool {
	if f.value != nil {
		return !from.isSide()
	}
	named := f.says() & from.says()
	return p.sources[from] > 0 || named&saysResult != 0 || named&anyResult != 0 && f.looks == format.Empty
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
		min(1, b.test.strength())-min(1, a.test.strength()),
		min(1, len(p.results[a.test]))-min(1, len(p.results[b.test])),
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
	if p.votes[c.substitution] > 1 {
		return true
	}
	removed := without(saysInput, c.removed)
	renames := slices.ContainsFunc(removed, token.isInName)
	plain := len(without(anyResult, c.added)) == 0 && (c.extension == "" || c.result.isData() || c.result.says()&anyResult != 0)
	switch {
	case slices.ContainsFunc(removed, token.isNumber):
		return false
	case p.oneTest:
		return plain || c.keeps(inName)
	case p.sources[c.source] > 1: // its other results belong to tests in another folder
		return !renames && slices.ContainsFunc(c.kept, func(t token) bool { return t.isInName() && t.isWord() })
	case plain && !renames:
		return true
	}
	// The test waits for an answer, and a word in its name stands for the input.
	return p.results[c.test] == nil && c.words != "" && c.keeps(inName) && (plain || c.says() == 0)
}
