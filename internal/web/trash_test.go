package web

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
)

// trashed posts a delete, and returns its stamp as a form.
func (a *app) trashed(action string) (stamp string) {
	a.t.Helper()
	return stampParameter.FindString(a.post(action, "").is(http.StatusSeeOther).Header.Get("Location"))
}

func TestWhatIsInTheTrashIsNowhereElseAndComesBackWhole(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.made("layout=square&towers=1024&samples=2&curve=1&wait=1m", http.StatusOK)
	before := make(map[string]string)
	for _, path := range []string{"/api/jobs/2", "/jobs/2/result.csv", "/jobs/2/curve.csv", "/jobs/2/instance.txt", "/jobs/2/map.svg", "/uploads/1/average.csv"} {
		before[path] = a.get(path).is(http.StatusOK).Body
	}
	for _, thing := range []string{"/jobs/2", "/uploads/1"} {
		a.trashed(thing + "/delete")
		for path := range before {
			if strings.Contains(path, "/jobs/2") || thing == "/uploads/1" {
				a.get(path).is(http.StatusNotFound)
			}
		}
		if strings.Contains(a.get("/results.csv").is(http.StatusOK).Body, "\n2,") {
			t.Errorf("results.csv has a job that went with %s", thing)
		}
		a.get("/jobs/2").is(http.StatusNotFound, `href="/trash"`)
		a.get("/trash").is(http.StatusOK, `action="`+thing+`/restore"`)
		a.post(thing+"/restore", "").is(http.StatusSeeOther)
		for path, want := range before {
			if a.get(path).is(http.StatusOK).Body != want {
				t.Errorf("%s differs after %s was restored", path, thing)
			}
		}
		a.get("/trash").is(http.StatusOK, "The trash is empty")
	}
}

func TestAJobThatHadNotEndedRunsWhenItIsRestored(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	a.post("/api/jobs", sample).is(http.StatusAccepted)
	a.trashed("/jobs/1/delete")
	a.work()
	a.solved("", sample)
	a.get(a.follow(a.post("/jobs/1/restore", ""))).is(http.StatusOK, `data-state="done"`)
}

func TestADeleteThroughTheAPIIsFinal(t *testing.T) {
	t.Parallel()
	a := withFourUploads(t)
	for _, thing := range []string{"/jobs/1", "/uploads/2"} {
		a.do(http.MethodDelete, "/api"+thing, "").is(http.StatusNoContent)
		a.post(thing+"/restore", "").is(http.StatusNotFound)
	}
	a.get("/trash").is(http.StatusOK, "The trash is empty")
}

func TestEmptyingTheTrashSparesWhatWasDeletedSinceItsPageWasDrawn(t *testing.T) {
	t.Parallel()
	a := withFourUploads(t)
	seen, later := a.trashed("/uploads/2/delete"), a.trashed("/jobs/4/delete")
	a.post("/trash/empty", seen).is(http.StatusSeeOther)
	a.get(a.post("/trash/restore", seen).is(http.StatusSeeOther).Header.Get("Location")).is(http.StatusOK, "No job was left to be restored.")
	a.post("/trash/restore", "").is(http.StatusBadRequest, "names no delete")
	a.post("/trash/restore", later).is(http.StatusSeeOther)
	a.expectJobs("[5 4 1]")
}

func TestAnActionTakesTheJobsThatFitTheFilter(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	a.post("/api/jobs", pack("a1.in", sample, "a2.in", sample, "b1.in", sample, "b2.in", sample, "b3.in", sample)).is(http.StatusAccepted)
	a.get("/jobs?upload=1&q=b").is(http.StatusOK, "Cancel 3 jobs", "Delete 3 jobs of 5", `action="/uploads/1/cancel?q=b&titles=1"`)
	a.leadsTo("/uploads/1/cancel?q=b", "/jobs?upload=1&q=b", "/jobs?cancelled=3&q=b&upload=1")
	a.leadsTo("/uploads/1/retry?q=3", "/jobs?upload=1", "/jobs?retried=1&upload=1")
	a.get("/jobs?upload=1&state=cancelled").is(http.StatusOK, "Retry 2 jobs", "2 jobs as CSV").hasRows("job-3", "job-4")
	a.work()
	a.get("/api/uploads/1?wait=1m").is(http.StatusOK)
	if files := a.get("/uploads/1/answers.zip?q=a").unpack(); len(files) != 8 || files[4] != "a2.in" {
		t.Errorf("the tests with a in their names are %q", files)
	}
	a.trashed("/uploads/1/delete?" + url.Values{"state": {"cancelled"}}.Encode())
	a.expectJobs("[5 2 1]")
	a.get("/jobs?upload=1").is(http.StatusOK, "leave out 2 deleted jobs")
}

func TestBrowserRestoresFromTheTrashAndEmptiesIt(t *testing.T) {
	t.Parallel()
	a := withFourUploads(t)
	b := a.openTab()
	b.visit("/jobs?upload=2&q=a.in")
	b.sees("#delete", "Delete 1 job of 2")
	b.click("#delete")
	b.sees("#report", "Moved 1 job to the trash.")
	a.trashed("/jobs/5/delete")
	a.expectJobs("[4 3 1]")

	b.visit("/jobs")
	b.click("#trash")
	b.sees("#trashed", "One job of Upload 2")
	b.click(`[aria-label="Restore a.in"]`)
	b.sees("#energy", "35")
	b.visit("/trash")
	b.click("#confirm-empty summary")
	b.sees("#empty", "Delete 1 job for good")
	b.click("#empty")
	b.sees("#trashed", "The trash is empty")
	a.post("/jobs/5/restore", "").is(http.StatusNotFound)
	a.expectJobs("[4 3 2 1]")
}
