package web

import (
	"encoding/xml"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"energygen/internal/harness"
	"energygen/internal/judge/mistakes"
	"energygen/internal/solver/generate"
	"energygen/internal/solver/textbook"
	"energygen/views/lesson"
	"energygen/views/lesson/diagram"
)

func TestASmallJobShowsItsCuts(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", "2 5 10 7\n0 0 0\n1 1 270\n") // the towers differ in the first bit alone
	a.get("/api/jobs/1").is(http.StatusOK, `"cuts":[7,0]`)
	a.get("/jobs/1").is(http.StatusOK, `href="/jobs/1/cuts"`)
	a.get("/jobs/1/cuts").is(http.StatusOK, "2·7 + 20·1 − 7 − 0", "= 27", "s 2 7 7", "2 1 20 7", "1 2 20 0")
	a.get("/jobs/1/cuts?first=1").is(http.StatusOK, "Path 1 of 1 carries 7", "s → 2 → 1 → t")
	a.get("/jobs/1/cuts?first=3").is(http.StatusBadRequest, "not a step from 0 to 2")
	slide := a.get("/jobs/1/cuts.svg").is(http.StatusOK, "2·7 + 20·1 − 7 − 0")
	must(t, xml.Unmarshal([]byte(slide.Body), new(struct{})))
}

func TestOnlyASmallJobThatIsDoneHasCuts(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	for _, towers := range []int{textbook.MaxTowers, textbook.MaxTowers + 1} {
		a.post("/api/jobs", string(harness.Text(generate.Field(towers, 8, 1)))).is(http.StatusAccepted)
	}
	a.get("/api/jobs/1").is(http.StatusOK, `"cuts":null`)
	a.get("/jobs/1/cuts").is(http.StatusConflict, "is queued")
	a.work()
	a.get("/api/jobs/1?wait=1m").is(http.StatusOK, `"cuts":[`)
	a.get("/jobs/1/cuts.svg").is(http.StatusOK)
	a.get("/api/jobs/2?wait=1m").is(http.StatusOK, `"cuts":null`)
	a.get("/jobs/2/cuts.svg").is(http.StatusConflict, "up to 50 towers")
	if strings.Contains(a.get("/jobs/2").Body, "How this is solved") {
		t.Error("a large job offers its cuts")
	}
}

func TestOnlyTheHintsGiveTheSolutionAway(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", sample)
	for _, spoiler := range []string{"minimum cut", "maximum flow", "Gray code"} {
		a.get("/hints").is(http.StatusOK, spoiler)
		for _, path := range []string{"/", "/rules", "/jobs", "/jobs/1"} {
			if strings.Contains(a.get(path).Body, spoiler) {
				t.Errorf("%s speaks of the %s", path, spoiler)
			}
		}
	}
	a.get("/solution.cpp").is(http.StatusOK, "int main()")
	a.get("/solution.py").is(http.StatusOK, "def main()")
}

func TestNoSingleTurnGainsInTheWorkedExample(t *testing.T) {
	t.Parallel()
	job := newApp(t).solved("", string(harness.Text(lesson.Example)))[0]
	_, wrong := mistakes.Answers(lesson.Example)
	for i, variant := range mistakes.Variants {
		if variant.Mistake.Name == "best-turn-first" && wrong[i] == job.InitialEnergy && job.Energy > job.InitialEnergy {
			return
		}
	}
	t.Errorf("single turns lead from %d toward %d", job.InitialEnergy, job.Energy)
}

func TestBrowserStepsThroughTheWorkedExample(t *testing.T) {
	t.Parallel()
	for _, scripts := range []bool{true, false} {
		b := newApp(t).openTab()
		if !scripts {
			b.turnScriptsOff()
		}
		b.visit("/hints")
		b.until(`!$("details[open]")`)
		b.click("#example summary")
		b.click("#first-Start")
		b.sees("#first", "before any flow")
		b.click("#first-Next")
		b.sees("#first", "Path 1 of")
		b.until(`new URLSearchParams(location.search).get("first") == "1"`)
		b.click("#first-Back")
		b.sees("#first", "before any flow")
		b.click("#first-undoing")
		b.sees("#first", "it takes back")
	}
}

func TestBrowserCountsEveryPressOnASlowConnection(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.visit("/hints?first=0")
	b.until(`(send => (window.fetch = url => new Promise(resolve => addEventListener("arrive", () => resolve(send(url)))), true))(fetch)`)
	for _, button := range []string{"#first-Next", "#first-Next", "#second-Next", "#first-Next", "#first-Back"} {
		b.click(button)
	}
	b.until(`dispatchEvent(new Event("arrive"))`)
	b.sees("#first", "Path 2 of")
	b.sees("#second", "before any flow")
}

func TestBrowserKeepsHintsOpenOnTheWayBackFromThePracticeTests(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.visit("/hints")
	b.click("#hint-2 summary")
	b.click("#example summary")
	b.click("#first-Start")
	b.sees("#first", "before any flow")
	b.until(`(addEventListener("unload", () => {}), window.samePage = true)`) // which keeps the page out of the browser's memory
	b.click("#to-practice")
	b.sees(":target", "the practice tests")
	b.back()
	b.until(`!window.samePage && $("#hint-2").open && !$("#hint-1").open && !$("#solutions").open`)
}

func TestBrowserShowsAStepLegiblyBesideItsButtonsOnAPhone(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	b := a.openTab()
	b.do(chromedp.EmulateViewport(390, 660))
	for i, towers := range []int{3, 12, textbook.MaxTowers} {
		a.solved("", string(harness.Text(generate.Field(towers, 8, 1))))
		b.visit(fmt.Sprintf("/jobs/%d/cuts", i+1))
		b.middle("#first .graph")
		b.until(allInWindow("#first-Next", "#first [role=status]"))
		b.until(`[...document.querySelectorAll(".graph text")].every(text => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a > 10.99)`)
		if towers > diagram.DetailedUpTo {
			b.until(`[...document.querySelectorAll(".graph")].every(graph => graph.scrollWidth == graph.clientWidth)`)
		}
	}
}

func TestNoStepShowsANegativeFlow(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for step := range lesson.LastStep(&textbook.Solve(lesson.Example).Cuts[0]) {
		if label := regexp.MustCompile(`>-\d+/\d+<`).FindString(a.get(fmt.Sprint("/hints?first=", step)).Body); label != "" {
			t.Errorf("step %d has the label %s", step, label)
		}
	}
	a.get("/hints?first=4").is(http.StatusOK, "it takes back 1 that went from", "The arrow shows the 3 left.", ">3/4<")
}
