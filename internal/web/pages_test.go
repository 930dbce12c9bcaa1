package web

import (
	"fmt"
	"image/png"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

var sample = samples[0]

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

func TestDownloads(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	path := a.follow(a.postParts("/jobs", "@t.csv", "o;y;x\r\n0;0;0\r\n90;1;1\r\n0;2;2\r\n", "r", "2", "g", "5", "p", "10", "name", "Été 2"))
	if got, want := a.get(path+"/instance.txt").is(http.StatusOK).Body, "3 2 5 10\n0 0 0\n1 1 90\n2 2 0\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	result := a.get(path + "/result.csv").is(http.StatusOK)
	want := "tower,x,y,initial,optimal,rotation,passive_energy,interaction_energy,also_optimal\n" +
		"1,0,0,0,0,0,10,5,\n2,1,1,90,0,-90,0,10,\n3,2,2,0,0,0,10,5,\n"
	if result.Body != want {
		t.Errorf("got %q, want %q", result.Body, want)
	}
	if got := result.Header.Get("Content-Disposition"); got != "attachment; filename=Ete-2-result.csv; filename*=utf-8''%C3%89t%C3%A9-2-result.csv" {
		t.Errorf("got %q", got)
	}
	a.get(path+"/map.svg").is(http.StatusOK, `<svg xmlns="http://www.w3.org/2000/svg"`, "Tower 2 turns from 90° to 0°")
}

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

func TestTestSet(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	sent := a.postParts("/jobs", "@t/1.in", sample, "@t/1.ans", "35", "@t/2.in", sample, "@t/2.out", "36",
		"@t/3.in", "1 1 1 1\n0 0 1", "@t/4.in", "1 1001 1 1 0 0 0", "@t/sol.cpp", "")
	path := sent.is(http.StatusSeeOther).Header.Get("Location")
	a.get(path).is(http.StatusOK, "1 of 4 finished", "<progress")
	a.work()
	a.queue.Wait(t.Context(), 1, 4)
	a.get(path).is(http.StatusOK, "1 of 2 match", "the optimum is 35, but the expected answer is 36", "1 failed", "t/sol.cpp",
		`line 2: orientation "1"`, "R is 1,001 (contest: 1,000)")
	if rows := a.get("/jobs.csv?upload=1&verdict=mismatch").is(http.StatusOK, "2,1,t/2.in,done,3,10,10,15,1,35,25,2,36,mismatch,,1,"); strings.Count(rows.Body, "\n") != 2 {
		t.Errorf("got %q", rows.Body)
	}
	a.get("/jobs/3").is(http.StatusOK, "This job failed", "submit it again")
	a.get("/jobs/3/instance.txt").is(http.StatusConflict, "could not be read")
	a.post("/api/jobs/3/retry", "").is(http.StatusConflict, "could not be read")
}

func TestJobPageInEachState(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	for range 3 {
		a.post("/api/jobs", sample).is(http.StatusAccepted)
	}
	a.get("/jobs/3").is(http.StatusOK, "Number 3 in the queue", `http-equiv="refresh"`, "/jobs/3/cancel")
	a.get("/jobs/3/result.csv").is(http.StatusConflict, "job 3 is queued")
	_, _, err := a.store.Claim(t.Context(), store.Batch{Jobs: 1})
	must(t, err)
	a.get("/jobs/1").is(http.StatusOK, "sorting towers", "<progress", "/jobs/1/cancel")
	must(t, a.store.Finish(t.Context(), []store.Result{{ID: 1, Error: "out of luck"}}))
	a.get("/jobs/1").is(http.StatusOK, "out of luck", "/jobs/1/retry")

	a.post("/jobs/2/cancel", "").is(http.StatusSeeOther)
	a.get("/jobs/2").is(http.StatusOK, "was cancelled", "/jobs/2/retry")
	a.work()
	a.get(a.follow(a.post("/jobs/2/retry", ""))).is(http.StatusOK, "Proved optimal")
	a.get(a.follow(a.post("/jobs/2/cancel", ""))).is(http.StatusOK, "Proved optimal") // too late, and no harm done
	a.post("/jobs/2/delete", "").is(http.StatusSeeOther)
	a.get("/jobs/2").is(http.StatusNotFound, "there is no job 2", "base.css")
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

func TestAWrongAnswerIsCalledYoursAndExplained(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const edge = "2 5 1 1  0 0 0  3 4 0" // exactly R apart
	for _, c := range []struct{ instance, answer, want, not string }{
		{edge, "4", "Your answer, 4, matches.", "mistake"},
		{edge, "2", "Towers exactly R apart are left out.", "No mistake"},
		{edge, "2", "With a single number, that may be chance.", "No mistake"},
		{edge, "-7", "Your answer, −7, is too low: these orientations give 4.", "may be chance"},
		{edge, "12345", "Your answer, 12,345, is too high: no orientations give more than 4.", "may be chance"},
		{"2 5000 1 1  0 0 0  3000 4000 0", "2", "is too low", "mistake"}, // past the contest's limits
	} {
		page := a.get(a.follow(a.postParts("/jobs", "@a.in", c.instance, "@a.ans", c.answer))).is(http.StatusOK, c.want)
		if strings.Contains(page.Body, c.not) {
			t.Errorf("the page of %q with the answer %s says %q", c.instance, c.answer, c.not)
		}
	}
}

func TestAnAnswerAndAnOutputAreToldApart(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.get(a.follow(a.postParts("/jobs", "text", sample, "expected", "-36"))).is(http.StatusOK, "Your answer, −36, is too low")
	a.postParts("/jobs", "text", sample, "expected", "lots").is(http.StatusUnprocessableEntity, `value="lots"`)
	a.get(a.follow(a.postParts("/jobs", "@a.in", sample, "@a.ans", "35", "@a.out", "36"))).
		is(http.StatusOK, "The expected answer, 35, matches.", "Your program's output, 36, is too high")
	a.postParts("/api/jobs?wait=1m", "@a.in", sample, "@a.ans", "35", "@a.out", "").is(http.StatusOK)
	a.get("/jobs/3").is(http.StatusOK, "Your program's output is not one integer.")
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

func TestAPictureReservesMemoryForItsOwnSize(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{}, func(s *Server) { s.limits.towers.patience = time.Millisecond })
	a.work()
	a.solved("", sample)
	must(t, a.limits.towers.large.Acquire(t.Context(), largeTowersBudget))
	a.get("/jobs/1/map.png?w=200&h=200").is(http.StatusOK, "PNG")
	a.get("/jobs/1/map.png?w=356&h=356").is(http.StatusOK, "PNG") // a phone's
	a.get("/jobs/1/map.png?w=1600&h=1600").is(http.StatusTooManyRequests)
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
