package views

import (
	"fmt"

	"energygen/internal/english"
	"energygen/internal/mistakes"
	"energygen/internal/store"
)

// Upload is what an upload's page shows besides its jobs.
type Upload struct {
	store.Summary
	From     store.Filter // the page of the history to return to once it is deleted
	Troubles []Trouble
	Average  *Average         // set if its jobs are samples
	Survey   *mistakes.Survey // nil while it is being worked out
}

// A Trouble is the jobs of an upload that went wrong in one way.
type Trouble struct {
	Filter store.Filter // that chooses them
	Count  int
	Jobs   []store.Job        // the first few
	Causes []mistakes.Mistake // each of which gives every number from the same source
}

func uploadTitle(u store.Upload) string {
	if u.Name == "" {
		return fmt.Sprintf("Upload %d", u.ID)
	}
	return u.Name
}

// uploadCrumb is an upload's short name. Random fields were never uploaded.
func uploadCrumb(u store.Upload) string {
	if u.Series != nil {
		return "Random fields"
	}
	return fmt.Sprintf("Upload %d", u.ID)
}

// contents says what an upload has: "An upload of 3 jobs", "400 random fields".
func contents(u store.Summary) string {
	if u.Series != nil {
		return english.Count(u.Jobs, "random field")
	}
	return "An upload of " + english.Count(u.Jobs, "job")
}

// busy reports whether anything on the upload's page is still to come.
func (u *Upload) busy() bool {
	return u.Unfinished > 0 || u.HoldsTests() && u.Survey == nil || u.Average != nil && u.Average.Behind
}

func (u *Upload) path(action string) string { return fmt.Sprintf("/uploads/%d/%s", u.ID, action) }

// A count is one part of a headline. Its tone is a class of badge.
type count struct{ text, tone string }

// headline sums jobs up. Whatever was not checked has a count of its own, so
// that the headline never says that all is well when it may not be. The jobs are
// those of an upload, or of one of its folders.
func headline(t store.Tally, upload store.Summary, strayAnswers int) (counts []count) {
	checked := func(c store.Checks, words string) count {
		part := count{fmt.Sprintf("%s of %s %s", number(c.Match), number(c.Given), words), "mismatch"}
		if c.Match == c.Given {
			part.tone = "match"
		}
		return part
	}
	switch {
	case t.Unfinished > 0:
		return []count{{fmt.Sprintf("%s of %s finished", number(t.Jobs-t.Unfinished), number(t.Jobs)), "running"}}
	case t.Outputs.Given > 0:
		counts = []count{checked(t.Answers, "answers match"), checked(t.Outputs, "outputs match")}
	case t.Answers.Given > 0:
		counts = []count{checked(t.Answers, "match")}
	default:
		counts = []count{{text: fmt.Sprintf("%s of %s solved", number(t.Done()), number(t.Jobs))}}
	}
	withoutAnswer, withoutOutput := 0, 0
	if upload.HoldsTests() {
		withoutAnswer = t.Jobs - t.Answers.Given
	}
	if upload.Outputs.Given > 0 {
		withoutOutput = t.Jobs - t.Outputs.Given
	}
	for _, part := range []struct {
		n int
		count
	}{
		{t.Failed, count{number(t.Failed) + " failed", "failed"}},
		{t.Cancelled, count{text: number(t.Cancelled) + " cancelled"}},
		{withoutAnswer, count{text: english.Count(withoutAnswer, "test") + " without an answer"}},
		{withoutOutput, count{text: english.Count(withoutOutput, "test") + " without an output"}},
		{strayAnswers, count{text: english.Count(strayAnswers, "answer") + " without a test"}},
	} {
		if part.n > 0 {
			counts = append(counts, part.count)
		}
	}
	return counts
}

// source names the numbers that are wrong, in the singular.
func (t Trouble) source() string {
	if t.Filter.OutputVerdict != "" {
		return "output"
	}
	return "answer"
}

func (t Trouble) heading() string {
	if t.Filter.State == store.Failed {
		return english.Count(t.Count, "failed job")
	}
	return english.Count(t.Count, "wrong "+t.source())
}

// of says what went wrong with one of the jobs.
func (t Trouble) of(job store.Job) string {
	switch {
	case t.Filter.State == store.Failed:
		return firstLine(job.Error)
	case t.Filter.Verdict != "":
		return fmt.Sprintf("the optimum is %s, but your answer is %s", number(job.Energy), number(*job.Expected))
	case job.Output == nil:
		return fmt.Sprintf("the optimum is %s, but the program's output is not one integer", number(job.Energy))
	default:
		return fmt.Sprintf("the optimum is %s, but the program's output is %s", number(job.Energy), number(*job.Output))
	}
}
