package web

import (
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"energygen/views/fieldmap/scene"
	"energygen/views/link"
)

// lattice makes job 1, which has a curve of many pieces and is drawn as a picture.
func (a *app) lattice() {
	a.follow(a.post("/jobs/random", "layout=lattice&towers=900&seed=3&g=10&p=17"))
}

func TestATypedRatioShowsWhatAJobWithItWould(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.lattice()
	instance, interval := a.get("/jobs/1/instance.txt").Body, regexp.MustCompile(`Optimal for [^<]*`)
	for at, constants := range map[string]string{
		"2.5": "g=2&p=5", "8/3": "g=3&p=8", "+8+/+3+": "g=3&p=8", "2.6666666666666665": "g=3&p=8", "2.666": "g=1000&p=2666",
		"0": "g=1000000&p=1", ".5": "g=2&p=1", "1.7": "g=10&p=17", "99999999999": "g=1&p=1000000",
	} {
		job := a.solved(constants, instance)[0]
		want := interval.FindString(a.get(link.Job(job.ID)).Body)
		if got := interval.FindString(a.get("/jobs/1?piece=2&at=" + at).is(http.StatusOK).Body); got != want || want == "" {
			t.Errorf("at %s: got %q, want %q", at, got, want)
		}
	}
	for _, query := range []string{"at=-1", "at=1/0", "at=NaN", "at=2,5", "at=1e9"} {
		a.get("/jobs/1?"+query).is(http.StatusBadRequest, "a fraction such as 8/3")
	}
	for _, query := range []string{"from=1", "from=2&to=2"} {
		a.get("/jobs/1/curve.svg?"+query).is(http.StatusBadRequest, "both from and to")
	}
}

func TestDownloadedPlotsAndMapsSayWhatTheyShow(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.lattice()
	const title = "Lattice of 900 towers, seed 3"
	for path, texts := range map[string][]string{
		"curve.svg":              {"G = 10 and P = 17", "this job: 1.7", ">order<", ">quarter turns per tower<"},
		"curve.svg?from=2&to=3":  {"for P/G from 2 to 3", "← this job: 1.7"},
		"map.svg":                {"Optimal orientations at P/G = 1.7", ">270°<"},
		"map.svg?show=before":    {"Initial orientations"},
		"map.svg?tower=7":        {"the range R around tower 7"},
		"map.svg?at=99":          {"Optimal orientations for P/G from 8 upward"},
		"map.svg?x=5&y=5&span=4": {"of 900 towers in view", "y from 3 to 7", ">pair yields +2G<", ">turned<"},
	} {
		file := a.get("/jobs/1/"+path).is(http.StatusOK, append(texts, title)...)
		must(t, xml.Unmarshal([]byte(file.Body), new(struct{})))
	}

	picture := func(query string) *image.Paletted {
		decoded, err := png.Decode(strings.NewReader(a.get("/jobs/1/map.png?" + query).is(http.StatusOK).Body))
		must(t, err)
		return decoded.(*image.Paletted)
	}
	bare, captioned := picture("w=760&h=600"), picture("w=760&h=600&caption=1")
	if bare.Rect.Dx()*600 != bare.Rect.Dy()*760 || !strings.HasPrefix(string(captioned.Pix), string(bare.Pix)) {
		t.Fatalf("the caption has changed the map, of %v", bare.Rect)
	}
	under := func(p *image.Paletted) string { return string(p.Pix[len(bare.Pix):]) }
	for _, colour := range []color.Color{scene.Colours[0], scene.Colours[1], scene.Colours[2], scene.Colours[3], color.Black} {
		if strings.Count(under(captioned), string(rune(captioned.Palette.Index(colour)))) < 500 {
			t.Errorf("there is next to nothing in %v under the map", colour)
		}
	}
	if under(picture("")) != under(captioned) || under(picture("at=99")) == under(captioned) {
		t.Error("a picture of no given size lacks its caption, or the caption is the same at another P/G")
	}
	a.get("/jobs/1").is(http.StatusOK, "&caption=1")
}

func TestEveryDrawingIsXMLWhateverItsName(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("curve=1&name="+url.QueryEscape("odd\uffff\ufffe<&"), pack("odd\uffff1.in", sample, "odd\ufffe2.in", sample))
	a.get("/api/uploads/1?wait=1m").is(http.StatusOK)
	const name = "odd\ufffd"
	for path, text := range map[string]string{"/jobs/1/curve.svg": name, "/jobs/2/map.svg": name, "/uploads/1/average.svg": name, "/jobs/1/cuts.svg": "= 35"} {
		if err := xml.Unmarshal([]byte(a.get(path).is(http.StatusOK, text).Body), new(struct{})); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestBrowserGoesToATypedOrClickedRatio(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.lattice()
	const drawnRange = `$("#plot").ariaLabel.match(/from (\S+) to (\S+)\. /).slice(1).map(Number)`
	for _, scripts := range []bool{true, false} {
		b := a.openTab()
		if !scripts {
			b.turnScriptsOff()
		}
		b.visit("/jobs/1")
		b.until(`window.samePage = true`)
		b.press("#at", "8/3"+kb.Enter)
		b.sees("#interval", "from 8/3")
		b.until(`(([from, to]) => from > 1 && to < 4)(` + drawnRange + `) && location.search.includes("at=8")`)
		zoomed, err := b.eval(drawnRange)
		must(t, err)

		b.do(chromedp.MouseClickXY(b.middle(`#targets a[href*="at=3.2&"]`)))
		b.until(`document.readyState == "complete" && $("#at").value == "3.2" && ` + drawnRange + ` == "` + zoomed + `"`)
		b.click("#piece-lower")
		b.until(`document.readyState == "complete" && $("#at").value == "" && ` + drawnRange + ` == "` + zoomed + `"`)
		b.until(`location.search.includes("from=") && !!window.samePage == ` + strconv.FormatBool(scripts))
		shown, err := b.eval(`$("#interval").textContent`)
		must(t, err)

		b.do(chromedp.Reload())
		b.until(drawnRange + ` == "` + zoomed + `"`)
		b.click("#plot-all")
		b.until(drawnRange + `[0] == 0 && !location.search.includes("from=")`)
		b.sees("#interval", shown)
	}
}
