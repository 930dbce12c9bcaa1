package web

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
)

var stampParameter = regexp.MustCompile(`stamp=\d+`)

// leadsTo posts a form from a page of the history, and checks where that leads.
// In want, S stands for a delete's stamp.
func (a *app) leadsTo(action, back, want string) string {
	a.t.Helper()
	got := a.post(action, "back="+url.QueryEscape(back)).is(http.StatusSeeOther).Header.Get("Location")
	if stampParameter.ReplaceAllString(got, "stamp=S") != want {
		a.t.Errorf("%s leads to %s, want %s", action, got, want)
	}
	return got
}

func TestBrowserHistoryUpdatesUnderTheReader(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for i := range 40 {
		a.solved(fmt.Sprint("name=test", i), sample)
	}
	b := a.openTab()
	b.visit("/jobs")
	b.until(`$("time").textContent.includes(new Date($("time").dateTime).toLocaleTimeString([], {timeStyle: "short", timeZone: "Asia/Jakarta"}))`)

	b.do(chromedp.SendKeys(chromedp.CSS("[name=q]"), "test1"))
	b.until(`document.querySelectorAll("tbody tr").length == 11`)
	a.solved("name=test100", sample)
	b.sees("#job-41", "done")
	b.until(`document.activeElement.value == "test1"`)

	b.visit("/jobs")
	b.until(`($("#job-20 .name a").focus(), window.was = $("#job-20").getBoundingClientRect().top, scrollY > 0)`)
	a.solved("", sample)
	b.sees("#job-42", "done")
	b.until(`document.activeElement == $("#job-20 .name a") && Math.abs($("#job-20").getBoundingClientRect().top - was) < 2`)

	// A page holds no connection open, so it works beside more pages than the six
	// connections that a browser allows a server.
	for range 7 {
		ctx, closeTab := chromedp.NewContext(b.ctx)
		t.Cleanup(closeTab)
		b = &tab{t: t, ctx: ctx, url: a.URL}
		b.visit("/jobs")
	}
	a.solved("", sample)
	b.sees("#job-43", "done")
}

func TestBrowserGoesBackToNoDeletedJob(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", sample)
	b := a.openTab("status of 404")
	b.visit("/jobs/1")
	b.until(drawn)
	b.click("#delete")
	b.sees("#jobs", "No jobs yet")
	b.back()
	b.sees("#error", "there is no job 1")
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
	a.leadsTo("/jobs/1/delete", "/jobs?upload=1", "/jobs?deleted=1&stamp=S&upload=1")
	a.get("/api/uploads/1").is(http.StatusOK, `"done":249`, `"contest_tests":249`)
	a.leadsTo("/uploads/1/delete", "https://other.example/jobs?q=x", "/jobs?deleted=250&q=x&stamp=S&uploads=1")
	a.get("/jobs").hasRows("job-252")
	a.get("/api/uploads/1").is(http.StatusNotFound, "there is no upload 1")

	a.do(http.MethodDelete, "/api/uploads/2", "").is(http.StatusNoContent)
	a.do(http.MethodDelete, "/api/uploads/2", "").is(http.StatusNotFound)
	a.solved("", sample)
	a.leadsTo("/jobs/253/delete", "/jobs?upload=3", "/jobs?deleted=1&stamp=S&uploads=1")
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

func TestSamplesAreCancelledRetriedAndDeletedAsOne(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	a.made("towers=20,30&samples=2", http.StatusAccepted)
	a.get("/jobs?upload=1").is(http.StatusOK, "0 of 4 finished", "<progress")
	a.get("/jobs/4/instance.txt").is(http.StatusOK, string(harness.Text(generate.Field(30, 8, 2))))
	a.post("/api/uploads/1/cancel", "").is(http.StatusOK, `"changed":4`)
	a.work()
	a.post("/api/uploads/1/retry", "").is(http.StatusOK, `"changed":4`)
	a.get("/api/uploads/1?wait=1m").is(http.StatusOK, `"done":4`)
	a.do(http.MethodDelete, "/api/uploads/1", "").is(http.StatusNoContent)
	a.get("/api/jobs").is(http.StatusOK, `"jobs":[]`)
}

func TestDownloads(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	path := a.follow(a.postParts("/jobs", "@t.csv", "o;y;x\r\n0;0;0\r\n90;1;1\r\n0;2;2\r\n", "r", "2", "g", "5", "p", "10", "name", "Été 2"))
	if got, want := a.get(path+"/instance.txt").is(http.StatusOK).Body, "3 2 5 10\n0 0 0\n1 1 90\n2 2 0\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	result := a.get(path + "/result.csv").is(http.StatusOK)
	want := "tower,x,y,initial,optimal,rotation,passive_energy,interaction_energy,also_optimal\n" +
		"1,0,0,0,0,0,10,5,\n2,1,1,90,0,-90,0,10,\n3,2,2,0,0,0,10,5,\n"
	if result.Body != want {
		t.Errorf("got %q, want %q", result.Body, want)
	}
	if got := result.Header.Get("Content-Disposition"); got != "attachment; filename=Ete-2-result.csv; filename*=utf-8''%C3%89t%C3%A9-2-result.csv" {
		t.Errorf("got %q", got)
	}
	a.get(path+"/map.svg").is(http.StatusOK, `<svg xmlns="http://www.w3.org/2000/svg"`, "Tower 2 turns from 90° to 0°")
}
