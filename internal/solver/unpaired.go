package solver

import "math"

// Unpaired shows by example why no two towers are a pair. Either may be nil.
type Unpaired struct {
	InLine *NearMiss // two that are within R, but share x or y
	TooFar *NearMiss // two that differ in both, but are further apart
}

// A NearMiss is two towers, by index, that are not a pair.
type NearMiss struct {
	A, B  int
	Range int64 // the least R that reaches from one to the other
}

// WhyUnpaired finds examples of what keeps apart the towers of an instance without
// pairs. Of a large one it compares only the first few towers with the rest. Two
// are enough to find a TooFar, unless all the towers stand in one line.
func WhyUnpaired(in *Instance) *Unpaired {
	const comparisons = 1_000_000
	var u Unpaired
	least := int64(math.MaxInt64)
	for a, first := range in.Towers[:min(len(in.Towers), max(2, comparisons/len(in.Towers)))] {
		for b := a + 1; b < len(in.Towers); b++ {
			dx, dy := int64(in.Towers[b].X)-int64(first.X), int64(in.Towers[b].Y)-int64(first.Y)
			switch squared := dx*dx + dy*dy; {
			case squared <= in.R*in.R && u.InLine == nil:
				u.InLine = &NearMiss{A: a, B: b, Range: rootUp(squared)}
			case dx != 0 && dy != 0 && squared < least:
				u.TooFar, least = &NearMiss{A: a, B: b, Range: rootUp(squared)}, squared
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
