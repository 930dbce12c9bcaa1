package web

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"energygen/internal/judge/mistakes"
)

func (r surveyRecord) holes() (names []string) {
	for _, m := range r.Mistakes {
		if m.CaughtBy == 0 {
			names = append(names, m.Name)
		}
	}
	return append(names, r.UnreachedLimits...)
}

func TestMoreTestsCloseEveryHoleOfAWeakSet(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	weak := []string{"1.in", sample, "2.in", "1 1 1 1\n0 0 0\n"}
	a.solved("", pack(weak...))
	if holes := a.survey(1).holes(); !slices.Contains(holes, "no-reverse-arcs") || !slices.Contains(holes, "n-max") || slices.Contains(holes, "n-min") {
		t.Errorf("the holes are %q", holes)
	}
	a.get("/jobs?upload=1").is(http.StatusOK, "The flow has no reverse arcs", ">N = 50<", "not every mistake", "/uploads/1/more-tests.zip", `href="/practice.zip"`)

	jobs := a.solved("", pack(append(weak, a.get("/uploads/1/more-tests.zip").unpack()...)...))
	for _, job := range jobs {
		if ours := !slices.Contains(weak, job.Name); ours && job.Verdict != "match" {
			t.Errorf("got %+v", job)
		}
	}
	if holes := a.survey(2).holes(); holes != nil {
		t.Errorf("%q are still open", holes)
	}
	if page := a.get("/jobs?upload=2").is(http.StatusOK, "not every mistake"); strings.Contains(page.Body, "more-tests.zip") {
		t.Error("a set with no hole is offered more tests")
	}
	if files := a.get("/uploads/2/more-tests.zip").unpack(); len(files) != 2 || files[0] != "README.txt" {
		t.Errorf("a set with no hole gets %q", files)
	}
	a.get("/uploads/3/more-tests.zip").is(http.StatusNotFound)
}

func TestAMistakeThatFewTestsCatchLinksToThem(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	first := a.get("/mistakes/" + mistakes.All[0].Name + "/test.zip").unpack()
	a.solved("", pack("alone.in", "1 1 1 1 0 0 0", "rim.in", first[1]))
	_, catches, _ := strings.Cut(a.get("/jobs?upload=1").Body, mistakes.All[0].Title)
	if row, _, _ := strings.Cut(catches, "</tr>"); !strings.Contains(row, `<a href="/jobs/2">rim.in</a>`) || strings.Contains(row, "alone") {
		t.Errorf("the mistake's row is %q", row)
	}
	a.get("/mistakes/none/test.zip").is(http.StatusNotFound)
}

func TestAnInvalidTestCatchesNothing(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	const rim = "2 5 1 1\n0 0 0\n3 4 0" // with a line end, it catches the first mistake and reaches G = 1
	for i, end := range []string{"\n", " \n"} {
		a.solved("", pack("1.in", sample, "2.in", rim+end))
		holes := a.survey(int64(i + 1)).holes()
		if valid := i == 0; slices.Contains(holes, mistakes.All[0].Name) == valid || slices.Contains(holes, "g-min") == valid {
			t.Errorf("with %q the holes are %q", end, holes)
		}
	}
}
