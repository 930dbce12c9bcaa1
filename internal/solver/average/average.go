// Package average averages curves over samples, for each number of towers.
//
// Every curve has breakpoints of its own, so the curves are read on one grid of
// values of P/G. Sums keeps a running mean and variance at each point of the grid,
// and no curve. Its memory therefore does not grow with the number of samples.
//
// The grid's step is 0.01, 0.1, 1 or a higher power of ten: the finest with which
// 1,000 steps reach the last breakpoint of every curve. So each point is an exact
// decimal, and is compared with a breakpoint in integers.
package average

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"energygen/internal/solver"
)

const (
	steps = 1000
	// MaxSizes is the most numbers of towers that one average can have.
	MaxSizes = 100
	// MaxBytes is the memory that Sums takes with that many.
	MaxBytes      = MaxSizes * (steps + 1) * bytesPerPoint
	bytesPerPoint = 32
)

// ErrTooManySizes means that the curves have more than MaxSizes numbers of towers.
var ErrTooManySizes = fmt.Errorf("the fields have over %d different numbers of towers; an average needs many samples of a few sizes", MaxSizes)

// Sums adds curves up. It is not safe for concurrent use.
type Sums struct {
	step  int64   // in hundredths
	reach float64 // the highest breakpoint so far
	sizes map[int]*size
}

// A size is the sums of the curves with one number of towers.
type size struct {
	samples, withoutOrder int
	order, turns          [steps + 1]moments
}

// moments are the mean of some values, and the sum of their squared deviations
// from it. add is Welford's method, which loses no digits when the values are close.
type moments struct{ mean, squares float64 }

func (m *moments) add(value float64, count int) {
	deviation := value - m.mean
	m.mean += deviation / float64(count)
	m.squares += deviation * (value - m.mean)
}

// NewSums returns the sums of no curves.
func NewSums() *Sums { return &Sums{step: 1, sizes: make(map[int]*size)} }

// Add counts one more curve, or returns ErrTooManySizes.
func (s *Sums) Add(curve *solver.Curve) error {
	sums := s.sizes[curve.Towers]
	if sums == nil {
		if len(s.sizes) == MaxSizes {
			return ErrTooManySizes
		}
		sums = new(size)
		s.sizes[curve.Towers] = sums
	}
	last := curve.Pieces[len(curve.Pieces)-1]
	for !s.hasStarted(last, steps) {
		s.coarsen()
	}
	s.reach = max(s.reach, last.Start.Float())

	sums.samples++
	if !last.HasOrder {
		sums.withoutOrder++
	}
	pieces := curve.Pieces
	for point := range steps + 1 {
		for len(pieces) > 1 && s.hasStarted(pieces[1], point) {
			pieces = pieces[1:]
		}
		sums.order[point].add(pieces[0].Order, sums.samples)
		sums.turns[point].add(float64(pieces[0].QuarterTurns)/float64(curve.Towers), sums.samples)
	}
	return nil
}

// hasStarted reports whether a piece starts at a point of the grid, or before it.
func (s *Sums) hasStarted(piece solver.Piece, point int) bool {
	return 100*piece.Start.P <= int64(point)*s.step*piece.Start.G
}

// coarsen makes the step ten times as long. Each new point is either an old one,
// or lies past the old grid's end, where no curve so far changes any more.
func (s *Sums) coarsen() {
	s.step *= 10
	for _, sums := range s.sizes {
		for point := range steps + 1 {
			old := min(10*point, steps)
			sums.order[point], sums.turns[point] = sums.order[old], sums.turns[old]
		}
	}
}

// A Table is an average at each point of a grid that starts at P/G = 0.
type Table struct {
	Lines  []Line // by rising number of towers
	Points int    // over 100, and enough to reach every breakpoint
	step   int64
}

// A Line is the average over the samples with one number of towers.
type Line struct {
	Towers, Samples int
	// WithoutOrder counts the samples whose curves were stored before curves had
	// an order. If there are any, Order is nil.
	WithoutOrder int
	Order, Turns []Estimate // for each point; Turns is quarter turns per tower
}

// An Estimate is a mean with its standard error, which is NaN for one sample.
type Estimate struct{ Mean, Error float64 }

// Ratio returns the P/G of a point. Its shortest decimal form is exact.
func (t Table) Ratio(point int) float64 { return float64(int64(point)*t.step) / 100 }

// Bytes returns the memory that the table takes.
func (t Table) Bytes() int { return len(t.Lines) * t.Points * bytesPerPoint }

// Table returns the average of the curves so far.
func (s *Sums) Table() Table {
	hundreds := int(math.Ceil(s.reach / float64(s.step))) // of steps, since a step is in hundredths
	table := Table{Points: 100*max(hundreds, 1) + 1, step: s.step}
	for _, towers := range slices.Sorted(maps.Keys(s.sizes)) {
		sums := s.sizes[towers]
		line := Line{Towers: towers, Samples: sums.samples, WithoutOrder: sums.withoutOrder}
		line.Turns = estimates(sums.turns[:table.Points], sums.samples)
		if sums.withoutOrder == 0 {
			line.Order = estimates(sums.order[:table.Points], sums.samples)
		}
		table.Lines = append(table.Lines, line)
	}
	return table
}

func estimates(points []moments, samples int) []Estimate {
	all := make([]Estimate, len(points))
	for i, m := range points {
		variance := m.squares / float64(samples-1)
		all[i] = Estimate{m.mean, math.Sqrt(variance / float64(samples))}
	}
	return all
}
