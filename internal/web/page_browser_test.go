package web

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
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
