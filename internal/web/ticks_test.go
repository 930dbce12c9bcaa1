package web

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"energygen/internal/harness"
)

// withFourUploads makes uploads 1, 3 and 4 of one job each, and upload 2 of jobs 2 and 3.
func withFourUploads(t *testing.T) *app {
	a := newApp(t)
	for _, file := range []string{sample, string(harness.Zip("a.in", sample, "b.in", sample)), sample, sample} {
		a.solved("", file)
	}
	return a
}

func (a *app) expectJobs(want string) {
	a.t.Helper()
	jobs, err := a.History(a.t.Context(), "")
	var ids []int64
	for _, job := range jobs {
		ids = append(ids, job.ID)
	}
	if got := fmt.Sprint(ids); got != want || err != nil {
		a.t.Errorf("the history has the jobs %s, %v; want %s", got, err, want)
	}
}

func TestTickedUploadsGoTogetherOrNotAtAll(t *testing.T) {
	t.Parallel()
	a := withFourUploads(t)
	a.post("/uploads/delete", "").is(http.StatusBadRequest, "nothing is ticked")
	a.post("/uploads/delete", "upload=1&upload=x").is(http.StatusBadRequest, "nothing was deleted")
	a.expectJobs("[5 4 3 2 1]")
	for _, filtered := range []string{"/jobs?upload=2", "/jobs?state=done"} { // whose rows are single jobs
		if strings.Contains(a.get(filtered).Body, `type="checkbox" name="upload"`) {
			t.Errorf("%s offers to delete whole uploads", filtered)
		}
	}
	for _, c := range []struct{ form, leadsTo, left string }{
		{"upload=3&upload=3&upload=99&back=/jobs?before=5", "/jobs?before=5&deleted=1&stamp=S&uploads=1", "[5 3 2 1]"},
		{"upload=1&upload=2&back=/jobs?before=5", "/jobs?deleted=3&stamp=S&uploads=2", "[5]"}, // which empties that page
	} {
		if got := a.post("/uploads/delete", c.form).is(http.StatusSeeOther).Header.Get("Location"); stampParameter.ReplaceAllString(got, "stamp=S") != c.leadsTo {
			t.Errorf("%s leads to %s", c.form, got)
		}
		a.expectJobs(c.left)
	}
}

func TestBrowserDeletesTickedUploads(t *testing.T) {
	t.Parallel()
	a := withFourUploads(t)
	b := a.openTab()
	b.turnScriptsOff()
	b.visit("/jobs")
	b.until(`!$("#delete-form").checkVisibility()`)
	b.click("#upload-2 .tick input")
	b.click("#job-5 .tick input")
	b.click("#delete")
	b.sees("#report", "Moved 2 uploads with 3 jobs to the trash.")
	a.expectJobs("[4 1]")

	b = a.openTab()
	b.visit("/jobs")
	b.click("#job-1 .tick input")
	b.click("#tick-all")
	a.solved("", sample) // which comes into the page without a tick, and takes none away
	b.sees("#job-6", "done")
	b.click("#delete")
	b.sees("#report", "Moved 2 jobs to the trash.")
	a.expectJobs("[6]")
	b.click("#undo")
	b.sees("#report", "Restored 2 jobs.")
	a.expectJobs("[6 4 1]")
}

func TestBrowserTicksByKeyboard(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for range 30 {
		a.solved("", sample)
	}
	b := a.openTab()
	b.visit("/jobs")
	b.sees("#jobs", "Job 30")
	b.until(`(window.posts = 0, !addEventListener("submit", (event) => posts += event.submitter.id == "delete"))`)
	b.press("#job-30 .tick input", " "+kb.Enter)
	b.until(`$("#job-30 :checked") == document.activeElement && posts == 0`)

	const clearOfTheBar = `document.activeElement.getBoundingClientRect().bottom <= $("#delete-form").getBoundingClientRect().top`
	for range 50 {
		b.do(chromedp.KeyEvent(kb.Tab))
		b.until(clearOfTheBar)
	}
	a.expectJobs(fmt.Sprint(countDown(30)))

	b.press("#job-29 .tick input", " ")
	b.until(`$("#job-29 .tick a").checkVisibility()`)
	b.do(chromedp.KeyEvent(kb.Tab))
	b.until(`document.activeElement.textContent == "Go to Delete"`)
	b.do(chromedp.KeyEvent(kb.Enter))
	b.until(`document.activeElement.id == "delete-form"`)
	b.do(chromedp.KeyEvent(kb.Tab))
	b.until(`document.activeElement.id == "delete" && posts == 0`)
	b.do(chromedp.KeyEvent(kb.Enter))
	b.sees("#report", "Moved 2 jobs to the trash.")
	a.expectJobs(fmt.Sprint(countDown(28)))
	b.until(`document.activeElement.id == "report"`)
}

func countDown(from int) (numbers []int) {
	for n := from; n > 0; n-- {
		numbers = append(numbers, n)
	}
	return numbers
}
