package solver

import (
	"context"
	"math/bits"
)

// Check returns the error that Solve would refuse the instance with, or nil, in
// a small part of the time.
func Check(ctx context.Context, in *Instance, opt Options) error {
	if err := opt.prepare(in); err != nil {
		return err
	}
	if n := int64(len(in.Towers)); n*(n-1)/2 <= opt.MaxPairs || pairBound(in) <= opt.MaxPairs {
		return nil
	}
	_, err := countPairs(ctx, in, opt)
	return err
}

// pairBound returns a number that the pairs do not exceed, without sorting.
//
// A tower's partners lie in the nine cells of side R around it. Two cells with
// a and b towers make at most ab <= (a²+b²)/2 pairs, so the pairs are at most
// 9/2 of the sum of squares. Cells that share a counter only raise that sum.
func pairBound(in *Instance) int64 {
	width := bits.Len(uint(len(in.Towers)))
	counts := make([]int32, 1<<width)
	for _, t := range in.Towers {
		column, row := uint32(t.X+MaxCoordinate)/uint32(in.R), uint32(t.Y+MaxCoordinate)/uint32(in.R)
		counts[(uint64(row)<<32|uint64(column))*0x9e3779b97f4a7c15>>(64-width)]++
	}
	var squares int64
	for _, count := range counts {
		squares += int64(count) * int64(count)
	}
	return 9 * squares / 2
}
