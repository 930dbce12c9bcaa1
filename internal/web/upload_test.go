package web

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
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
	a.get("/jobs?upload=1").is(http.StatusOK, "4 of 4 expected answers match", "Program right on 1 of 5, 2 missing", "1 test without an answer",
		"1 answer without a test", "the program's output is 30", "is not one integer", "folder=B%2F")
	a.get("/jobs").is(http.StatusOK, "Program right on 1 of 5, 2 missing")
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

func TestTestSet(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	sent := a.postParts("/jobs", "@t/1.in", sample, "@t/1.ans", "35", "@t/2.in", sample, "@t/2.out", "36",
		"@t/3.in", "1 1 1 1\n0 0 1", "@t/4.in", "1 1001 1 1 0 0 0", "@t/sol.cpp", "")
	path := sent.is(http.StatusSeeOther).Header.Get("Location")
	a.get(path).is(http.StatusOK, "1 of 4 finished", "<progress")
	a.work()
	a.queue.Wait(t.Context(), 1, 4)
	a.get(path).is(http.StatusOK, "1 of 2 match", "the optimum is 35, but the expected answer is 36", "1 failed", "t/sol.cpp",
		`line 2: orientation "1"`, "R is 1,001 (contest: 1,000)")
	if rows := a.get("/jobs.csv?upload=1&verdict=mismatch").is(http.StatusOK, "2,1,t/2.in,done,3,10,10,15,1,35,25,2,36,mismatch,,1,"); strings.Count(rows.Body, "\n") != 2 {
		t.Errorf("got %q", rows.Body)
	}
	a.get("/jobs/3").is(http.StatusOK, "This job failed", "submit it again")
	a.get("/jobs/3/instance.txt").is(http.StatusConflict, "could not be read")
	a.post("/api/jobs/3/retry", "").is(http.StatusConflict, "could not be read")
}

func TestAWrongAnswerIsCalledYoursAndExplained(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const edge = "2 5 1 1  0 0 0  3 4 0" // exactly R apart
	for _, c := range []struct{ instance, answer, want, not string }{
		{edge, "4", "Your answer, 4, matches.", "mistake"},
		{edge, "2", "Towers exactly R apart are left out.", "No mistake"},
		{edge, "2", "With a single number, that may be chance.", "No mistake"},
		{edge, "-7", "Your answer, −7, is too low: these orientations give 4.", "may be chance"},
		{edge, "12345", "Your answer, 12,345, is too high: no orientations give more than 4.", "may be chance"},
		{"2 5000 1 1  0 0 0  3000 4000 0", "2", "is too low", "mistake"}, // past the contest's limits
	} {
		page := a.get(a.follow(a.postParts("/jobs", "@a.in", c.instance, "@a.ans", c.answer))).is(http.StatusOK, c.want)
		if strings.Contains(page.Body, c.not) {
			t.Errorf("the page of %q with the answer %s says %q", c.instance, c.answer, c.not)
		}
	}
}

func TestAnAnswerAndAnOutputAreToldApart(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.get(a.follow(a.postParts("/jobs", "text", sample, "expected", "-36"))).is(http.StatusOK, "Your answer, −36, is too low")
	a.postParts("/jobs", "text", sample, "expected", "lots").is(http.StatusUnprocessableEntity, `value="lots"`)
	a.get(a.follow(a.postParts("/jobs", "@a.in", sample, "@a.ans", "35", "@a.out", "36"))).
		is(http.StatusOK, "The expected answer, 35, matches.", "Your program's output, 36, is too high")
	a.postParts("/api/jobs?wait=1m", "@a.in", sample, "@a.ans", "35", "@a.out", "").is(http.StatusOK)
	a.get("/jobs/3").is(http.StatusOK, "Your program's output is not one integer.")
}

func TestBrowserACoachChecksAPackageAndClearsItAway(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("name=earlier", sample)
	b := a.openTab("status of 404") // the upload's page may poll once more while it is being deleted
	b.visit("/")
	b.chooseFile("week 3.zip", pack(a.practiceWithOutputs(0)...))
	b.click("#solve")
	b.sees(".tally", "Program right on")
	b.sees("#upload", mistakes.All[0].Lesson)
	b.sees("#survey", "It reaches every one of the limits")
	if got := b.download("#answers-zip", "week-3-answers.zip"); !strings.Contains(got, "100.ans") {
		t.Error("the zip lacks the last answer")
	}

	b.click(`nav a[href="/jobs"]`)
	b.sees("#upload-2", "Program right on")
	b.until(`document.querySelectorAll("tbody tr").length == 2 && $("#job-1 .strip").textContent.includes("0° 0° 180°")`)
	b.click("#upload-2 .name a")
	b.sees("#job-2", "001.in")
	b.click("#delete")
	b.sees("#report", "Moved 1 upload with 100 jobs to the trash.")
	b.until(`location.search == "" && document.querySelectorAll("tbody tr").length == 1`)
}
