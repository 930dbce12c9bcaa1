package web

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"energygen/internal/judge/mistakes"
)

// Each of these takes one kind of user from the front page to what they came for.

func (b *tab) fill(selector, text string) {
	b.t.Helper()
	b.until(`($("` + selector + `").value = "", true)`)
	b.do(chromedp.SendKeys(chromedp.CSS(selector), text))
}

func TestBrowserAContestantFindsTheCauseOfAWrongAnswer(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.visit("/")
	b.fill("#text", "2 5 7 100\n0 0 0\n3 4 0\n")
	b.fill("[name=expected]", "200") // without the pair, whose towers are exactly R apart
	b.click("#solve")
	b.sees("#energy", "214")
	b.sees(".finding.mismatch", "Your answer")
	b.sees(".finding.mismatch", mistakes.All[0].Lesson)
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
	b.click("#upload-2 a")
	b.sees("#job-2", "001.in")
	b.click("#confirm-delete summary")
	b.click("#delete")
	b.sees("#report", "Deleted 100 jobs.")
	b.until(`location.search == "" && document.querySelectorAll("tbody tr").length == 1`)
}

func TestBrowserAStudentSlidesThroughALatticesCurve(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.visit("/")
	b.until(`($("[name=layout]").value = "lattice", true)`)
	b.fill("[name=towers]", "2500")
	b.click("#random [name=curve]")
	b.click("#random button")
	b.sees("#job", "stay optimal for P/G from")
	b.until(drawn + ` && (window.picture = $("#drawing image").href.baseVal, true)`)
	b.press("#piece", kb.End)
	b.until(`$("#piece").ariaValueText.endsWith("upward") && $("#drawing image").href.baseVal != picture`)
}
