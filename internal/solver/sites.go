package solver

import (
	"context"
	"math"
	"math/bits"

	"energygen/internal/memory/hugepage"
	"energygen/internal/parallel"
)

// A site is a tower as the solver keeps it. Sites are sorted so that towers
// which stand close together are close in memory, and a site's place in that
// order is its node in the graph.
type site struct {
	x, y int32
	row  int32  // of the grid, whose rows are R high
	tag  uint32 // the tower's index in the instance, then two bits of orientation
}

func (s site) tower() int           { return int(s.tag >> 2) }
func (s site) initial() Orientation { return Orientation(s.tag & 3) }

// key orders sites by row, and within a row from left to right.
func (s site) key() int64 { return int64(s.row)*nextRow + int64(s.x) + nextRow/2 }

// nextRow is what a row adds to the key. It leaves room between the rows for an
// x that is R beyond the limits.
const nextRow = 1 << 32

// sortedSites returns the towers as sites, in key order.
func sortedSites(ctx context.Context, cores int, in *Instance) ([]site, error) {
	sites := hugepage.Make[site](len(in.Towers))
	err := parallel.Ranges(ctx, cores, len(sites), parallelSort, func(lo, hi int) error {
		for i := lo; i < hi; i++ {
			t := in.Towers[i]
			row := uint32(t.Y+MaxCoordinate) / uint32(in.R)
			sites[i] = site{t.X, t.Y, int32(row), uint32(i)<<2 | uint32(t.Initial)}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return sites, radixSort(ctx, cores, sites, hugepage.Make[site](len(sites)))
}

const (
	parallelSort = 1 << 15 // the fewest sites that are worth sorting on several cores
	shortSort    = 64      // the most sites that are sorted by insertion
	radixBits    = 11      // more buckets than 2^11 do not stay in the cache
)

// radixSort sorts sites by key, with scratch space of the same length. Each
// level spreads its buckets over the keys that it really has, so a far outlier
// costs one more level and nothing else.
func radixSort(ctx context.Context, cores int, sites, scratch []site) error {
	if len(sites) <= shortSort {
		insertionSort(sites)
		return nil
	}
	low, high, sorted := int64(math.MaxInt64), int64(0), true
	for _, s := range sites {
		sorted = sorted && s.key() >= high
		low, high = min(low, s.key()), max(high, s.key())
	}
	if sorted {
		return nil
	}
	shift := max(0, bits.Len64(uint64(high-low))-min(radixBits, bits.Len(uint(len(sites)))))

	// start[b] is first the size of bucket b, then its end, then its start.
	start := make([]int32, (high-low)>>shift+2)
	for _, s := range sites {
		start[(s.key()-low)>>shift]++
	}
	largest := start[0]
	for b := 1; b < len(start); b++ {
		largest = max(largest, start[b])
		start[b] += start[b-1]
	}
	for i := len(sites) - 1; i >= 0; i-- {
		at := &start[(sites[i].key()-low)>>shift]
		*at--
		scratch[*at] = sites[i]
	}
	if largest <= shortSort {
		copy(sites, scratch)
		insertionSort(sites) // no site moves out of its bucket
		return nil
	}
	if len(sites) < parallelSort {
		cores = 1
	}
	return parallel.For(ctx, cores, len(start)-1, func(b int) error {
		lo, hi := start[b], start[b+1]
		copy(sites[lo:hi], scratch[lo:hi])
		return radixSort(ctx, cores, sites[lo:hi], scratch[lo:hi])
	})
}

func insertionSort(sites []site) {
	for i := 1; i < len(sites); i++ {
		s, at := sites[i], i
		for ; at > 0 && sites[at-1].key() > s.key(); at-- {
			sites[at] = sites[at-1]
		}
		sites[at] = s
	}
}
