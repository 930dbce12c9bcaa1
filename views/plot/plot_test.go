package plot

import (
	"regexp"
	"strings"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/views/link"
)

// tracedJob returns a job with many tied towers, in which order and alignment differ.
func tracedJob(t *testing.T) (model.Job, *solver.Curve) {
	in := generate.Field(300, 3, 1)
	curve, err := solver.Trace(t.Context(), in, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model.Job{ID: 1, Towers: len(in.Towers), Constants: in.Constants}, curve
}

func TestThePlotShowsOrderOrSaysThatItHasNone(t *testing.T) {
	t.Parallel()
	job, curve := tracedJob(t)
	for _, hasOrder := range []bool{true, false} {
		for i := range curve.Pieces {
			curve.Pieces[i].Order, curve.Pieces[i].Alignment, curve.Pieces[i].HasOrder = 1, 0, hasOrder
		}
		c := NewCurve(job, curve, link.Place{})
		var page, file strings.Builder
		if CurveSection(link.Place{}, c).Render(t.Context(), &page) != nil || CurveFile(job, c).Render(t.Context(), &file) != nil {
			t.Fatal("it did not render")
		}
		for _, text := range []string{page.String(), file.String()} {
			if strings.Contains(text, noOrder) == hasOrder || strings.Contains(text, ">order<") != hasOrder {
				t.Errorf("with order %v: got %s", hasOrder, text)
			}
		}
		if first := newPlot(c, 400, 300).series()[0]; (first.of(curve.Pieces[0]) == 1) != hasOrder {
			t.Errorf("with order %v, it plots the other as %s", hasOrder, first.name)
		}
	}
}

// Whatever the address asks for, the plot has the reader's piece in sight, labels
// that differ, and links that keep its range.
func TestEveryRangeOfThePlotCanBeRead(t *testing.T) {
	t.Parallel()
	job, curve := tracedJob(t)
	rng := generate.New(1)
	values := []float64{0, 1e-20, 1, 1.00000000000000022204, 2, 8.0 / 3, 3.7, 7, 1e20}
	for range 500 {
		from := rng.IntN(len(values) - 1)
		query := link.Range{From: values[from], To: values[from+1+rng.IntN(len(values)-from-1)]}
		place := link.Place{Plot: link.PlotPlace{Range: query}, Piece: 1 + rng.IntN(len(curve.Pieces))}
		c := NewCurve(job, curve, place).Following()
		if c.Shown.From.Float() > c.drawn.To || c.Shown.To.Float() < c.drawn.From {
			t.Fatalf("%v: %v is not within %v", query, c.Shown, c.drawn)
		}
		labels := make(map[string]bool)
		ticks := newPlot(c, 720, 450).ticks()
		for _, tick := range ticks {
			labels[rough(tick)] = true
		}
		if len(ticks) < 3 || len(labels) != len(ticks) {
			t.Fatalf("%v: %v has the labels %v", query, c.drawn, labels)
		}
		linked := c.atPiece(place, place.Piece)
		for name, value := range linked.Plot.Parameters() {
			if !regexp.MustCompile("^" + link.RatioPattern + "$").MatchString(value) {
				t.Fatalf("%v: a link has %s=%s, which the server would refuse", query, name, value)
			}
		}
		if again := NewCurve(job, curve, linked).Following(); again.drawn != c.drawn {
			t.Fatalf("%v: a link turns %v into %v", query, c.drawn, again.drawn)
		}
	}
}
