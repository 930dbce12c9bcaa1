package web

import (
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
)

// made posts a query to /api/jobs/random, and returns the jobs of the reply.
func (a *app) made(query string, status int) []harness.Job {
	a.t.Helper()
	var reply struct{ Jobs []harness.Job }
	must(a.t, json.Unmarshal([]byte(a.post("/api/jobs/random?"+query, "").is(status).Body), &reply))
	return reply.Jobs
}

func TestSamplesAreOneUploadWithAJobForEachSizeAndSeed(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	jobs := a.made("layout=square&towers=1089,16&samples=3&seed=5&p=21&wait=1m", http.StatusOK)
	if len(jobs) != 6 {
		t.Fatalf("got %d jobs", len(jobs))
	}
	for i, job := range jobs {
		recipe := generate.Recipe{Layout: generate.LayoutSquare, Towers: []int{16, 1089}[i/3], Seed: uint64(5 + i%3), P: 21}
		in, err := recipe.Instance()
		must(t, err)
		text, path := string(harness.Text(in)), fmt.Sprint("/jobs/", job.ID)
		asFile := a.solved("curve=1", text)[0]
		if job.Upload != 1 || job.Name != recipe.Series().Name() || job.Energy != asFile.Energy || a.get(path+"/instance.txt").Body != text {
			t.Errorf("got %+v for %+v", job, recipe)
		}
		if got, want := a.get(path+"/curve.csv").is(http.StatusOK).Body, a.get(fmt.Sprintf("/jobs/%d/curve.csv", asFile.ID)).Body; got != want {
			t.Errorf("job %d has the curve %q, want %q", job.ID, got, want)
		}
	}
	page := a.get("/jobs?upload=1").is(http.StatusOK, "Squares of 4² and 33² towers, seeds 5 to 7", "6 of 6 solved")
	if strings.Contains(page.Body, "without an answer") || strings.Contains(page.Body, "these tests catch") {
		t.Error("the samples are taken for tests")
	}
	a.get("/jobs").is(http.StatusOK, "6 random fields")
}

func TestSamplesPastALimitAreRefusedAtOnce(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	for query, want := range map[string]string{
		"samples=0":                             "samples must be from 1 to 10,000",
		"samples=10001&towers=1":                "samples must be from 1 to 10,000",
		"samples=5001&towers=1,2":               "10,002 fields in all (sizes times samples), but the limit is 10,000",
		"samples=26&towers=2000000":             "52,000,000 towers in all, but the limit is 50,000,000",
		"towers=1,2,3,4,5,6,7,8,9,10,11,12,13":  "13 sizes, but the limit is 12",
		"samples=2&seed=4294967295":             "seed would be over 4,294,967,295",
		"towers=16,1000&layout=square":          "such as 961 (31²) or 1024 (32²)",
		"towers=5,x":                            `towers \"x\"`,
		"towers=256,1,024":                      "put a space between sizes",
		"towers=10,2000&density=2000&samples=2": "a field of 2,000 towers forms more than 100,000 pairs, which is the limit; ask for fewer towers or a lower density",
		"towers=60000&layout=lattice":           `ask for fewer towers"`,
		"towers=256,+0,+100":                    `towers must be from 1 to 2,000,000, not 0"`,
		"towers=256,+3000000":                   `not 3,000,000"`,
	} {
		a.post("/api/jobs/random?"+query, "").is(http.StatusUnprocessableEntity, want)
	}
	a.get("/api/jobs").is(http.StatusOK, `"jobs":[]`)
}

func TestCommasPartSizesOrMarkThousands(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		layout, text string
		preferOne    bool
		want         []int
	}{
		{"", "100,000", false, []int{100_000}},
		{"", "100 000", false, []int{100_000}},
		{"", "100,200", false, []int{100, 200}},
		{"", "1,500", true, []int{1500}},
		{"", "256,1600", true, []int{256, 1600}},
		{"", "16,384, 1,024 256 256", false, []int{256, 1024, 16384}},
		{"square", "256,400", true, []int{256, 400}},
		{"square", "16,384", false, []int{16384}},
		{"contest", "", true, []int{50}},
	} {
		series, err := parseSeries(url.Values{"layout": {c.layout}, "towers": {c.text}}, c.preferOne)
		if err != nil || !slices.Equal(series.Sizes, c.want) {
			t.Errorf("%+v: got %v, %v", c, series.Sizes, err)
		}
	}
}

