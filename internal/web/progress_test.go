package web

import (
	"net/http"
	"testing"

	"energygen/internal/store"
)

func TestJobPageInEachState(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	for range 3 {
		a.post("/api/jobs", sample).is(http.StatusAccepted)
	}
	a.get("/jobs/3").is(http.StatusOK, "Number 3 in the queue", `http-equiv="refresh"`, "/jobs/3/cancel")
	a.get("/jobs/3/result.csv").is(http.StatusConflict, "job 3 is queued")
	_, _, err := a.store.Claim(t.Context(), store.Batch{Jobs: 1})
	must(t, err)
	a.get("/jobs/1").is(http.StatusOK, "sorting towers", "<progress", "/jobs/1/cancel")
	must(t, a.store.Finish(t.Context(), []store.Result{{ID: 1, Error: "out of luck"}}))
	a.get("/jobs/1").is(http.StatusOK, "out of luck", "/jobs/1/retry")

	a.post("/jobs/2/cancel", "").is(http.StatusSeeOther)
	a.get("/jobs/2").is(http.StatusOK, "was cancelled", "/jobs/2/retry")
	a.work()
	a.get(a.follow(a.post("/jobs/2/retry", ""))).is(http.StatusOK, "Proved optimal")
	a.get(a.follow(a.post("/jobs/2/cancel", ""))).is(http.StatusOK, "Proved optimal") // too late, and no harm done
	a.post("/jobs/2/delete", "").is(http.StatusSeeOther)
	a.get("/jobs/2").is(http.StatusNotFound, "there is no job 2", "base.css")
}
