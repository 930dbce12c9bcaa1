package web

import (
	"encoding/xml"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"energygen/internal/english"
	"energygen/internal/harness"
	"energygen/internal/solver/generate"
)

func TestASmallJobHasItsCurve(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("name=first", sample)
	const want = "p,g,p_over_g,quarter_turns,interaction,alignment,order\n0,1,0,2,2,0.333333,0.333333\n2,1,2,0,-2,0.333333,0.333333\n"
	if got := a.get("/jobs/1/curve.csv").is(http.StatusOK).Body; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	plot := a.get("/jobs/1/curve.svg").is(http.StatusOK, "this job: 1.5", ">P/G<", "quarter turns per tower")
	must(t, xml.Unmarshal([]byte(plot.Body), new(struct{})))

	a.get("/jobs/1").is(http.StatusOK, "stay optimal for P/G from 0 to 2.", "Tower 2 turns from 180° to 0°")
	a.get("/jobs/1?piece=1").is(http.StatusOK, "own P/G lies here", "another orientation is optimal too")
	a.get("/jobs/1?piece=2").is(http.StatusOK, "stay optimal for P/G from 0 to 2.", "Optimal for P/G from 2 upward", "Tower 2 stays at 180°")
	a.get("/jobs/1/map.svg?piece=2").is(http.StatusOK, "Tower 2 stays at 180°")
	a.get("/jobs/1?piece=3").is(http.StatusNotFound, "the curve has 2 pieces")

	a.solved("p=20", sample) // on the breakpoint, where the fewer turns win
	a.get("/jobs/2").is(http.StatusOK, "stay optimal for P/G from 2 upward.")
	a.solved("p=1000000&g=1", sample)
	a.get("/jobs/3/curve.svg").is(http.StatusOK, "this job: 1000000 →")
	a.solved("", "1 1 1 1  0 0 0")
	a.get("/jobs/4").is(http.StatusOK, "stay optimal for every P/G.")
	a.get("/jobs/4/curve.svg").is(http.StatusOK, "has 1 step")
}

// Each piece is explained with a G and a P. A job with those must agree with it.
func TestEachPieceShowsWhatAJobInsideItWould(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	instance := string(harness.Text(generate.Field(40, 6, 1)))
	a.solved("", instance)
	pieces := strings.Count(a.get("/jobs/1/curve.csv").Body, "\n") - 1
	constants, titles := regexp.MustCompile(`with G = (\d+) and P = (\d+)`), regexp.MustCompile(`<title>Tower \d+ (turns|stays)[^<]*`)
	compared := 0
	for piece := 1; piece <= pieces; piece++ {
		page := a.get(fmt.Sprint("/jobs/1?fit=all&tower=1&piece=", piece)).is(http.StatusOK)
		at := constants.FindStringSubmatch(page.Body)
		if at == nil {
			continue // the job's own
		}
		job := a.solved("g="+at[1]+"&p="+at[2], instance)[0]
		page.is(http.StatusOK, ">"+english.Number(job.Energy)+`</td><td class="figure">optimal`)
		solved := a.get(fmt.Sprintf("/jobs/%d?fit=all", job.ID))
		if got, want := titles.FindAllString(page.Body, -1), titles.FindAllString(solved.Body, -1); len(got) != 40 || !slices.Equal(got, want) {
			t.Errorf("piece %d shows %q, want %q", piece, got, want)
		}
		compared++
	}
	if compared != pieces-1 || compared < 5 {
		t.Errorf("compared %d of %d pieces", compared, pieces)
	}
}

func TestBrowserSliderMovesTheMap(t *testing.T) {
	a := newApp(t)
	a.solved("", sample)
	b := a.openTab()
	b.visit("/jobs/1?show=before")
	b.until(drawn + ` && (window.samePage = true)`)
	const second = `#world [data-tower="2"]`

	b.press("#piece", kb.ArrowRight)
	b.sees(second, "stays at 180°")
	b.until(`location.search == "?piece=2" && document.activeElement.id == "piece" && $("#piece").ariaValueText == "P/G from 2 upward"`)
	b.sees("#answer-title", "at this job's own P/G")
	b.click("#piece-own")
	b.sees(second, "turns from 180° to 0°")
	b.until(`location.search == "" && $("#piece").value == 1 && !$("#answer-title strong")`)
	b.click("#piece-higher")
	b.sees("#reading", "Optimum 2 of 2")
	b.until(`window.samePage`)
	if got := b.download("#curve-svg", "job-1-curve.svg"); !strings.Contains(got, ">order<") {
		t.Errorf("the plot is %q", got)
	}

	b.turnScriptsOff()
	b.visit("/jobs/1?tower=2")
	b.press("#piece", kb.End)
	b.do(chromedp.Click(chromedp.CSS("#slider button")))
	b.sees("#why", "with G = 1 and P = 3")
	b.click("#piece-lower")
	b.sees(second, "turns from 180° to 0°")
}

func TestBrowserMovesTheSliderOnAPhone(t *testing.T) {
	a := newApp(t)
	b := a.openTab()
	b.do(chromedp.EmulateViewport(390, 800))
	b.visit("/random")
	b.until(`($("[name=layout]").value = "lattice", $("[name=towers]").value = 2000, true)`)
	b.click("#make")
	b.sees("#answer", "Find the optimum at every P/G")
	for _, path := range []string{"/jobs/1/curve.csv", "/jobs/1/curve.svg", "/jobs/1?piece=1", "/jobs/1/map.png?piece=1"} {
		a.get(path).is(http.StatusConflict, "curve=1")
	}

	b.click("#trace")
	b.sees("#stable", "stay optimal for P/G from")
	b.until(drawn)
	picture := func() string {
		address, err := b.eval(`$("#world image").getAttribute("href")`)
		must(t, err)
		return a.get(address).is(http.StatusOK).Body
	}
	own := picture()
	x, y := b.middle("#piece")
	b.do(chromedp.MouseClickXY(x+50, y))
	b.until(`location.search == "?piece=" + $("#piece").value && !!$("#piece-own")`)
	if picture() == own {
		t.Error("the picture is the same on another piece")
	}
	b.press("#piece", kb.End)
	b.sees("#reading", "0.000 quarter turns")
	last := picture()
	b.click("#show-before")
	b.until(`$("#show-before").ariaCurrent == "true"`)
	if picture() != last {
		t.Error("the last piece does not leave every tower alone")
	}
}
