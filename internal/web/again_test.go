package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"energygen/internal/harness"
)

func (a *app) again(upload int, query string) []harness.Job {
	a.t.Helper()
	var made struct{ Jobs []harness.Job }
	must(a.t, json.Unmarshal([]byte(a.post(fmt.Sprintf("/api/uploads/%d/again?wait=1m&%s", upload, query), "").is(http.StatusOK).Body), &made))
	return made.Jobs
}

func TestSolveAllAgainKeepsOnlyTheNumbersThatStillApply(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("name=week", pack("1.in", "1 5 5 7\n0 0 0\n", "1.ans", "7", "2.in", "1 5 6 9\n0 0 0\n", "2.ans", "9", "2.out", "8", "3.in", "1 5"))
	var got []string
	for _, job := range a.again(1, "p=9") {
		got = append(got, fmt.Sprint(job.Upload, " ", job.Name, " ", job.State, " ", job.Verdict, " ", job.OutputVerdict))
	}
	if want := "[2 1.in done   2 2.in done match mismatch 2 3.in failed  ]"; fmt.Sprint(got) != want {
		t.Errorf("got %q", got)
	}
	a.get("/api/jobs/4").is(http.StatusOK, `"p":9`, `"energy":9`)
	a.get("/api/jobs/1").is(http.StatusOK, `"p":7`, `"verdict":"match"`)
	a.get("/jobs?upload=2").is(http.StatusOK, "<h1>week with R=5 P=9</h1>", "Solved with P = 9, as typed. 1 test came with other constants.")

	a.get(a.post("/uploads/2/again", "g=2&view=jobs").is(http.StatusSeeOther).Header.Get("Location")).is(http.StatusOK, "<h1>week with R=5 G=2 P=9</h1>")
	a.post("/uploads/1/again", "g=many").is(http.StatusUnprocessableEntity, "No new upload was made", `value="many"`)
	a.get("/uploads/1/again").is(http.StatusSeeOther)
	a.post("/api/uploads/1/again?curve=maybe", "").is(http.StatusUnprocessableEntity, "must be 1 or 0")
	a.post("/api/uploads/1/again", "").is(http.StatusAccepted)
	a.post("/api/uploads/9/again", "").is(http.StatusNotFound)
	a.solved("", pack("1.in", "x", "2.in", "x"))
	a.post("/api/uploads/5/again", "").is(http.StatusUnprocessableEntity, "no job of the upload has towers")
}

func TestSolvingAgainKeepsTheRecipeAndTheCurve(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.made("towers=1100&samples=2&seed=5&wait=1m", http.StatusOK)
	again := a.again(1, "r=700&p=3")
	for i, job := range again {
		fresh := a.solved("r=700&p=3", a.get(fmt.Sprintf("/jobs/%d/instance.txt", i+1)).Body)[0]
		if job.Energy != fresh.Energy {
			t.Errorf("%s has the energy %d, want %d", job.Name, job.Energy, fresh.Energy)
		}
	}
	a.get("/jobs/3/instance.txt").is(http.StatusOK, "1100 700 10 3\n")
	a.get("/uploads/2/average.csv").is(http.StatusOK, "\n1100,0,2,", ",700\n")
	a.get("/jobs?upload=2").is(http.StatusOK, "curve=1", "p=3&", "seed=5")

	one := a.follow(a.post("/jobs/2/again", "p=4"))
	a.get(one).is(http.StatusOK, "Link to this recipe", "curve=1", "p=4&", "seed=6")
	a.get(one + "/curve.csv").is(http.StatusOK)

	a.made("layout=contest&samples=2&wait=1m", http.StatusOK) // whose recipe allows no P over 1,000
	if job := a.again(6, "p=5000")[0]; job.State != "done" {
		t.Errorf("got %+v", job)
	}
}
