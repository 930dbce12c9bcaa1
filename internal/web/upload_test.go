package web

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"energygen/internal/format"
	"energygen/internal/harness"
	"energygen/internal/judge/mistakes"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func pack(files ...string) string { return string(harness.Zip(files...)) }

// unpack returns a zip's files, as pairs of a name and a content.
func (r reply) unpack() (files []string) {
	archive, err := zip.NewReader(strings.NewReader(r.is(http.StatusOK).Body), int64(len(r.Body)))
	must(r.t, err)
	for _, f := range archive.File {
		file, err := f.Open()
		must(r.t, err)
		content, err := io.ReadAll(file)
		must(r.t, err)
		files = append(files, f.Name, string(content))
	}
	return files
}

var rowID = regexp.MustCompile(`<tr id="([a-z]+-\d+)"`)

func (r reply) hasRows(want ...string) {
	r.t.Helper()
	var got []string
	for _, match := range rowID.FindAllStringSubmatch(r.is(http.StatusOK).Body, -1) {
		got = append(got, match[1])
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("got the rows %q, want %q", got, want)
	}
}

func TestAnAnswerAndAnOutputAreBothChecked(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	jobs := a.solved("", pack(
		"A/1.in", sample, "A/1.ans", "35", "A/1.out", "35", "A/2.in", sample, "A/2.ans", "35", "A/2.out", "30",
		"A/3.in", sample, "A/3.ans", "35", "A/3.out", "", "A/4.in", sample, "A/4.ans", "35",
		"B/1.in", sample, "B/7.ans", "1"))
	var got []string
	for _, job := range jobs {
		got = append(got, job.Verdict+"/"+job.OutputVerdict)
	}
	if want := []string{"match/match", "match/mismatch", "match/mismatch", "match/", "/"}; !slices.Equal(got, want) || *jobs[1].Output != 30 {
		t.Errorf("got %q, want %q", got, want)
	}
	a.get("/jobs?upload=1").is(http.StatusOK, "4 of 4 expected answers match", "Program right on 1 of 3 tests", "1 test without an answer",
		"2 tests without an output", "1 test without an output", "1 answer without a test", "the program's output is 30", "is not one integer", "folder=B%2F")
	a.get("/jobs").is(http.StatusOK, "Program right on 1 of 3 tests")
	a.get("/jobs.csv?output_verdict=mismatch").is(http.StatusOK, "Z,30,mismatch,", "Z,,mismatch,")
	a.get("/api/uploads/1").is(http.StatusOK,
		`"jobs":5,"unfinished":0,"done":5,"failed":0,"cancelled":0,"match":4,"mismatch":0,"without_answer":1,"output_match":1,"output_mismatch":2,"invalid":0,"stray_answers":1`,
		`{"path":"B/","jobs":1,`)

	a.get("/jobs?output_verdict=mismatch").hasRows("job-3", "job-2")
	a.get("/jobs?output_verdict=match&state=done&verdict=match").hasRows("job-1")
	a.get("/jobs?verdict=mismatch").hasRows()
	a.get("/jobs?upload=1&folder=B/").hasRows("job-5")
	a.get("/jobs?output_verdict=wrong").is(http.StatusBadRequest, "output_verdict")
}

func TestYourAnswerIsForASingleInstance(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.post("/api/jobs?wait=1m&expected=-1,000", sample).is(http.StatusOK, `"expected":-1000,"verdict":"mismatch"`)
	a.postParts("/api/jobs?wait=1m", "@a.in", sample, "@a.ans", "1", "expected", "35").is(http.StatusOK, `"expected":35,"verdict":"match"`)
	a.post("/api/jobs?wait=1m", "Input\n"+sample+"Output\n35\n").is(http.StatusOK, `"expected":35,"verdict":"match"`)
	a.post("/api/jobs?expected=many", sample).is(http.StatusUnprocessableEntity, `your answer \"many\"`)
	a.post("/api/jobs?expected=35", pack("1.in", sample, "2.in", sample)).is(http.StatusUnprocessableEntity, "single input")
}

func TestTheHistoryHasARowForAnUploadAndItsPageIsInOrder(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", sample)
	var files, rows []string
	for i := range historyRows + 2 {
		files, rows = append(files, fmt.Sprintf("%d.in", i+1), sample), append(rows, fmt.Sprint("job-", i+2))
	}
	a.solved("", pack(files...))
	a.solved("", sample)
	a.get("/jobs").hasRows("job-54", "upload-2", "job-1")
	a.get("/jobs?before=54").hasRows("upload-2", "job-1")
	a.get("/jobs?q=52").hasRows("job-53")
	a.get("/jobs?upload=2").is(http.StatusOK, "/jobs?after=51&upload=2").hasRows(rows[:historyRows]...)
	a.get("/jobs?after=51&upload=2").hasRows(rows[historyRows:]...)

	for range historyRows - 2 {
		a.solved("", sample)
	}
	a.get("/jobs").is(http.StatusOK, `id="upload-2"`, `href="/jobs?before=2#`)
	a.get("/jobs?before=2").hasRows("job-1")
}

