package web

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"energygen/internal/format/testset"
	"energygen/internal/harness"
	"energygen/internal/judge/mistakes"
)

func TestEachProgramIsCountedApart(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const rim = "2 5 7 100\n0 0 0\n3 4 0\n" // 214, or 200 without the pair
	a.solved("", pack(
		"tests/1.in", sample, "tests/1.ans", "35", "tests/2.in", rim, "tests/2.ans", "214",
		"ada/1.out", "35", "ada/2.out", "214",
		"bo/1.out", "35", "bo/2.out", "200",
		"cy/1.out", "", "cy/2.out", "200",
	))
	programs := a.survey(1).Programs
	for i, want := range []programRecord{{Name: "ada", Match: 2}, {Name: "bo", Match: 1, Mismatch: 1}, {Name: "cy", Mismatch: 2}} {
		got := programs[i]
		if explained := slices.Contains(got.ExplainsOutputs, "exactly-r-left-out"); explained != (want.Name == "bo") ||
			got.Name != want.Name || got.Outputs != 2 || got.Match != want.Match || got.Mismatch != want.Mismatch {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	a.get("/jobs?upload=1").is(http.StatusOK, "1 of 3 programs right on every test", "right on 1 of 2<")
	a.get("/jobs?upload=1&program=bo&output_verdict=mismatch").hasRows("job-2")
	a.get("/jobs/2").is(http.StatusOK, "The output of bo, 200, is too low", "Right on this test:</strong> ada")
	a.get("/api/jobs/1").is(http.StatusOK, `{"program":"cy","output":null,"verdict":"mismatch"}`)

	a.solved("", pack(
		"1.in", sample, "1.ans", "35", "2.in", rim, "2.ans", "214", "3.in", sample, "3.ans", "35",
		"ada/1.out", "35", "ada/2.out", "214", "bo/1.out", "36", "bo/2.out", "214",
	))
	a.get("/jobs?upload=2").is(http.StatusOK, "0 of 2 programs right on every test", "right on 2 of 3, 1 missing", "Expected answers", "*.ans", "right on 3 of 3<",
		"Read from 10 files: 3 tests, 3 answers, 4 outputs and 0 passed over.", "up to 999 programs")
	a.get("/api/uploads/2").is(http.StatusOK, `"missing":1`, `"files":{"sent":10,"tests":3,"answers":3,"outputs":4,"passed_over":0,"overridden":0}`)
}

func TestAJobNamesOnlyMistakesThatFitAllOutputs(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const rim = "2 5 7 100\n0 0 0\n3 4 0\n"
	lesson := mistakes.All[0].Lesson // of leaving out towers exactly R apart
	a.solved("expected=200", rim)
	a.get("/jobs/1").is(http.StatusOK, lesson, "may be chance")

	// This program is right on other towers that are exactly R apart.
	a.solved("", pack("1.in", rim, "1.ans", "214", "1.out", "200", "2.in", "2 13 1 1\n0 0 0\n5 12 0\n", "2.ans", "4", "2.out", "4"))
	if page := a.get("/jobs/2").is(http.StatusOK, "200, is too low"); strings.Contains(page.Body, "exactly R apart") {
		t.Error("the page names a mistake that the other output rules out")
	}
}

func TestAFailedJobIsNoMismatch(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", pack("1.in", sample, "1.ans", "35", "2.in", "3 1 1 1\n0 0 0\n", "2.ans", "3"))
	a.get("/jobs?upload=1").is(http.StatusOK, "1 of 1 match", "1 failed")
}

func TestTypedConstantsAccuseNobody(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("p=20", pack("1.in", sample, "1.ans", "35", "1.out", "35", "2.in", "1 1 1 20\n0 0 0\n", "2.ans", "20", "2.out", "20"))
	page := a.get("/jobs?upload=1").is(http.StatusOK, "Solved with P = 20, as typed. 1 test came with other constants.", "right on 1 of 2, 1 without a verdict", "others were typed")
	page.lacks("wrong expected answer", "1 missing")
	if strings.Index(page.Body, `id="overridden"`) > strings.Index(page.Body, `class="tally"`) {
		t.Error("the page does not say so first")
	}
	a.get("/api/uploads/1").is(http.StatusOK, `"match":1,"mismatch":0`, `"overridden":1`)

	a.solved("p=20", sample)
	a.get("/jobs/3").is(http.StatusOK, "Solved with P = 20, as typed.")
	a.solved("p=15", sample)
	a.get("/jobs/4").is(http.StatusOK).lacks("as typed")
}

func TestTooManyProgramsAreRefused(t *testing.T) {
	t.Parallel()
	files := []string{"1.in", sample}
	for i := range testset.MaxPrograms + 1 {
		files = append(files, fmt.Sprintf("student%d/1.out", i), "35")
	}
	newApp(t).post("/api/jobs", pack(files...)).is(http.StatusRequestEntityTooLarge, "more than 999 programs")
}

func TestAFoldersUploadIsNamedAfterIt(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.postParts("/jobs", "@week 3/a/1.in", sample, "@week 3/2.in", sample).is(http.StatusSeeOther)
	a.postParts("/jobs", "@week 3/1.in", sample, "@week 30/2.in", sample).is(http.StatusSeeOther)
	a.get("/jobs?upload=1").is(http.StatusOK, "<h1>week 3</h1>")
	a.get("/jobs?upload=2").is(http.StatusOK, "<h1>Upload 2</h1>")
}

func TestAClassIsNotRightOnTestsThatHaveNoVerdict(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("p=15", pack("1.in", sample, "2.in", "1 1 1 9\n0 0 0\n", "ada/1.out", "35", "ada/2.out", "9", "bo/1.out", "35", "bo/2.out", "8"))
	a.get("/jobs?upload=1").is(http.StatusOK, "2 of 2 programs right on every test with a verdict")
}

func TestAJobsOutputIsWrongIfAnyProgramsIs(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	// In each, the output that disagrees with the answer, or with the first, is the right one.
	for i, files := range [][]string{
		{"1.ans", "36", "ada/1.out", "35", "bo/1.out", "36"},
		{"ada/1.out", "36", "bo/1.out", "35"},
	} {
		id := int64(i + 1)
		replied := a.solved("", pack(append(files, "1.in", sample)...))[0]
		stored, err := a.Job(t.Context(), id, 0)
		must(t, err)
		for _, job := range []harness.Job{replied, stored} {
			if job.OutputVerdict != "mismatch" || *job.Output != 36 {
				t.Errorf("%q: got %+v", files, job)
			}
		}
		a.get(fmt.Sprintf("/jobs?upload=%d&output_verdict=mismatch", id)).hasRows(fmt.Sprint("job-", id))
	}
	a.solved("", pack("1.in", sample, "2.in", sample, "ada/1.out", "36", "bo/1.out", "35", "ada/2.out", "35", "bo/2.out", "35"))
	a.get("/api/uploads/3").is(http.StatusOK, `"output_match":1,"output_mismatch":1`)
}
