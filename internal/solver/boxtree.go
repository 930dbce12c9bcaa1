package solver

import (
	"context"
	"math/bits"
	"math/rand/v2"

	"energygen/internal/parallel"
)

// A boxTree is a k-d tree over the sites. It takes over from the grid when
// many towers share a row or a column: they crowd the grid's windows without
// being pairs, and the search would be quadratic. The tree passes over any box
// that is out of range, or that lies on the asking tower's own row or column.
//
// Box 1 holds all sites, and box b is halved into boxes 2b and 2b+1.
type boxTree struct {
	sites    []site
	rSquared int64
	boxes    []Box
}

// leafSites is the most sites in a box that is not halved.
const leafSites = 16

// newBoxTree builds the tree, and reorders sites to match it.
func newBoxTree(ctx context.Context, cores int, sites []site, r int64) (*boxTree, error) {
	t := &boxTree{sites, r * r, make([]Box, 2<<bits.Len(uint(len(sites)/leafSites)))}
	return t, t.build(ctx, cores, 1, sites)
}

func (t *boxTree) build(ctx context.Context, cores, b int, sites []site) error {
	box := BoxAt(sites[0].x, sites[0].y)
	for _, s := range sites {
		box = box.Including(s.x, s.y)
	}
	t.boxes[b] = box
	if len(sites) <= leafSites {
		return nil
	}
	splitInHalf(sites, box.Width() >= box.Height())
	halves := [2][]site{sites[:len(sites)/2], sites[len(sites)/2:]}
	return parallel.For(ctx, cores, 2, func(i int) error {
		return t.build(ctx, cores/2, 2*b+i, halves[i])
	})
}

// splitInHalf moves the sites with the lower x, or y, to the first half. It is
// Hoare's selection; the random pivots change the time and never the answer.
func splitInHalf(sites []site, byX bool) {
	coordinate := func(i int) int32 {
		if byX {
			return sites[i].x
		}
		return sites[i].y
	}
	for lo, hi, middle := 0, len(sites)-1, len(sites)/2; lo < hi; {
		pivot := coordinate(lo + rand.IntN(hi-lo+1))
		i, j := lo, hi
		for i <= j {
			for coordinate(i) < pivot {
				i++
			}
			for coordinate(j) > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < middle {
			lo = i
		}
		if middle < i {
			hi = j
		}
	}
}

func (t *boxTree) searcher(site) searcher { return &boxSearcher{boxTree: t} }

type boxSearcher struct {
	*boxTree
	found []span
}

func (t *boxSearcher) near(at int32) []span {
	t.found = t.found[:0]
	t.descend(at, 1, span{0, int32(len(t.sites))})
	return t.found
}

func (t *boxSearcher) descend(at int32, b int, within span) {
	s, box := t.sites[at], t.boxes[b]
	x, y := int64(s.x), int64(s.y)
	dx := max(0, int64(box.MinX)-x, x-int64(box.MaxX))
	dy := max(0, int64(box.MinY)-y, y-int64(box.MaxY))
	switch {
	case within.hi <= at+1, dx*dx+dy*dy > t.rSquared, dx == 0 && box.Width() == 0, dy == 0 && box.Height() == 0:
	case within.hi-within.lo <= leafSites:
		t.found = append(t.found, span{max(within.lo, at+1), within.hi})
	default:
		middle := within.lo + (within.hi-within.lo)/2
		t.descend(at, 2*b, span{within.lo, middle})
		t.descend(at, 2*b+1, span{middle, within.hi})
	}
}
