package views

import (
	"net/url"
	"strings"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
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
		c := NewCurve(job, curve, Place{})
		var page, file strings.Builder
		if curveSection(Place{}, c).Render(t.Context(), &page) != nil || Plot(job, c).Render(t.Context(), &file) != nil {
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
	values := []string{"0", "0.00000000000000000001", "1", "1.00000000000000022204", "2", "8/3", "3.7", "7", "99999999999999999999"}
	for range 500 {
		from := rng.IntN(len(values) - 1)
		query := url.Values{"from": {values[from]}, "to": {values[from+1+rng.IntN(len(values)-from-1)]}}
		place, err := ParsePlace(job.ID, query)
		if err != nil {
			t.Fatal(err)
		}
		place.Piece = 1 + rng.IntN(len(curve.Pieces))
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
		link, err := ParsePlace(job.ID, queryOf(c.atPiece(place, place.Piece).parameters()))
		if again := NewCurve(job, curve, link).Following(); err != nil || again.drawn != c.drawn {
			t.Fatalf("%v: a link turns %v into %v, %v", query, c.drawn, again.drawn, err)
		}
	}
}
