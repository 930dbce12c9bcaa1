package web

import (
	"math"

	"energygen/internal/solver"
	"energygen/views"
)

// whyUnpaired finds examples of what keeps apart the towers of an instance without
// pairs. Of a large one it compares only the first few towers with the rest. Two
// are enough to find a TooFar, unless all the towers stand in one line.
func whyUnpaired(in *solver.Instance) *views.Unpaired {
	const comparisons = 1_000_000
	var u views.Unpaired
	least := int64(math.MaxInt64)
	for a, first := range in.Towers[:min(len(in.Towers), max(2, comparisons/len(in.Towers)))] {
		for b := a + 1; b < len(in.Towers); b++ {
			dx, dy := int64(in.Towers[b].X)-int64(first.X), int64(in.Towers[b].Y)-int64(first.Y)
			switch squared := dx*dx + dy*dy; {
			case squared <= in.R*in.R && u.InLine == nil:
				u.InLine = &views.NearMiss{A: a, B: b, Range: rootUp(squared)}
			case dx != 0 && dy != 0 && squared < least:
				u.TooFar, least = &views.NearMiss{A: a, B: b, Range: rootUp(squared)}, squared
			}
		}
	}
	return &u
}

// rootUp returns the least integer whose square is at least n.
func rootUp(n int64) int64 {
	root := int64(math.Sqrt(float64(n))) // never above the answer
	for root*root < n {
		root++
	}
	return root
}
