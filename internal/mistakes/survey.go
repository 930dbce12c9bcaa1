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

// Add counts one more test.
func (s *Survey) Add(in *solver.Instance, answer, output Claim) {
	right, wrong := Answers(in)
	if wrong == nil {
		return
	}
	s.Tests++
	for i, theirs := range wrong {
		if theirs != right {
			s.CaughtBy[i]++
		}
	}
	for i, limit := range Limits {
		s.reached[i] = s.reached[i] || limit.ReachedBy(in)
	}
	s.Answers.add(answer, right, wrong)
	s.Outputs.add(output, right, wrong)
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
