package model

import (
	"maps"
	"slices"
)

// A Verdict compares a job's energy with a number that came with it.
type Verdict string

// The verdicts. A job that is not done, or came with no number, has none.
const (
	Match    Verdict = "match"
	Mismatch Verdict = "mismatch"
)

// Reported is the numbers that came with an instance, to compare with its optimum.
type Reported struct {
	Expected *int64 // its answer
	Outputs  Outputs

	// One of the Outputs stands for all where a job has room for only one, as in the
	// CSV. It is one that disagrees with the answer, if any does; see also Against.
	HasOutput bool
	Output    *int64
}

// Against returns r as it stands once the optimum is known: its Output is wrong if any is.
func (r Reported) Against(optimum int64) Reported {
	isRight := func(output *int64) bool { return output != nil && *output == optimum }
	if !isRight(r.Output) {
		return r
	}
	var wrong []string
	for program, output := range r.Outputs {
		if !isRight(output) {
			wrong = append(wrong, program)
		}
	}
	if len(wrong) > 0 {
		r.Output = r.Outputs[slices.Min(wrong)]
	}
	return r
}

// Verdict returns the verdict on the job's Expected, or "".
func (j Job) Verdict() Verdict { return j.verdictOn(j.Expected != nil, j.Expected) }

// OutputVerdict returns the verdict on the job's Output, or "".
func (j Job) OutputVerdict() Verdict { return j.verdictOn(j.HasOutput, j.Output) }

func (j Job) verdictOn(given bool, value *int64) Verdict {
	switch {
	case j.State != Done || !given:
		return ""
	case value != nil && *value == j.Energy:
		return Match
	default:
		return Mismatch
	}
}

// Outputs are what programs printed for one test, by the programs' names. A nil
// value was not one integer. Jobs of format 2 have the name "".
type Outputs map[string]*int64

// Programs returns the names in natural order.
func (o Outputs) Programs() []string { return slices.SortedFunc(maps.Keys(o), CompareNames) }

// VerdictOf returns the verdict on one program's output, or "".
func (j Job) VerdictOf(program string) Verdict {
	value, given := j.Outputs[program]
	return j.verdictOn(given, value)
}

// WrongOutputs counts the programs whose verdict is Mismatch.
func (j Job) WrongOutputs() (wrong int) {
	for program := range j.Outputs {
		if j.VerdictOf(program) == Mismatch {
			wrong++
		}
	}
	return wrong
}
