package views

import (
	"fmt"

	"energygen/internal/english"
	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
)

// A lead is what the known mistakes say of the numbers from one source: an
// upload's expected answers, or one program's outputs.
type lead struct {
	model.Checks
	noun    string             // what one of the numbers is called
	pending bool               // the mistakes have not been tried on all of them yet
	causes  []mistakes.Mistake // each of which gives all of them, right and wrong
}

// answersLead and programLead take a nil survey for one that is not done.
func answersLead(u model.Summary, survey *mistakes.Survey) lead {
	l := lead{Checks: u.Answers, noun: "expected answer", pending: survey == nil || u.Unfinished > 0}
	if !l.pending {
		l.causes = survey.Answers.Explaining(u.Answers.Mismatch)
	}
	return l
}

func programLead(p model.Program, u model.Summary, survey *mistakes.Survey) lead {
	l := lead{Checks: p.Checks, noun: "output", pending: survey == nil || u.Unfinished > 0}
	if !l.pending {
		l.causes = survey.Programs[p.Name].Explaining(p.Mismatch)
	}
	return l
}

// numbers names all that a cause must give.
func (l lead) numbers() string {
	if l.Given == 1 {
		return "exactly that number"
	}
	return fmt.Sprintf("all %s, right and wrong", english.Count(l.Given, l.noun))
}

// introduction says how far the causes can be trusted.
func (l lead) introduction() string {
	text := "One known mistake gives " + l.numbers() + "."
	if len(l.causes) > 1 {
		text = "Each of these known mistakes gives " + l.numbers() + "."
	}
	switch {
	case l.Given == 1:
		return text + " With a single number, that may be chance."
	case l.Mismatch == 1:
		return text + " Only one is wrong, so that may be chance."
	case len(l.causes) > 1:
		return text + " These tests do not tell them apart."
	}
	return text
}

// A check compares one number that came with a job with its optimum.
type check struct {
	subject string
	value   *int64 // nil if a program's output was not one integer
	optimum int64
	lead    lead
}

// checks returns one for each program's output, and then one for the expected
// answer. Among several programs, those that are right are only named.
func (j Job) checks() (checks []check, rightPrograms []string) {
	for _, p := range j.Summary.Programs {
		c := check{"Your program's output", j.Outputs[p.Name], j.Energy, programLead(p, j.Summary, j.Survey)}
		switch verdict := j.VerdictOf(p.Name); {
		case verdict == "":
		case len(j.Summary.Programs) == 1:
			checks = append(checks, c)
		case verdict == model.Match:
			rightPrograms = append(rightPrograms, p.Name)
		default:
			c.subject = "The output of " + p.Name
			checks = append(checks, c)
		}
	}
	if j.Expected != nil {
		c := check{"The expected answer", j.Expected, j.Energy, answersLead(j.Summary, j.Survey)}
		if j.Summary.Jobs == 1 && !j.HasOutput {
			c.subject = "Your answer"
		}
		checks = append(checks, c)
	}
	return checks, rightPrograms
}

func (c check) right() bool { return c.value != nil && *c.value == c.optimum }

// finding says how the number stands to the optimum.
func (c check) finding() string {
	switch {
	case c.value == nil:
		return fmt.Sprintf("%s is not one integer.", c.subject)
	case *c.value > c.optimum:
		return fmt.Sprintf("%s, %s, is too high: no orientations give more than %s.", c.subject, english.Figure(*c.value), english.Figure(c.optimum))
	case *c.value < c.optimum:
		return fmt.Sprintf("%s, %s, is too low: these orientations give %s.", c.subject, english.Figure(*c.value), english.Figure(c.optimum))
	default:
		return fmt.Sprintf("%s, %s, matches.", c.subject, english.Figure(*c.value))
	}
}
