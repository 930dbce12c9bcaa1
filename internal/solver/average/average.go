// Package average averages curves over samples, for each number of towers and each R.
//
// Every curve has breakpoints of its own, so the curves are read on one grid of
// values of P/G. Sums keeps the sum of the values and of their squares at each point
// of the grid, and no curve. Its memory therefore does not grow with the number of
// samples. The sums are integers, so the order of the curves changes no digit.
//
// The grid's step is 0.01, 0.1, 1 or a higher power of ten: the finest with which
// 1,000 steps reach the last breakpoint of every curve. So each point is an exact
// decimal, and is compared with a breakpoint in integers.
package average

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"

	"energygen/internal/solver"
)

const (
	steps = 1000
	// MaxSizes is the most lines that one average can have.
	MaxSizes = 100
	// MaxBytes is the memory that Sums takes with that many.
	MaxBytes = MaxSizes * (steps + 1) * 48
)

// ErrTooManySizes means that the curves would make more than MaxSizes lines.
var ErrTooManySizes = fmt.Errorf("the fields have over %d different numbers of towers or values of R; an average needs many samples of a few sizes", MaxSizes)

// A Size is what the samples of one line have in common.
type Size struct {
	Towers int
	R      int64
}

// Sums adds curves up. It is not safe for concurrent use.
type Sums struct {
	step  int64   // in hundredths
	reach float64 // the highest breakpoint so far
	sizes map[Size]*size
}

// A size is the sums of the curves of one Size.
type size struct {
	samples, withoutOrder int
	order, turns          [steps + 1]moments
}

// moments are the sum of some values from 0 to 2, and the sum of their squares,
// in whole units. There is room for 250,000 values.
type moments struct{ sum, squaresHigh, squaresLow uint64 }

const unit = 0x1p-44

func (m *moments) add(value float64) {
	units := uint64(math.Round(value / unit))
	high, low := bits.Mul64(units, units)
	low, carry := bits.Add64(m.squaresLow, low, 0)
	*m = moments{m.sum + units, m.squaresHigh + high + carry, low}
}

// estimate returns the mean of n values. Its squared error is (n·Σx² − (Σx)²) / (n²·(n−1)).
// The difference is taken in 128 bits, so it loses no digits when the values are close.
func (m moments) estimate(n int) Estimate {
	high, low := bits.Mul64(m.squaresLow, uint64(n))
	lessHigh, lessLow := bits.Mul64(m.sum, m.sum)
	low, borrow := bits.Sub64(low, lessLow, 0)
	spread := float64(high+m.squaresHigh*uint64(n)-lessHigh-borrow)*0x1p64 + float64(low)
	return Estimate{float64(m.sum) * unit / float64(n), math.Sqrt(spread/float64(n-1)) * unit / float64(n)}
}

// NewSums returns the sums of no curves.
func NewSums() *Sums { return &Sums{step: 1, sizes: make(map[Size]*size)} }

// Add counts the curve of one more field with the range r, or returns ErrTooManySizes.
func (s *Sums) Add(curve *solver.Curve, r int64) error {
	key := Size{curve.Towers, r}
	sums := s.sizes[key]
	if sums == nil {
		if len(s.sizes) == MaxSizes {
			return ErrTooManySizes
		}
		sums = new(size)
		s.sizes[key] = sums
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
		sums.order[point].add(pieces[0].Order)
		sums.turns[point].add(float64(pieces[0].QuarterTurns) / float64(curve.Towers))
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
	Lines  []Line // by rising number of towers, and then by R
	Points int    // over 100, and enough to reach every breakpoint
	step   int64
}

// A Line is the average over the samples of one Size.
type Line struct {
	Size
	Samples int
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
func (t Table) Bytes() int { return len(t.Lines) * t.Points * 32 }

// Table returns the average of the curves so far.
func (s *Sums) Table() Table {
	hundreds := int(math.Ceil(s.reach / float64(s.step))) // of steps, since a step is in hundredths
	table := Table{Points: 100*max(hundreds, 1) + 1, step: s.step}
	rising := func(a, b Size) int { return cmp.Or(cmp.Compare(a.Towers, b.Towers), cmp.Compare(a.R, b.R)) }
	for _, key := range slices.SortedFunc(maps.Keys(s.sizes), rising) {
		sums := s.sizes[key]
		line := Line{Size: key, Samples: sums.samples, WithoutOrder: sums.withoutOrder}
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
		all[i] = m.estimate(samples)
	}
	return all
}
