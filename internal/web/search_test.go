package web

import (
	"net/http"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestAPageFindsWhatItShowsByName(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	two := pack("1.in", sample, "2.in", sample)
	a.solved("", sample)
	a.solved("name=Homework+7", two)
	a.postParts("/api/jobs?wait=1m", "@Été.zip", two).is(http.StatusOK)
	a.solved("", two)
	a.get("/jobs?q=homework+7").hasRows("upload-2")
	a.get("/jobs?q=ÉTÉ").hasRows("upload-3")
	a.get("/jobs?q=Upload+4").hasRows("upload-4")
	a.get("/jobs?q=Job+1").is(http.StatusOK, "/jobs.csv?q=Job+1&titles=1").hasRows("job-1")
	if rows := a.get("/jobs.csv?q=Job+1&titles=1").rows(); len(rows) != 1 {
		t.Errorf("the page's download has the rows %q", rows)
	}
	for _, text := range []string{"homework", "Job+1"} {
		a.get("/api/jobs?q="+text).is(http.StatusOK, `"jobs":[]`)
	}
}

func TestBrowserShowsAndKeepsEveryFilter(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const unended = "1 1 1 1\n0 0 0" // a valid test ends with a line break
	a.solved("", pack("t/a1.in", sample, "t/a2.in", unended, "t/b1.in", unended))
	b := a.openTab()
	b.visit("/jobs?upload=1&valid=false&folder=t/")
	b.sees("#active", "Valid test: false")
	b.sees("#job-2", "invalid test")
	b.do(chromedp.SendKeys(chromedp.CSS("[name=q]"), "a"))
	const rows = `[...document.querySelectorAll("#rows tbody tr")].map((row) => row.id).join()`
	b.until(rows + ` == "job-2" && $("#active").children.length == 3`)
	b.click(`#active [aria-label^="Valid test"]`)
	b.until(rows + ` == "job-1,job-2" && location.search == "?folder=t%2F&q=a&upload=1"`)
}
