package web

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"energygen/internal/harness"
)

func TestBrowserSolvesASampleWithTwoKeys(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.do(chromedp.EmulateViewport(1280, 850))
	b.visit("/")
	b.until(inSight("#solve") + ` && document.forms.length == 1`)
	b.press(`a[href="/?sample=2"]`, kb.Enter)
	b.until(`document.activeElement.id == "solve" && document.readyState == "complete"`)
	b.do(chromedp.KeyEvent(kb.Enter))
	b.sees("#energy", "2,998")
	b.until(inSight("#again button"))
	b.click("#proved")
	b.sees(":target", "The proof")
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

func TestSamplesThroughTheForm(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for i, energy := range []string{"35", "2,998", "4,002"} {
		text := samples[i]
		a.get(fmt.Sprintf("/?sample=%d", i+1)).is(http.StatusOK, text)
		for _, sent := range []reply{
			a.postParts("/jobs", "text", text, "@", ""),
			a.postParts("/jobs", "text", "", "@a.in", text),
			a.post("/jobs", "text="+url.QueryEscape(strings.ReplaceAll(text, "\n", " "))),
		} {
			a.get(a.follow(sent)).is(http.StatusOK, `class="optimum">`+energy+"<", "Proved optimal", "Within the contest's limits")
		}
	}
	a.get("/jobs").is(http.StatusOK, "a.in", "4,002", "+3,998", "0° 0° 180°")
}

func TestRandomFieldTakesALayoutAndConstants(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	lattice := a.follow(a.post("/jobs/random", "layout=lattice&towers=200&seed=1&g=3&p=7"))
	a.get(lattice).is(http.StatusOK, "Lattice of 200 towers, seed 1", "R = 2<", "G = 3<", "P = 7<")
	a.get(a.follow(a.post("/jobs/random", "layout=contest&towers=50&density=1&seed=1"))).is(http.StatusOK, "Within the contest's limits")
	for query, want := range map[string][]string{
		"layout=contest&towers=51&p=12": {"from 1 to 50 in the contest layout", "<option selected>contest", `value="12"`},
		"layout=ring&towers=5":          {`layout is "ring"`},
		"towers=5&g=0":                  {"G is 0"},
	} {
		a.post("/jobs/random", query+"&density=1&seed=1").is(http.StatusUnprocessableEntity, want...)
	}
}

func TestBrowserFromTheHomePageToAnAverageThatFillsIn(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	b := a.openTab()
	b.visit("/")
	b.click("#to-random")
	b.sees("h1", "Make random fields")
	b.click("#study")
	b.until(`$("[name=towers]").value == "256, 1024, 4096, 16384" && $("[name=samples]").value == 100 && $("[name=density]").disabled`)
	b.until(`($("[name=towers]").value = "16, 25", $("[name=samples]").value = 3, true)`) // the same, but quicker
	b.click("#make")
	b.sees("#average", "0 of the 6 fields")
	b.until(`window.samePage = true`)
	a.work()
	b.sees("#average", "25 towers (3 samples)")
	b.until(`window.samePage && $("#average polyline") instanceof SVGElement && !!$("#average-csv")`)

	// The sizes that it remembers do not suit every layout, and it says so.
	b.visit("/random")
	b.sees("#plan", "3 samples each of 4² and 5² towers")
	b.press("[name=towers]", kb.End+"6, 7")
	b.sees("#plan", "towers is 7, but a square has L × L")
}

func TestBrowserHomePageListsTheLatestUploadsAsTheyEnd(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	for i := range latestUploads {
		a.post(fmt.Sprint("/api/jobs?expected=35&name=try", i), sample).is(http.StatusAccepted)
	}
	a.post("/api/jobs", string(harness.Zip("a.in", sample, "b.in", sample))).is(http.StatusAccepted)
	b := a.openTab()
	b.visit("/")
	b.sees("#latest li", "0 of 2 finished")
	b.until(`!$("#latest").textContent.includes("try0")`)
	b.press("#text", "half typed")
	a.work()
	b.sees("#latest li", "2 of 2 solved")
	b.sees("#latest li:last-child", "answer matches")
	b.until(`$("#text").value == "half typed"`)
	b.click("#latest li:last-child a")
	b.sees("h1", "try1")
}

func TestBrowserShowsAChosenSampleAndItsButtonOnAPhone(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.do(chromedp.EmulateViewport(390, 660))
	b.visit("/rules")
	b.click("#idea a")
	b.until(`document.activeElement.id == "solve" && ` + allInWindow("#text", "#solve"))
}

// allInWindow is true if the elements are all within the window, as it is scrolled now.
func allInWindow(selectors ...string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].map(e => e.getBoundingClientRect()).filter(box => box.top >= 0 && box.bottom <= innerHeight).length == %d`,
		strings.Join(selectors, ","), len(selectors))
}
