package views

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"energygen/internal/english"
	"energygen/internal/format/testset"
	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/average"
	"energygen/views/link"
)

// The views of an upload's page. Each has its summary above, and its jobs below.
const (
	JobsView    = "jobs"
	TestsView   = "tests"
	AverageView = "average"
)

// Upload is what an upload's page shows besides its jobs.
type Upload struct {
	model.Summary
	From     model.Filter // the page of the history to return to once it is deleted
	View     string       // the address's view parameter, which the links among its jobs keep
	Shown    string       // View, or without one the view that suits the upload
	Troubles []Trouble
	Average  *Average         // set in AverageView
	Survey   *mistakes.Survey // nil while it is being worked out, and unless it NeedsSurvey

	Again      url.Values // the inputs of "Solve all again", if they were refused
	AgainError string
}

// NewUpload returns the page in one of its views, or false if there is no such view.
// Its caller fills in the Troubles' jobs, the Average and the Survey.
func NewUpload(s model.Summary, view string) (*Upload, bool) {
	u := &Upload{Summary: s, View: view, Shown: cmp.Or(view, firstView(s))}
	u.AsTests = u.Shown == TestsView
	add := func(applies bool, count int, f model.Filter) {
		if f.Upload = u.ID; applies && count > 0 {
			u.Troubles = append(u.Troubles, Trouble{Filter: f, Count: count})
		}
	}
	add(len(u.Programs) == 1, u.Outputs.Mismatch, model.Filter{OutputVerdict: model.Mismatch}) // several have only their rows
	add(true, u.Answers.Mismatch, model.Filter{Verdict: model.Mismatch})
	add(true, u.Failed, model.Filter{State: model.Failed})
	add(u.IsTestSet(), u.Invalid, model.Filter{Valid: "false"})
	return u, slices.Contains([]string{JobsView, TestsView, AverageView}, u.Shown)
}

// firstView picks a view by what the upload holds.
func firstView(s model.Summary) string {
	switch {
	case s.HoldsTests():
		return TestsView
	case s.Jobs == 1, s.Answers.Given+s.Outputs.Given > 0, s.Series != nil && s.Curves < 2:
		return JobsView
	}
	return AverageView
}

// NeedsSurvey reports whether the page shows what the tests catch, or why numbers are wrong.
func (u *Upload) NeedsSurvey() bool { return u.AsTests || u.Answers.Mismatch+u.Outputs.Mismatch > 0 }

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
	return u.Unfinished > 0 || u.NeedsSurvey() && u.Survey == nil || u.Average != nil && u.Average.Behind
}

func (u *Upload) path(action string) string { return fmt.Sprintf("/uploads/%d/%s", u.ID, action) }

// showing returns the link to the same view, with only those of its jobs that fit a filter.
func (u *Upload) showing(f model.Filter) string {
	f.Upload = u.ID
	return link.List{View: u.View}.Showing(f)
}

// listsSkips reports whether the skipped files are few enough to show at once, and
// some may be a surprise. A README or a script beside the tests is none.
func (u *Upload) listsSkips() bool {
	const few = 5
	return len(u.Skipped) <= few && slices.ContainsFunc(u.Skipped, func(s model.Skip) bool { return s.Reason != testset.ReasonNotATest })
}

// filesRead accounts for every file: "31 files: 10 tests, 10 answers, 9 outputs and 2 passed over."
func (u *Upload) filesRead() string {
	r, noun := u.Reading, "field"
	if u.HoldsTests() {
		noun = "test"
	}
	return fmt.Sprintf("%s: %s, %s, %s and %s passed over.", english.Count(r.Files, "file"),
		english.Count(r.Tests, noun), english.Count(r.Answers, "answer"), english.Count(r.Outputs, "output"), english.Figure(r.PassedOver))
}

// typed lists the constants that were given: "R = 10, P = 15".
func typed(c solver.Constants) string {
	var parts []string
	for i, value := range []int64{c.R, c.G, c.P} {
		if value != 0 {
			parts = append(parts, fmt.Sprintf("%c = %s", "RGP"[i], english.Figure(value)))
		}
	}
	return strings.Join(parts, ", ")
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
