package web

import (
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

func TestBrowserAStudentSlidesThroughALatticesCurve(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.visit("/")
	b.click("#to-random")
	b.until(`($("[name=layout]").value = "lattice", true)`)
	b.fill("[name=towers]", "2500")
	b.click("#random [name=curve]")
	b.click("#make")
	b.sees("#job", "stay optimal for P/G from")
	b.until(drawn + ` && (window.picture = $("#drawing image").href.baseVal, true)`)
	b.press("#piece", kb.End)
	b.until(`$("#piece").ariaValueText.endsWith("upward") && $("#drawing image").href.baseVal != picture`)
}
