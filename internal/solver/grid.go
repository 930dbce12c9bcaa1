package solver

import "sort"

// A grid searches sites that are in key order. A site's later partners lie in its
// own row or the next, at most R to its left or right: two windows, which only
// ever slide forward. Empty rows and columns cost nothing.
type grid struct {
	sites   []site
	r       int64
	windows [2]span // in the site's own row, and in the next
	serves  int64   // the last key that the windows are wide enough for
}

func newGrid(sites []site, r int64, from site) *grid {
	empty := func(key int64) span {
		at := int32(sort.Search(len(sites), func(at int) bool { return sites[at].key() >= key }))
		return span{at, at}
	}
	return &grid{sites: sites, r: r, windows: [2]span{empty(from.key()), empty(from.key() + nextRow - r)}}
}

// groupSites is how many sites in a row may share one set of windows. Moving a
// window costs as much as testing several more candidates.
const groupSites = 6

func (g *grid) near(at int32) []span {
	own, next := &g.windows[0], &g.windows[1]
	own.lo = at + 1
	if s := g.sites[at]; s.key() > g.serves {
		for _, other := range g.sites[at:min(len(g.sites), int(at)+groupSites)] {
			if other.key() <= s.key()+2*g.r && other.row == s.row {
				g.serves = other.key()
			}
		}
		own.hi = g.past(own.hi, g.serves+g.r)
		next.lo = g.past(next.lo, s.key()+nextRow-g.r-1)
		next.hi = g.past(next.hi, g.serves+nextRow+g.r)
	}
	return g.windows[:]
}

// past returns the first site from at on whose key is greater than key.
func (g *grid) past(at int32, key int64) int32 {
	sites, i := g.sites, int(at)
	for i < len(sites) && sites[i].key() <= key {
		i++
	}
	return int32(i)
}
