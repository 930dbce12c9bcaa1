package mistakes

import (
	"cmp"
	"math/bits"
	"slices"

	"energygen/internal/solver"
)

// Findings are what one test shows, whatever numbers came with it.
type Findings struct {
	right   int64
	wrong   []int64      // for each of Variants; nil if the test is not WithinContest
	caught  []variantSet // for each of All
	reached []bool       // for each of Limits
	skimmed bool
}

// A variantSet has bit i set for each variant i of one mistake that is in it.
type variantSet uint64

// Examine tries the known mistakes on a test. It is the costly part of a survey.
func Examine(in *solver.Instance) Findings { return examine(in, false) }

func examine(in *solver.Instance, skim bool) Findings {
	if !WithinContest(in) {
		return Findings{}
	}
	f := newField(in)
	f.skim = skim
	found := Findings{f.right, make([]int64, 0, len(Variants)), make([]variantSet, len(All)), make([]bool, len(Limits)), skim}
	for i, m := range All {
		answers := m.answers(f)
		if !m.unpredictable {
			found.wrong = append(found.wrong, answers...)
		}
		for variant, answer := range answers {
			if answer != f.right {
				found.caught[i] |= 1 << variant
			}
		}
	}
	for i, limit := range Limits {
		found.reached[i] = limit.ReachedBy(in)
	}
	return found
}

// A Survey says what a set of tests catches, and what the numbers that came with
// them point to. It counts only tests that are WithinContest.
type Survey struct {
	Tests    int
	catchers [][]Catchers // for each of All, and each of its variants
	reached  []bool       // for each of Limits, whether a test reaches it
	skimmed  bool         // whether any test was; see Skim

	Answers, Outputs Evidence
	Programs         map[string]Evidence // by name; see AddOutputs
}

// A Label is how the caller of a survey knows one of its tests.
type Label struct {
	ID   int64
	Name string
	// Invalid says that a validator would refuse its file. A contest could not use
	// it, so it catches no mistake and reaches no limit.
	Invalid bool
}

// Catchers are the tests that catch one variant of a mistake.
type Catchers struct {
	Count int
	Few   []Label // all of them if there are at most fewTests, and otherwise nil
}

const fewTests = 3

func (c *Catchers) add(test Label) {
	if c.Count++; c.Count <= fewTests {
		c.Few = append(c.Few, test)
	} else {
		c.Few = nil
	}
}

// NewSurvey returns the survey of no tests.
func NewSurvey() *Survey {
	s := &Survey{reached: make([]bool, len(Limits)), Programs: make(map[string]Evidence)}
	for _, m := range All {
		s.catchers = append(s.catchers, make([]Catchers, m.countVariants()))
	}
	return s
}

// Add counts one more test.
func (s *Survey) Add(test Label, f Findings, answer, output Output) {
	s.Answers.add(answer, f)
	s.Outputs.add(output, f)
	if f.wrong == nil || test.Invalid {
		return
	}
	s.Tests++
	s.skimmed = s.skimmed || f.skimmed
	for i, variants := range s.catchers {
		for variant := range variants {
			if f.caught[i]>>variant&1 == 1 {
				variants[variant].add(test)
			}
		}
	}
	for i, reached := range f.reached {
		s.reached[i] = s.reached[i] || reached
	}
}

// A Catch says how well a set of tests catches one mistake.
type Catch struct {
	*Mistake
	// By are the tests that catch the variant that the fewest catch. If there are
	// none, the mistake gets through.
	By Catchers
	// Tried is the number of the mistake's variants, and Passing those that no test catches.
	Tried, Passing int
}

// Catches returns a Catch for each of All.
func (s *Survey) Catches() []Catch {
	catches := make([]Catch, len(All))
	for i, variants := range s.catchers {
		catches[i] = Catch{Mistake: &All[i], By: rarest(variants), Tried: len(variants), Passing: bits.OnesCount64(uint64(s.passing(i)))}
	}
	return catches
}

// rarest returns the catchers of the variant that the fewest tests catch.
func rarest(variants []Catchers) Catchers {
	return slices.MinFunc(variants, func(a, b Catchers) int { return cmp.Compare(a.Count, b.Count) })
}

// passing returns the variants of All[mistake] that no test catches.
func (s *Survey) passing(mistake int) (variants variantSet) {
	for variant, catchers := range s.catchers[mistake] {
		if catchers.Count == 0 {
			variants |= 1 << variant
		}
	}
	return variants
}

// Unreached returns the limits that no test reaches.
func (s *Survey) Unreached() (limits []Limit) {
	for i, limit := range Limits {
		if !s.reached[i] {
			limits = append(limits, limit)
		}
	}
	return limits
}
