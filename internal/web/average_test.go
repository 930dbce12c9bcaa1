package web

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"energygen/internal/harness"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/average"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

// rows returns a CSV without its header.
func (r reply) rows() [][]string {
	r.t.Helper()
	rows, err := csv.NewReader(strings.NewReader(r.is(http.StatusOK).Body)).ReadAll()
	must(r.t, err)
	return rows[1:]
}

// orderAt reads the rows of a curve's CSV as a user would, in exact fractions.
func orderAt(curve [][]string, ratio string) (order float64) {
	at, _ := new(big.Rat).SetString(ratio)
	for _, piece := range curve {
		if start, _ := new(big.Rat).SetString(piece[0] + "/" + piece[1]); start.Cmp(at) <= 0 {
			order, _ = strconv.ParseFloat(piece[6], 64)
		}
	}
	return order
}

func TestTheAverageIsThatOfTheJobsOwnCurves(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	curves := make(map[string][][][]string)
	for _, job := range a.made("layout=square&towers=9,25&samples=2&wait=1m", http.StatusOK) {
		towers := strconv.Itoa(job.Towers)
		curves[towers] = append(curves[towers], a.get(fmt.Sprintf("/jobs/%d/curve.csv", job.ID)).rows())
	}
	rows := a.get("/uploads/1/average.csv").is(http.StatusOK,
		"towers,p_over_g,samples,order,order_error,quarter_turns_per_tower,quarter_turns_per_tower_error,r\n9,0,2,", "\n25,0.07,2,").rows()
	for _, row := range rows {
		first, second := orderAt(curves[row[0]][0], row[1]), orderAt(curves[row[0]][1], row[1])
		for column, want := range map[int]float64{2: 2, 3: (first + second) / 2, 4: math.Abs(first-second) / 2} {
			if got, err := strconv.ParseFloat(row[column], 64); err != nil || math.Abs(got-want) > 2e-6 {
				t.Fatalf("%q: column %d should be %v", row, column, want)
			}
		}
	}
	if last := rows[len(rows)-1]; len(rows) < 200 || last[5] != "0" {
		t.Errorf("%d rows end with %q", len(rows), last)
	}
	plot := a.get("/uploads/1/average.svg").is(http.StatusOK,
		"Squares of 3² and 5² towers, seeds 1 to 2", "one standard error", "9 towers (2 samples)", "25 towers (2 samples)", ">P/G<")
	must(t, xml.Unmarshal([]byte(plot.Body), new(struct{})))
	a.get("/jobs?upload=1").is(http.StatusOK, "random-field Ising model", "J\u00a0=\u00a0G")
}

// fieldsZip returns a zip of random fields with those numbers of towers.
func fieldsZip(sizes ...int) string {
	var files []string
	for i, towers := range sizes {
		files = append(files, fmt.Sprintf("%d.in", i), string(harness.Text(generate.Field(towers, 2, uint64(i)))))
	}
	return string(harness.Zip(files...))
}

func TestFilesAreSamplesUnlessTheyLookLikeTests(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for _, c := range []struct {
		query   string
		sizes   []int
		samples bool
	}{
		{"", []int{60, 60, 70}, true},
		{"curve=1", []int{1001, 1001}, true},
		{"", []int{20, 20}, false},
		{"", []int{20, 20, 20, 60, 60}, false},
	} {
		upload := a.solved(c.query, fieldsZip(c.sizes...))[0].Upload
		a.get(fmt.Sprintf("/uploads/%d/average.csv", upload)).is(http.StatusOK, fmt.Sprintf("\n%d,0,", c.sizes[0]))
		page := a.get(fmt.Sprint("/jobs?upload=", upload)).is(http.StatusOK).Body
		if strings.Contains(page, "<polyline") != c.samples || strings.Contains(page, "without an answer") == c.samples {
			t.Errorf("%+v: the page is of the other kind", c)
		}
		a.get(fmt.Sprint("/jobs?view=average&upload=", upload)).is(http.StatusOK, "average.svg")
	}
	rows := a.get("/uploads/1/average.csv").rows()
	if alone := rows[len(rows)-1]; alone[2] != "1" || alone[3] == "" || alone[4] != "" {
		t.Errorf("one sample has a mean and no error, but got %q", alone)
	}
}

