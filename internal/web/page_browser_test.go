package web

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func (b *tab) turnScriptsOff() {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	must(b.t, err)
}

// press sends keys to an element.
func (b *tab) press(selector, keys string) {
	b.t.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// inSight is true if the element lies within the first screen of its page.
func inSight(selector string) string {
	return `$("` + selector + `").getBoundingClientRect().bottom + scrollY <= innerHeight`
}

func TestBrowserSolvesASampleWithTwoKeys(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.do(chromedp.EmulateViewport(1280, 850))
	b.visit("/")
	b.until(inSight("#solve"))
	b.press(`a[href="/?sample=2"]`, kb.Enter)
	b.until(`document.activeElement.id == "solve" && document.readyState == "complete"`)
	b.do(chromedp.KeyEvent(kb.Enter))
	b.sees("#energy", "2,998")
	b.until(inSight("#again button"))
	b.click("#proved")
	b.sees(":target", "The proof")
}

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

func TestBrowserGoesBackToNoDeletedJob(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", sample)
	b := a.openTab("status of 404")
	b.visit("/jobs/1")
	b.until(drawn)
	b.click("#confirm-delete summary")
	b.click("#delete")
	b.sees("#jobs", "No jobs yet")
	_, err := b.eval("history.back()")
	must(t, err)
	b.sees("#error", "there is no job 1")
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

func TestBrowserLeadsFromSourceCodeToThePracticeTests(t *testing.T) {
	t.Parallel()
	const source = "#include <iostream>\nint main() {}\n"
	a := newApp(t)
	a.post("/api/jobs", source).is(http.StatusUnprocessableEntity, "source code", "/practice.zip")
	b := a.openTab("status of 422")
	b.visit("/")
	b.chooseFile("a.cpp", source)
	b.click("#solve")
	b.sees("#submit-problems", "source code")
	if got := b.download("#submit-problems a", "practice.zip"); !strings.HasPrefix(got, "PK") {
		t.Errorf("got %.40q", got)
	}

	b.until(`($("#submit").dataset.maxBytes = 1, true)`)
	b.click("#solve")
	b.sees("#submit-problems li", requestLimit.Refusal)
}
