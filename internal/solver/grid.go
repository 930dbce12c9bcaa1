package solver

import "sort"

// A grid searches sites that are in key order. A site's partners lie in its
// own row or the two beside it, at most R to its left or right: three windows,
// which only ever slide forward. Empty rows and columns cost nothing.
type grid struct {
	sites   []site
	r       int64
	windows [3]span
	serves  int64 // the last key that the windows are wide enough for
}

func newGrid(sites []site, r int64, from site) *grid {
	g := &grid{sites: sites, r: r}
	for i := range g.windows {
		left := keyOf(from.row+int32(i)-1, int64(from.x)-r)
		lo := int32(sort.Search(len(sites), func(at int) bool { return sites[at].key() >= left }))
		g.windows[i] = span{lo, lo}
	}
	return g
}

// groupSites is how many sites in a row may share one set of windows. Moving a
// window costs as much as testing several more candidates.
const groupSites = 6

func (g *grid) near(at int32) []span {
	sites, s := g.sites, g.sites[at]
	if s.key() <= g.serves {
		return g.windows[:]
	}
	for _, next := range sites[at:min(len(sites), int(at)+groupSites)] {
		if next.key() <= s.key()+2*g.r && next.row == s.row {
			g.serves = next.key()
		}
	}
	for i := range g.windows {
		rowShift := keyOf(int32(i)-1, 0) - keyOf(0, 0)
		left, right := s.key()+rowShift-g.r, g.serves+rowShift+g.r
		lo, hi := int(g.windows[i].lo), int(g.windows[i].hi)
		for lo < len(sites) && sites[lo].key() < left {
			lo++
		}
		for hi < len(sites) && sites[hi].key() <= right {
			hi++
		}
		g.windows[i] = span{int32(lo), int32(hi)}
	}
	return g.windows[:]
}
