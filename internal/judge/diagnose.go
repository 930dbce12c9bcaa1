package judge

import (
	"context"
	"slices"

	"energygen/internal/judge/mistakes"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

const (
	// confirmations is how many more cases a suspect must get wrong just as the
	// program does. They rule out a fault that is like it only some of the time.
	confirmations = 40
	// distinctions is how many cases are to tell two suspects apart.
	distinctions = 3
	// mostDrawn is how many cases are drawn to choose those from.
	mostDrawn = 10_000
)

// diagnose sets the result's cause, if one known mistake still predicts every
// output after cases that were chosen to refute it.
func (j *judging) diagnose(ctx context.Context) error {
	suspects := j.suspects
	if len(suspects) == 0 {
		return nil
	}
	j.describe = func(int) string { return "Looking for the cause" }
	cases := append(knownTests(), j.tellingCases()...)
	_, _, err := j.first(ctx, cases, func(t *Trial) bool { return len(predicting(suspects, t)) == 0 })
	if err != nil || len(j.suspects) == 0 {
		return err
	}
	cause := mistakes.Variants[j.suspects[0]].Mistake
	if !slices.ContainsFunc(j.suspects, func(v int) bool { return mistakes.Variants[v].Mistake != cause }) {
		j.result.Cause = cause
	}
	return nil
}

// tellingCases returns cases on which each suspect differs from the right answer,
// and from each other suspect. They are small, since the program may be slow.
func (j *judging) tellingCases() (cases []*solver.Instance) {
	// A contrast is two indexes of answers that have yet to differ in some cases.
	type contrast struct{ a, b, cases int }
	var contrasts []*contrast
	for i, suspect := range j.suspects {
		contrasts = append(contrasts, &contrast{suspect, len(mistakes.Variants), confirmations})
		for _, other := range j.suspects[:i] {
			contrasts = append(contrasts, &contrast{suspect, other, distinctions})
		}
	}
	for drawn := 0; drawn < mostDrawn && len(contrasts) > 0; drawn++ {
		in := generate.Aimed(j.rng, 2+drawn%(smallTowers-1))
		right, wrong := mistakes.Answers(in)
		answers, tells := slices.Concat(wrong, []int64{right}), false
		for _, c := range contrasts {
			if answers[c.a] != answers[c.b] {
				c.cases--
				tells = true
			}
		}
		if tells {
			cases = append(cases, in)
		}
		contrasts = slices.DeleteFunc(contrasts, func(c *contrast) bool { return c.cases == 0 })
	}
	return cases
}
