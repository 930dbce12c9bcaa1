package testset

import (
	"cmp"
	"path"
	"slices"
	"strings"
)

// settle gives a file its last role, once every answer has found its test.
func (f *file) settle() {
	switch {
	case f.role == test:
		f.takeAnswers()
	case f.role != answer, f.aside, f.prose, !f.isResult() && (f.valueErr != nil || f.says&saysMeasure != 0):
	case f.valueErr == nil || !f.isData() || hasDigit(path.Base(f.stem)): // but not output_format.txt
		f.role, f.reason = stray, "an answer with no instance of the same name"
	}
}

// A standing is how surely an answer is the jury's.
type standing int

const (
	fromJury    standing = iota // 1.ans, expected/1.txt
	fromAnyone                  // 1.out
	fromUnknown                 // 1.xyz
	fromProgram                 // mine/1.out
	notAnEnergy                 // 1.time
)

// standingFor judges an answer by the words that its test's path lacks, since
// a whole package may lie in a folder called answers.
func (f *file) standingFor(test *file) standing {
	says, shared := senseOfExtension(f.extension), splitWords(test.stem)
	for _, word := range splitWords(f.stem) {
		if !slices.Contains(shared, word) {
			says |= senseOf(word)
		}
	}
	switch {
	case says&saysMeasure != 0 && !f.isResult():
		return notAnEnergy
	case says&hintsOwn != 0:
		return fromProgram
	case says&(saysAnswer|hintsAnswer) != 0:
		return fromJury
	case says&(saysOutput|hintsOutput) != 0:
		return fromAnyone
	}
	return fromUnknown
}

// takeAnswers makes the likeliest of a test's answers its Expected, and one
// of the others its Output. That is one which disagrees, if any does, so a
// wrong file is never hidden behind a right one.
func (f *file) takeAnswers() {
	others := f.rankedAnswers()
	if f.test.Expected == nil && len(others) > 0 {
		first := others[0]
		if others = others[1:]; first.valueErr != nil {
			first.skip(first.valueErr.Error())
			for _, other := range others { // a program's output must not pass for the jury's
				other.skip("not checked, since " + first.name + " cannot be read")
			}
			return
		}
		f.test.Expected = new(first.value)
	}

	chosen := slices.IndexFunc(others, func(a *file) bool { return a.valueErr != nil || a.value != *f.test.Expected })
	if chosen < 0 {
		chosen = slices.IndexFunc(others, func(a *file) bool { return a.standing != fromJury })
	}
	for i, other := range others {
		switch {
		case i != chosen:
			other.skip("a further answer for " + f.name)
		case other.valueErr != nil:
			f.test.OutputErr = other.valueErr
			other.skip("counted as a wrong output: " + other.valueErr.Error())
		default:
			f.test.Output = new(other.value)
		}
	}
}

// rankedAnswers returns a test's answers, the likeliest to be the jury's first.
func (f *file) rankedAnswers() []*file {
	if len(f.answers) == 1 && f.answers[0].isResult() && f.test.Expected == nil {
		return f.answers // as nearly all are, with nothing to weigh
	}
	var ranked []*file
	for _, a := range f.answers {
		if a.standing = a.standingFor(f); a.standing == notAnEnergy {
			a.skip(notATest)
		} else {
			ranked = append(ranked, a)
		}
	}
	// Among equals, 1.out comes before solutions/1.out.
	slices.SortStableFunc(ranked, func(a, b *file) int {
		return cmp.Or(cmp.Compare(a.standing, b.standing), cmp.Compare(strings.Count(a.name, "/"), strings.Count(b.name, "/")), CompareNames(a.name, b.name))
	})
	return ranked
}

func (f *file) skip(reason string) { f.role, f.reason = skipped, reason }
