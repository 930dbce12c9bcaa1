package testset

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
)

// A source is what the paths of a family have that their tests' paths lack.
type source struct {
	words     string // "runs/alice" for runs/alice/1.out beside tests/1.in
	extension string
}

func (s source) says() sense { return senseOfAll(s.words) | senseOfExtension(s.extension) }

// isSide reports whether the source's numbers are no energies, as in 1.time or
// time/1.txt. But time/1.out is a program's output, and so is Max Points/1.txt.
func (s source) isSide() bool {
	return (senseOf(path.Base(s.words))|senseOf(s.extension))&(saysSide|saysResult) == saysSide
}

// A home is where a family lies. The earlier ones are likelier to hold the answers.
type home int

const (
	underJuryWord  home = iota // 1.ans, 1.sol, expected/1.txt
	besideAsOutput             // 1.out
	underKnownWord             // 1.txt, 1.res, output/1.txt
	underName                  // alice/1.out, Sol/1.ans, 1.bob
)

func (s source) home() home {
	switch says := s.says(); {
	case len(without(anyResult, split(s.words))) > 0, s.words == "" && says&anyResult == 0 && !(label{extension: s.extension}).isData():
		return underName
	case says&saysAnswer != 0:
		return underJuryWord
	case s.words == "" && says&saysOutput != 0:
		return besideAsOutput
	}
	return underKnownWord
}

// A family is a set of files that pair with the tests in the same way, such as
// bob/1.txt, bob/2.txt and so on. It is the expected answers, or one program's outputs.
type family struct {
	source
	members map[*file]*file // by their tests

	name      string // "alice", or "*.out" if only the extension sets it apart
	isAnswers bool
}

// labelled names the families, and finds those that are the expected answers: the
// only family, or the one with the best home among those that share a test.
func labelled(bySource map[source]*family) []*family {
	families := slices.SortedFunc(maps.Values(bySource), func(a, b *family) int {
		return cmp.Or(cmp.Compare(a.home(), b.home()), cmp.Compare(a.words, b.words), cmp.Compare(a.extension, b.extension))
	})
	uses, taken := make(map[string]int), make(map[*file]bool)
	for _, f := range families {
		uses[f.words]++
	}
	for _, f := range families {
		if f.name = f.words; f.words == "" || uses[f.words] > 1 {
			f.name = strings.TrimSpace(f.words + " *." + f.extension)
		}
		isJurys := f.home() == underJuryWord
		f.isAnswers = f.home() < underName || len(families) == 1
		for test, member := range f.members {
			// An empty or wordy file shows that a program wrote them, as does a test that holds its own answer.
			f.isAnswers = f.isAnswers && !taken[test] && (isJurys || member.value != nil && test.test.Expected == nil)
			taken[test] = true
		}
	}
	return families
}
