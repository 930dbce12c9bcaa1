package mistakes

import "energygen/internal/solver"

// A Survey says what a set of tests catches, and what the numbers that came with
// them point to. It counts only tests that are WithinContest.
type Survey struct {
	Tests    int
	CaughtBy []int  // for each of All, the tests that catch it
	reached  []bool // for each of Limits, whether a test reaches it

	Answers, Outputs Evidence
}

// Evidence is what the numbers from one source show.
type Evidence struct {
	Wrong   int // how many of them are not the optimum
	cleared map[int]bool
}

// A Claim is a number that came with a test. Value is nil if something else came
// in its place.
type Claim struct {
	Made  bool
	Value *int64
}

// NewSurvey returns the survey of no tests.
func NewSurvey() *Survey {
	return &Survey{
		CaughtBy: make([]int, len(All)), reached: make([]bool, len(Limits)),
		Answers: Evidence{cleared: make(map[int]bool)}, Outputs: Evidence{cleared: make(map[int]bool)},
	}
}

// Findings are what one test shows, whatever numbers came with it.
type Findings struct {
	right   int64
	wrong   []int64 // for each of All; nil if the test is not WithinContest
	reached []bool  // for each of Limits
}

// Examine tries the known mistakes on a test. It is the costly part of a survey.
func Examine(in *solver.Instance) (f Findings) {
	f.right, f.wrong = Answers(in)
	for _, limit := range Limits {
		f.reached = append(f.reached, limit.ReachedBy(in))
	}
	return f
}

// Add counts one more test.
func (s *Survey) Add(f Findings, answer, output Claim) {
	if f.wrong == nil {
		return
	}
	s.Tests++
	for i, theirs := range f.wrong {
		if theirs != f.right {
			s.CaughtBy[i]++
		}
	}
	for i, reached := range f.reached {
		s.reached[i] = s.reached[i] || reached
	}
	s.Answers.add(answer, f.right, f.wrong)
	s.Outputs.add(output, f.right, f.wrong)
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

func (e *Evidence) add(claim Claim, right int64, wrong []int64) {
	if !claim.Made {
		return
	}
	if claim.Value == nil || *claim.Value != right {
		e.Wrong++
	}
	for i, theirs := range wrong {
		if claim.Value == nil || *claim.Value != theirs {
			e.cleared[i] = true
		}
	}
}

// Explaining returns the mistakes that each give every one of the numbers, right
// and wrong. mismatches is how many are wrong in the whole set: if any of those
// lie beyond the contest's limits, no mistake is known to explain them all.
func (e Evidence) Explaining(mismatches int) (explaining []Mistake) {
	for i, m := range All {
		if e.Wrong > 0 && e.Wrong == mismatches && !e.cleared[i] {
			explaining = append(explaining, m)
		}
	}
	return explaining
}
