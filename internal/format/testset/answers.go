package testset

import (
	"cmp"
	"slices"
	"strings"

	"energygen/internal/model"
)

// A standing is how surely a source is the jury.
type standing int

const (
	fromJury      standing = iota // 1.ans, expected/1.txt
	besideAsOut                   // 1.out
	beside                        // 1.res, 1.xyz
	inKnownFolder                 // output/1.txt
	fromAnyone                    // alice/1.out
	fromProgram                   // mine/1.out
)

func (s source) standing() standing {
	switch says := s.says(); {
	case says&hintsOwn != 0:
		return fromProgram
	case says&(saysAnswer|hintsAnswer) != 0:
		return fromJury
	case s.words == "" && says&saysOutput != 0:
		return besideAsOut
	case s.words == "":
		return beside
	case !s.hasOwnWords():
		return inKnownFolder
	}
	return fromAnyone
}

func (s source) hasOwnWords() bool {
	return len(without(anyResult, split(s.words))) > 0
}

// A record is how a source fares over all the tests that it has a result for.
type record struct {
	source
	standing standing
	results  int
	beaten   int    // results beside one that is as likely or likelier to be the answer
	agreed   int    // those of them that equal it
	program  string // its name as a program
}

// isProgram reports whether the source's results are outputs even where a test has no answer.
func (r *record) isProgram() bool { return 2*r.beaten > r.results }

// records has the record of each source.
type records map[source]*record

func judgeSources(p *pairing) records {
	all, named := make(records), make(map[string]int)
	for s, n := range p.sources {
		all[s] = &record{source: s, standing: s.standing(), results: n}
		named[s.words]++
	}
	for test, results := range p.results {
		answer, rest := test.test.Expected, all.sorted(results)
		// Of alice/1.out and bob/1.out, neither is the answer.
		tied := len(rest) > 1 && all[rest[0].source].standing >= fromAnyone && all.compare(rest[0], rest[1]) == 0
		if answer == nil && !tied {
			answer, rest = rest[0].value, rest[1:]
		}
		for _, r := range rest {
			all[r.source].beaten++
			if answer != nil && r.value != nil && *answer == *r.value {
				all[r.source].agreed++
			}
		}
	}
	for _, r := range all {
		if r.program = r.words; r.words == "" || named[r.words] > 1 {
			r.program = strings.TrimSpace(r.words + " *." + r.extension)
		}
	}
	return all
}

// sorted returns a test's results, the likeliest to be its answer first.
func (all records) sorted(results []result) []result {
	if len(results) < 2 {
		return results
	}
	return slices.SortedFunc(slices.Values(results), func(a, b result) int { return cmp.Or(all.compare(a, b), model.CompareNames(a.name, b.name)) })
}

// compare goes by standing, and then puts the result that is nearer its test first.
func (all records) compare(a, b result) int {
	return cmp.Or(
		cmp.Compare(all[a.source].standing, all[b.source].standing),
		min(1, len(a.source.words))-min(1, len(b.source.words)),
		strings.Count(a.name, "/")-strings.Count(b.name, "/"))
}

// complete gives a test its answer and outputs. It adds a reason for each result
// that is neither.
func (all records) complete(test Test, results []result, reasons map[*file]string) Test {
	for i, r := range all.sorted(results) {
		from := all[r.source]
		namedAsAnswer := from.standing == fromJury && senseOfExtension(from.extension) == saysAnswer
		switch isAnswer := i == 0 && test.Expected == nil && !from.isProgram(); {
		case isAnswer && r.value == nil:
			reasons[r.file] = r.valueErr.Error()
		case isAnswer:
			test.Expected = r.value
		case namedAsAnswer && from.words == "" && from.agreed == from.beaten:
			reasons[r.file] = "a second copy of the answer to " + test.Name
		case namedAsAnswer && from.hasOwnWords() && from.agreed == 0: // large/1.ans, beside small/1.in and small/1.ans
			reasons[r.file] = reasonStray
		default:
			test.Outputs = append(test.Outputs, Output{from.program, r.value})
		}
	}
	slices.SortFunc(test.Outputs, func(a, b Output) int { return model.CompareNames(a.Program, b.Program) })
	return test
}
