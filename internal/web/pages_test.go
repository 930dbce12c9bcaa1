package web

import (
	"image/png"
	"net/http"
	"strings"
	"testing"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
	"energygen/views/lesson"
)

var sample = samples[0]

func TestABadInstanceComesBackFilledIn(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const text = "\n2 5 5 5\n0 0 0\n1 <b> 45"
	a.postParts("/jobs", "text", text, "name", "mine", "g", "7").is(http.StatusUnprocessableEntity,
		">\n"+text+"</textarea>", `value="mine"`, `value="7"`, `line 4: y "<b>" is not a number`, `line 4: orientation "45"`)
	a.postParts("/jobs", "@a.pdf", "%PDF").is(http.StatusUnprocessableEntity, "a.pdf: this is a PDF", "Choose your files again")
	a.postParts("/jobs", "text", sample, "r", "ten").is(http.StatusUnprocessableEntity, `R "ten" is not a number`)
	a.postParts("/jobs", "text", " ").is(http.StatusUnprocessableEntity, "the input is empty")
	a.postParts("/jobs", "@a.zip", string(harness.Zip("a.cpp", ""))).is(http.StatusUnprocessableEntity, "no list of towers", "skipped a.cpp")
	a.get("/jobs").is(http.StatusOK, "No jobs yet")
}

func TestSolveAgainAndRandomField(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("name=first", sample)
	a.get(a.follow(a.post("/jobs/1/again", "r=&g=100&p=1"))).is(http.StatusOK, "first with R=10 G=100 P=1", `class="optimum">201<`)
	a.post("/jobs/1/again", "r=0").is(http.StatusUnprocessableEntity, "R is 0", `value="0"`)

	field := a.follow(a.post("/jobs/random", "towers=40&density=3&seed=9"))
	if got := a.get(field + "/instance.txt").Body; got != string(harness.Text(generate.Field(40, 3, 9))) {
		t.Errorf("got %q", got)
	}
	a.post("/jobs/random", "towers=0&density=x&seed=1").is(http.StatusUnprocessableEntity, "towers must be from 1 to 2,000,000", `density "x"`)
}

func TestAnInstanceWithoutPairsSaysWhy(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for instance, want := range map[string][]string{
		"4 1 5 5  0 0 0  0 1 0  1 0 0  1 1 0":                     {"Towers 1 and 2 are within R, but in one row or column", "R = 2 to pair towers 1 and 4"},
		"3 4 5 5  0 0 0  50 50 0  53 54 0":                        {"R = 5 to pair towers 2 and 3"},
		"3 9 5 5  0 0 0  0 1 0  0 2 0":                            {"no R would pair any"},
		"2 1 1 1  -400000000 -300000000 0  400000000 300000000 0": {"R = 1,000,000,000 to pair"},
	} {
		a.get(a.follow(a.postParts("/jobs", "text", instance))).is(http.StatusOK, want...)
	}
	for _, instance := range []string{sample, "1 1 1 1  0 0 0"} {
		if strings.Contains(a.get(a.follow(a.postParts("/jobs", "text", instance))).Body, "No two towers") {
			t.Errorf("%q is said to lack pairs", instance)
		}
	}
}

func TestPagesOfALargeJobStaySmall(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", string(harness.Text(generate.Field(20_000, 8, 1))))
	a.solved("", string(harness.Text(generate.Field(250, 16, 1))))  // the most discs
	a.solved("", string(harness.Text(generate.Field(250, 999, 1)))) // too many lines
	for path, want := range map[string]string{
		"/jobs/1":                     "coloured by orientation",
		"/jobs/1?tower=19999":         "Page 400 of 400",
		"/jobs/1?x=0&y=0&span=5000":   "<title>Tower ",
		"/jobs/1?turned=1&page=99999": "Previous",
		"/jobs/2?tower=1":             `class="plus"`,
		"/jobs/3?tower=1":             "The pairs are too many to draw",
	} {
		if page := a.get(path).is(http.StatusOK, want); len(page.Body) >= 300_000 {
			t.Errorf("%s is %d bytes", path, len(page.Body))
		}
	}
	if page := a.get("/jobs/1?turned=1"); strings.Contains(page.Body, `"turn">none`) {
		t.Error("a tower that does not turn is listed")
	}
	before, after := a.get("/jobs/1/map.png?show=before&w=300&h=200").Body, a.get("/jobs/1/map.png?w=300&h=200").Body
	if picture, err := png.DecodeConfig(strings.NewReader(after)); err != nil || 2*picture.Width != 3*picture.Height || before == after {
		t.Errorf("got %+v, %v", picture, err)
	}
}

func TestATurnIsExplainedByItsGroup(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", string(harness.Text(lesson.Example)))
	a.solved("", "4 2 10 1  0 0 0  1 1 90  50 50 0  51 51 180")
	a.solved("p=1", string(harness.Text(generate.Field(100, 30, 1))))
	const account = "gives up 20 of passive energy and wins 32 from its pairs: a gain of 12. That is the job's whole gain."
	for path, want := range map[string]struct {
		shaded int
		texts  []string
	}{
		"/jobs/1?tower=3":         {3, []string{"with towers 5 and 6.", account, "the total would fall by 1."}},
		"/jobs/1?tower=6":         {3, []string{"with towers 3 and 5.", account, "the group of tower 6"}},
		"/jobs/1?tower=2":         {0, []string{"It is left alone"}},
		"/jobs/2?tower=2":         {0, []string{"none of its partners does", "a gain of 19. Other towers gain the rest of the job's 57."}},
		"/jobs/3?tower=1&fit=all": {71, []string{"in a group of 71 towers."}},
	} {
		page := a.get(path).is(http.StatusOK, want.texts...)
		drawing, _, _ := strings.Cut(page.Body, `id="overlay"`)
		if got := strings.Count(drawing, `class="shade"`); got != want.shaded {
			t.Errorf("%s shades %d towers, want %d", path, got, want.shaded)
		}
	}
}

func TestTheFilterOfTurnedTowersCanBeTurnedOff(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", sample)
	for query, want := range map[string]int{"": 3, "turned=0": 3, "turned=false": 3, "turned=1": 1} {
		if got := strings.Count(a.get("/jobs/1?"+query).is(http.StatusOK).Body, `<tr id="tower-`); got != want {
			t.Errorf("%q lists %d towers, want %d", query, got, want)
		}
	}
}

func TestBadAddresses(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", sample)
	for status, paths := range map[int][]string{
		http.StatusNotFound:   {"/nowhere", "/jobs/x", "/jobs/2", "/jobs?upload=2", "/jobs/1?tower=4", "/static/none.js"},
		http.StatusBadRequest: {"/jobs?state=x", "/jobs.csv?before=-1", "/jobs/1?page=0", "/jobs/1/map.svg?x=NaN&y=0&span=1"},
		http.StatusOK:         {"/jobs/1?x=1e300&y=-1e300&span=0", "/jobs/1/map.png?w=99999999999&h=1", "/jobs/1?tower=3&x=0&y=0&span=1"},
	} {
		for _, path := range paths {
			a.get(path).is(status)
		}
	}
}