func TestTheFormSaysWhatItWillMake(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	for path, want := range map[string][]string{
		"/random":                        {"1 sample of 100,000 towers"},
		"/random?towers=1,500":           {"1 sample of 1,500 towers"},
		"/random?towers=1,500&samples=2": {"2 samples each of 1 and 500 towers"},
		"/random?towers=10+200":          {"1 sample of 10,200 towers"},
		"/random?towers=10,+200":         {"1 sample each of 10 and 200 towers"},
		"/?layout=square&curve=1":        {"1 sample of 256² towers", `value="1" checked`},
		"/?layout=ring":                  {`layout is "ring", but must be`, "<option selected>ring"},
	} {
		a.get(path).is(http.StatusOK, want...)
	}
}

func TestBrowserKeepsTheSizesThroughAnErrorAndANewLayout(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab("status of 422")
	b.visit("/?layout=square&samples=100")
	b.press("[name=towers]", "10, 20"+kb.Enter)
	b.sees(".problems", "a square has L × L")
	b.press("[name=layout]", "l")
	b.sees("#plan", "100 samples each of 10 and 20 towers")
	b.until(`!$(".problems")`)
}

func TestBrowserWithoutScriptsShowsWhatTheFormWillMake(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab()
	b.turnScriptsOff()
	b.visit("/random")
	b.press("[name=towers]", "10 200")
	b.click("#preview")
	b.sees("#plan", "1 sample of 10,200 towers")
}

func TestTheFormRemembersItsSettingsAndALinkCarriesThem(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	posted := a.post("/jobs/random", "layout=square&towers=16%2C+25&samples=2&seed=7&g=3").is(http.StatusSeeOther)
	cookie, _, _ := strings.Cut(posted.Header.Get("Set-Cookie"), ";")
	settings := []string{"selected>square", `name="towers" value="16, 25"`, `name="samples" value="2"`, `name="seed" value="7"`, `name="g" value="3"`}
	a.get("/random", "Cookie", cookie).is(http.StatusOK, settings...)

	recipeOn := func(path string) string {
		return html.UnescapeString(regexp.MustCompile(`id="recipe" href="([^"]*)"`).FindStringSubmatch(a.get(path).Body)[1])
	}
	a.get(recipeOn("/jobs?upload=1")).is(http.StatusOK, settings...)
	link := recipeOn("/jobs/4")
	a.get(link, "Cookie", cookie).is(http.StatusOK, `name="towers" value="25"`, `name="samples" value="1"`, `name="seed" value="8"`)
	again := a.follow(a.post("/jobs/random", strings.TrimPrefix(link, "/random?")))
	if a.get(again+"/instance.txt").Body != a.get("/jobs/4/instance.txt").Body {
		t.Error("the link gives other towers")
	}
}

func TestOnlyAnUploadedJobIsSaidToHaveAnUpload(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	if page := a.get(a.follow(a.post("/jobs/random", "layout=contest&towers="))).is(http.StatusOK, "Contest field of 50 towers"); strings.Contains(page.Body, "Upload") {
		t.Error("a random field is called an upload")
	}
	a.made("towers=5&samples=2", http.StatusAccepted)
	a.get("/jobs/2").is(http.StatusOK, `<a href="/jobs?upload=2">Random fields</a>`)
	a.post("/api/jobs", string(harness.Zip("a.in", sample, "b.in", sample))).is(http.StatusAccepted)
	a.get("/jobs/4").is(http.StatusOK, `<a href="/jobs?upload=3">Upload 3</a>`)
}

func TestARecipesLinkAsksForACurveIfItsFieldsDid(t *testing.T) {
	t.Parallel()
	for query, want := range map[string]bool{
		"towers=2000": false, "towers=2000&curve=1": true,
		"towers=100,+2000": false, "towers=100,+2000&curve=1": true,
	} {
		a := newIdleApp(t, Config{})
		page := a.get(a.post("/jobs/random", query).is(http.StatusSeeOther).Header.Get("Location"))
		link := regexp.MustCompile(`id="recipe" href="([^"]*)"`).FindStringSubmatch(page.Body)[1]
		if got := strings.Contains(a.get(html.UnescapeString(link)).Body, `name="curve" value="1" checked`); got != want {
			t.Errorf("%s has the link %s", query, link)
		}
	}
}