func TestAWholeUploadIsCancelledRetriedAndDeleted(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	const tests = 250 // more than one commit deletes
	files := []string{"bad.in", "1 1"}
	for i := range tests {
		files = append(files, fmt.Sprintf("%d.in", i), sample)
	}
	a.post("/api/jobs", pack(files...)).is(http.StatusAccepted)
	a.post("/api/jobs", sample).is(http.StatusAccepted)
	a.get("/uploads/1/answers.zip").is(http.StatusConflict, "250 jobs still to end")
	a.post("/api/uploads/1/cancel", "").is(http.StatusOK, `"cancelled":250`, `"changed":250`)
	a.post("/api/uploads/1/cancel", "").is(http.StatusOK, `"changed":0`)
	a.work()
	a.get("/api/jobs/252?wait=1m").is(http.StatusOK, `"state":"done"`)

	a.get(a.leadsTo("/uploads/1/retry", "/jobs?state=done&upload=1", "/jobs?retried=250&state=done&upload=1")).is(http.StatusOK, "Retried 250 jobs.")
	a.get("/api/uploads/1?wait=1m").is(http.StatusOK, `"done":250,"failed":1`)
	a.leadsTo("/jobs/1/delete", "/jobs?upload=1", "/jobs?deleted=1&upload=1")
	a.get("/api/uploads/1").is(http.StatusOK, `"done":249`, `"contest_tests":249`)
	a.leadsTo("/uploads/1/delete", "https://other.example/jobs?q=x", "/jobs?deleted=250&q=x")
	a.get("/jobs").hasRows("job-252")
	a.get("/api/uploads/1").is(http.StatusNotFound, "there is no upload 1")

	a.do(http.MethodDelete, "/api/uploads/2", "").is(http.StatusNoContent)
	a.do(http.MethodDelete, "/api/uploads/2", "").is(http.StatusNotFound)
	a.solved("", sample)
	a.leadsTo("/jobs/253/delete", "/jobs?upload=3", "/jobs?deleted=1")
}

// leadsTo posts a form from a page of the history, and checks where that leads.
func (a *app) leadsTo(action, back, want string) string {
	a.t.Helper()
	if got := a.post(action, "back="+url.QueryEscape(back)).is(http.StatusSeeOther).Header.Get("Location"); got != want {
		a.t.Errorf("%s leads to %s, want %s", action, got, want)
	}
	return want
}

func TestAnUploadsAnswersComeAsTests(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.postParts("/api/jobs?wait=1m&r=10&g=10&p=15", "@../t/A.in", sample, "@t/a.csv", "x,y,o\n0,0,0\n", "@t/bad.in", "1 1").is(http.StatusOK)
	want := []string{
		"t/A.in", sample, "t/A.ans", "35\n", "t/a-2.in", "1 10 10 15\n0 0 0\n", "t/a-2.ans", "15\n",
		"README.txt", "t/bad.in is left out: its job is failed\n",
	}
	if got := a.get("/uploads/1/answers.zip").unpack(); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// practiceWithOutputs returns the practice set, with what one of mistakes.Variants prints for each test.
func (a *app) practiceWithOutputs(variant int) []string {
	files := a.get("/practice.zip").unpack()
	for test := range slices.Chunk(slices.Clone(files[:slices.Index(files, "README.txt")]), 4) {
		in, err := format.Read([]byte(test[1]), solver.Constants{})
		must(a.t, err)
		_, wrong := mistakes.Answers(in)
		files = append(files, strings.TrimSuffix(test[0], ".in")+".out", fmt.Sprint(wrong[variant]))
	}
	return files
}

func (a *app) survey(upload int64) (survey surveyRecord) {
	must(a.t, json.Unmarshal([]byte(a.get(fmt.Sprint("/api/uploads/", upload)).is(http.StatusOK).Body), &survey))
	return survey
}

func TestThePracticeSetCatchesAndNamesAMistake(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for _, i := range []int{0, len(mistakes.Variants) - 1} {
		m := mistakes.Variants[i].Mistake
		jobs := a.solved("", pack(a.practiceWithOutputs(i)...))
		survey := a.survey(jobs[0].Upload)
		wrong := 0
		for _, job := range jobs {
			if job.Verdict != "match" {
				t.Fatalf("got %+v", job)
			} else if job.OutputVerdict == "mismatch" {
				wrong++
			}
		}
		if i == 0 && survey.Mistakes[0] != (mistakeRecord{m.Name, wrong}) || wrong == 0 || len(survey.UnreachedLimits) > 0 ||
			!slices.Equal(survey.ExplainsOutputs, []string{m.Name}) || len(survey.ExplainsAnswers) > 0 {
			t.Errorf("%s is wrong %d times: got %+v", m.Name, wrong, survey)
		}
	}
	a.get("/jobs?upload=1").is(http.StatusOK, "One known mistake gives all 100 outputs", mistakes.All[0].Lesson, "reaches every one of the limits")

	// One number that the mistake would not give is enough to clear it.
	large := string(harness.Text(generate.Field(solver.ContestTowers+1, 1, 1)))
	for _, test := range [][]string{{sample, "35", "1"}, {sample, "35", ""}, {large, "1", "2"}} {
		jobs := a.solved("", pack(append(a.practiceWithOutputs(0), "x.in", test[0], "x.ans", test[1], "x.out", test[2])...))
		if survey := a.survey(jobs[0].Upload); len(survey.ExplainsOutputs) > 0 {
			t.Errorf("with %.30q: got %q", test, survey.ExplainsOutputs)
		}
	}
}