func TestAnAverageSaysWhatItLacks(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	a.made("towers=5&samples=3", http.StatusAccepted)
	a.get("/uploads/1/average.svg").is(http.StatusOK, "The average has 0 of the 3 fields.")

	// Two of the three end as an earlier release stored them.
	tasks, _, err := a.store.Claim(t.Context(), store.Batch{Lane: a.job(1).Lane, Jobs: 2, Towers: 100})
	must(t, err)
	for _, task := range tasks {
		curve := &solver.Curve{Towers: 5, Pieces: []solver.Piece{{Start: solver.Ratio{G: 1}, QuarterTurns: 4}}}
		must(t, a.store.Finish(t.Context(), []store.Result{{ID: task.ID, Solution: &solver.Solution{Towers: make([]solver.Outcome, 5)}, Curve: curve}}))
	}
	a.get("/uploads/1/average.csv").is(http.StatusOK, "\n5,0,2,,,0.8,0,1000\n")
	for _, path := range []string{"/uploads/1/average.svg", "/jobs?upload=1"} {
		if got := a.get(path).is(http.StatusOK, "2 of the 3 fields", "2 curves without order"); strings.Contains(got.Body, "<polyline") {
			t.Errorf("%s draws a line", path)
		}
	}

	a.post("/api/jobs", fieldsZip(5, 1001)).is(http.StatusAccepted)
	a.get("/uploads/2/average.csv").is(http.StatusConflict, "has 1 curve", "curve=1")
}

func (a *app) job(id int64) model.Job {
	job, err := a.store.Job(a.t.Context(), id)
	must(a.t, err)
	return job
}

func TestFieldsOfTooManySizesHaveNoAverage(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	var sizes []int
	for towers := range average.MaxSizes + 1 {
		sizes = append(sizes, 1+towers)
	}
	a.solved("", fieldsZip(sizes...))
	a.get("/uploads/1/average.csv").is(http.StatusConflict, "over 100 different numbers of towers")
	a.get("/jobs?upload=1").is(http.StatusOK)
}

func TestFieldsWithAnotherRAreAnotherLine(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const near, far = "2 5 1 1\n0 0 0\n3 4 90\n", "2 4 1 1\n0 0 0\n3 4 90\n"
	a.solved("", pack("1.in", near, "2.in", far, "3.in", near))
	a.get("/uploads/1/average.csv").is(http.StatusOK, "\n2,0,1,0.707107,,0,,4\n", "\n2,0,2,0.707107,0,0.5,0,5\n")
	a.get("/uploads/1/average.svg").is(http.StatusOK, "2 towers, R = 4 (1 sample)", "2 towers, R = 5 (2 samples)")
}

func TestACaptionNamesNoDeletedSeed(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.made("layout=square&towers=9&samples=3&wait=1m", http.StatusOK)
	a.get("/uploads/1/average.svg").is(http.StatusOK, "seeds 1 to 3")
	a.post("/jobs/3/delete", "").is(http.StatusSeeOther)
	for _, path := range []string{"/uploads/1/average.svg", "/jobs?upload=1"} {
		a.get(path).is(http.StatusOK, "Squares of 3² towers<").lacks("seeds 1 to 3")
	}
}

func TestLargeFieldsAreInvalidOnlyIfYouAsk(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", fieldsZip(1600, 1600, 60))
	for _, path := range []string{"/jobs", "/jobs?upload=1", "/jobs?upload=1&view=jobs", "/jobs/1"} {
		a.get(path).is(http.StatusOK).lacks("invalid test", "not a valid test")
	}
	a.get("/jobs?upload=1").is(http.StatusOK, "The average has 1 of the 3 fields.", "It lacks 2 without a curve", "1.in</a> has no curve", "Solve all again, with curves")
	a.get("/jobs?upload=1&view=tests").is(http.StatusOK, "3 invalid tests", "What these tests catch").lacks("Average over")
	a.get("/jobs?upload=1&view=all").is(http.StatusBadRequest, "must be jobs, tests or average")
}

func TestBrowserLargeFieldsReachTheirAverage(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	b := a.openTab()
	for _, tickCurve := range []bool{true, false} {
		b.visit("/")
		b.chooseFile("fields.zip", fieldsZip(1600, 1600, 1600))
		if tickCurve {
			b.until(`($("#curve").closest("details") ?? {}).open = true`)
			b.click("#curve")
		}
		b.click("#solve")
		if !tickCurve {
			b.sees(".tally", "3 of 3 solved")
			b.sees("#left-out", "0.in has no curve")
			b.click("#with-curves")
		}
		b.sees("#average", "1,600 towers (3 samples)")
	}
	b.click("#view-tests")
	b.sees(".tally", "3 invalid tests")
}
