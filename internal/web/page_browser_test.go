package web

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
	"energygen/views/lesson"
)

func TestBrowserLetsGoOfATower(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", samples[2])
	b := a.openTab()
	for _, letGo := range []func(){
		func() { b.click("#let-go") },
		func() { b.press("#viewport", kb.Escape) },
		func() { b.do(chromedp.MouseClickXY(b.middle(`#world [data-tower="2"] .disc`))) },
	} {
		b.visit("/jobs/1?tower=2")
		b.until(drawn + ` && !!$(".chosen")`)
		letGo()
		b.until(`!$(".chosen") && !$("#alternatives") && !$("tr.current") && !location.search.includes("tower")`)
	}
}

func TestBrowserKeepsThePlaceWithoutScripts(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", samples[2])
	b := a.openTab()
	b.turnScriptsOff()
	b.visit("/jobs/1")
	for _, step := range []struct{ link, address string }{{"#show-before", "show="}, {"#zoom-in", "span="}, {"#tower-3 a", "tower="}} {
		b.click(step.link)
		b.until(`document.readyState == "complete" && location.search.includes("` + step.address + `")`)
		b.until(`$("#show-before").ariaCurrent == "true" && !!$("#world .disc")`)
	}
	b.click("#let-go")
	b.sees("#why", "Why does a tower turn?")
}

func TestBrowserCutsNoFigureOffOnAPhone(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", "2 1000000000 1000000 1000000  -1000000000 -1000000000 0  -999999999 -999999999 90")
	b := a.openTab()
	b.do(chromedp.EmulateViewport(390, 800))
	b.visit("/jobs/1?tower=1")
	b.until(drawn + ` && [...document.querySelectorAll("td, dd, button")].every(e => e.getBoundingClientRect().right <= 390)`)
}

func TestBrowserShowsAReadableMapOnAPhone(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	b := a.openTab()
	b.do(chromedp.EmulateViewport(390, 800))
	const (
		pixels     = `(e, size) => parseFloat(size) * Math.hypot(e.getScreenCTM().a, e.getScreenCTM().b)`
		everyText  = `[...document.querySelectorAll("#world text, #overlay text, #plot text")].every(e => pixels(e, getComputedStyle(e).fontSize) >= 11)`
		allLetters = `[...document.querySelectorAll("[href^='#letters']")].every(e => pixels(e, getComputedStyle($("#letters-0")).fontSize) >= 11)`
		outlines   = `[...document.querySelectorAll("#world a")].every(e => e.textContent.includes("turns") ==
			pixels(e.querySelector(".disc"), e.querySelector(".disc").getAttribute("stroke-width")) > 2)`
	)
	for i, towers := range []int{6, 12, 50, 200} {
		a.solved("", string(harness.Text(generate.Field(towers, 6, 1))))
		b.visit(fmt.Sprintf("/jobs/%d?tower=5", i+1))
		b.until(drawn + ` && $("#tag").textContent.trim() == "5"`)
		for _, claim := range []string{everyText, allLetters, outlines} {
			b.until(`(pixels => ` + claim + `)(` + pixels + `)`)
		}
	}
}

func TestBrowserShowsTheAnswerBeforeAnyRemarkOnIt(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("expected=7", "2 10 5 3  0 0 0  1 2 90")
	b := a.openTab()
	b.do(chromedp.EmulateViewport(1280, 800))
	b.visit("/jobs/1")
	b.until(allInWindow("#energy", "#invalid", "#result-csv") + ` && !$("#job details[open]")`)
	b.until(`[...document.querySelectorAll(".finding")].every(e => e.getBoundingClientRect().top >= $("#energy").getBoundingClientRect().bottom)`)
}

func TestBrowserShowsWhyATowerTurnsTogetherWithTheMapOnAPhone(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", string(harness.Text(lesson.Example)))
	b := a.openTab()
	b.do(chromedp.EmulateViewport(390, 800))
	b.visit("/jobs/1?tower=3")
	b.until(drawn + ` && ` + allInWindow("#viewport", "#together"))
}

func TestBrowserOpensASharedPieceWithItsMapSliderAndFiguresInView(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.lattice()
	b := a.openTab()
	for _, width := range []int64{390, 1280} {
		b.do(chromedp.EmulateViewport(width, 800))
		b.visit("/")
		b.visit("/jobs/1?piece=30")
		b.until(drawn + ` && $("#viewport").getBoundingClientRect().top >= 0 && $("#reading").getBoundingClientRect().bottom <= innerHeight`)
	}
}
