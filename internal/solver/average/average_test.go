package average

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// falling returns a curve whose order falls from 1 to 0 at a breakpoint.
func falling(towers int, at solver.Ratio) *solver.Curve {
	return &solver.Curve{Towers: towers, Pieces: []solver.Piece{
		{Start: solver.Ratio{G: 1}, QuarterTurns: int64(towers), Order: 1, HasOrder: true},
		{Start: at, HasOrder: true},
	}}
}

func tableOf(t *testing.T, curves ...*solver.Curve) Table {
	t.Helper()
	sums := NewSums()
	for _, curve := range curves {
		if err := sums.Add(curve, 1); err != nil {
			t.Fatal(err)
		}
	}
	return sums.Table()
}

func TestAtABreakpointTheLaterPieceCounts(t *testing.T) {
	t.Parallel()
	table := tableOf(t, falling(4, solver.Ratio{P: 29, G: 100}), falling(4, solver.Ratio{P: 1, G: 3}))
	for point, want := range map[int]Estimate{28: {1, 0}, 29: {0.5, 0.5}, 33: {0.5, 0.5}, 34: {0, 0}} {
		if line := table.Lines[0]; line.Order[point] != want || line.Turns[point] != want {
			t.Errorf("at %v: got %v and %v, want %v", table.Ratio(point), line.Order[point], line.Turns[point], want)
		}
	}
}

func TestTheGridIsTheFinestThatReachesEveryBreakpoint(t *testing.T) {
	t.Parallel()
	for at, want := range map[solver.Ratio][2]float64{
		{P: 1, G: 1000}: {0.01, 1}, {P: 8, G: 1}: {0.01, 8}, {P: 10, G: 1}: {0.01, 10},
		{P: 10001, G: 1000}: {0.1, 20}, {P: 3_999_998, G: 1}: {10_000, 4_000_000},
	} {
		table := tableOf(t, falling(1, at))
		last := table.Points - 1
		if got := [2]float64{table.Ratio(1), table.Ratio(last)}; got != want || table.Lines[0].Order[last].Mean != 0 {
			t.Errorf("for %v the step and the end are %v, want %v", at, got, want)
		}
	}
}

// The fields grow denser, so the grid is coarsened twice on the way.
func TestItAgreesWithAveragingAllCurvesAtOnce(t *testing.T) {
	t.Parallel()
	var curves []*solver.Curve
	bySize := make(map[int][]*solver.Curve)
	for seed, density := range []int{1, 1, 1, 1, 9, 9, 1, 1, 300, 300} {
		curve, err := solver.Trace(t.Context(), generate.Field([]int{12, 130}[seed%2], density, uint64(seed)), solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		curves, bySize[curve.Towers] = append(curves, curve), append(bySize[curve.Towers], curve)
	}
	table := tableOf(t, curves...)
	if table.Ratio(1) != 1 || len(table.Lines) != 2 || table.Lines[0].Towers != 12 {
		t.Fatalf("got %d lines with the step %v", len(table.Lines), table.Ratio(1))
	}
	for _, line := range table.Lines {
		for point := range table.Points {
			var orders, turns []float64
			for _, curve := range bySize[line.Towers] {
				piece := curve.Pieces[curve.PieceAt(1, int64(point))]
				orders, turns = append(orders, piece.Order), append(turns, float64(piece.QuarterTurns)/float64(line.Towers))
			}
			if !describes(line.Order[point], orders) || !describes(line.Turns[point], turns) {
				t.Fatalf("%d towers at %d: got %v of %v, and %v of %v", line.Towers, point, line.Order[point], orders, line.Turns[point], turns)
			}
		}
	}
}

func describes(e Estimate, values []float64) bool {
	var mean, squares float64
	n := float64(len(values))
	for _, v := range values {
		mean += v / n
	}
	for _, v := range values {
		squares += (v - mean) * (v - mean)
	}
	return math.Abs(e.Mean-mean) < 1e-12 && math.Abs(e.Error-math.Sqrt(squares/(n-1)/n)) < 1e-12
}

func TestAMissingOrderIsNotCountedAsZero(t *testing.T) {
	t.Parallel()
	at := solver.Ratio{P: 1, G: 1}
	old := falling(4, at)
	for i := range old.Pieces {
		old.Pieces[i].Order, old.Pieces[i].HasOrder = 0, false
	}
	lines := tableOf(t, falling(4, at), old, falling(9, at)).Lines
	if l := lines[0]; l.Order != nil || l.WithoutOrder != 1 || l.Samples != 2 || l.Turns[0].Mean != 1 {
		t.Errorf("with a curve that has no order: got %+v", l)
	}
	if alone := lines[1].Order[0]; alone.Mean != 1 || !math.IsNaN(alone.Error) {
		t.Errorf("one sample of another size: got %+v", alone)
	}
}

func TestMemoryDoesNotGrowWithTheSamples(t *testing.T) {
	sums, curve := NewSums(), falling(4, solver.Ratio{P: 1, G: 1})
	if allocations := testing.AllocsPerRun(100, func() { _ = sums.Add(curve, 1) }); allocations != 0 {
		t.Errorf("a sample takes %v allocations", allocations)
	}
	for towers := 1; towers <= MaxSizes+1; towers++ {
		if err := sums.Add(falling(towers, solver.Ratio{P: 1, G: 1}), 1); errors.Is(err, ErrTooManySizes) != (towers > MaxSizes) {
			t.Errorf("size number %d: got %v", towers, err)
		}
	}
}

func TestTheOrderOfTheCurvesChangesNoDigit(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(2, 8))
	curves := make([]*solver.Curve, 200)
	for i := range curves {
		curves[i] = falling(7, solver.Ratio{P: 1 + rng.Int64N(int64(1+i)), G: 7})
		curves[i].Pieces[0].Order, curves[i].Pieces[0].QuarterTurns = rng.Float64(), rng.Int64N(15)
	}
	want := tableOf(t, curves...)
	for range 5 {
		rng.Shuffle(len(curves), func(i, j int) { curves[i], curves[j] = curves[j], curves[i] })
		if !reflect.DeepEqual(tableOf(t, curves...), want) {
			t.Fatal("the average depends on the order")
		}
	}
}
