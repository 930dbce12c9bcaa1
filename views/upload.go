package views

import (
	"fmt"
	"slices"

	"energygen/internal/english"
	"energygen/internal/format/testset"
	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
	"energygen/internal/solver/average"
)

// Upload is what an upload's page shows besides its jobs.
type Upload struct {
	model.Summary
	From     model.Filter // the page of the history to return to once it is deleted
	View     string       // the address's view parameter, which the links among its jobs keep
	Troubles []Trouble
	Average  *Average         // set if its jobs are samples
	Survey   *mistakes.Survey // nil while it is being worked out
}

// A Trouble is the jobs of an upload that went wrong in one way.
type Trouble struct {
	Filter model.Filter // that chooses them
	Count  int
	Jobs   []model.Job // the first few
}

// uploadCrumb is an upload's short name. Random fields were never uploaded.
func uploadCrumb(u model.Upload) string {
	if u.Series != nil {
		return "Random fields"
	}
	return fmt.Sprintf("Upload %d", u.ID)
}

// contents says what an upload has: "An upload of 3 jobs", "400 random fields".
func contents(u model.Summary) string {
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

// listsSkips reports whether the skipped files are few enough to show at once, and
// some may be a surprise. A README or a script beside the tests is none.
func (u *Upload) listsSkips() bool {
	const few = 5
	return len(u.Skipped) <= few && slices.ContainsFunc(u.Skipped, func(s model.Skip) bool { return s.Reason != testset.ReasonNotATest })
}

func (u *Upload) leadOf(t Trouble) lead {
	switch {
	case t.Filter.Verdict != "":
		return answersLead(u.Summary, u.Survey)
	case t.Filter.OutputVerdict != "":
		return programLead(u.Programs[0], u.Summary, u.Survey)
	}
	return lead{}
}

func (t Trouble) heading() string {
	switch {
	case t.Filter.Verdict != "":
		return english.Count(t.Count, "wrong expected answer")
	case t.Filter.OutputVerdict != "":
		return english.Count(t.Count, "wrong output") + " of the program"
	case t.Filter.Valid != "":
		return english.Count(t.Count, "test") + " that a contest's validator would refuse"
	}
	return english.Count(t.Count, "failed job")
}

// of says what went wrong with one of the jobs.
func (t Trouble) of(job model.Job) string {
	switch {
	case t.Filter.State == model.Failed:
		return firstLine(job.Error)
	case t.Filter.Valid != "":
		return job.Validity.Fault
	case t.Filter.Verdict != "":
		return fmt.Sprintf("the optimum is %s, but the expected answer is %s", english.Figure(job.Energy), english.Figure(*job.Expected))
	case job.Output == nil:
		return fmt.Sprintf("the optimum is %s, but the program's output is not one integer", english.Figure(job.Energy))
	default:
		return fmt.Sprintf("the optimum is %s, but the program's output is %s", english.Figure(job.Energy), english.Figure(*job.Output))
	}
}

// Average is what an upload's page shows of the average of its curves.
type Average struct {
	average.Table
	Behind  bool   // some jobs that are done are not yet counted
	Refusal string // why there is no average
}
