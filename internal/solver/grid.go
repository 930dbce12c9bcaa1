package solver

import "sort"

// A grid searches sites that are in key order. A site's partners lie in its
// own row or the two beside it, at most R to its left or right: three windows,
// which only ever slide forward. Empty rows and columns cost nothing.
type grid struct {
	sites   []site
	r       int64
	windows [3]span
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

func (g *grid) near(s site) []span {
	sites := g.sites
	for i := range g.windows {
		middle := keyOf(s.row+int32(i)-1, int64(s.x))
		lo, hi := int(g.windows[i].lo), int(g.windows[i].hi)
		for lo < len(sites) && sites[lo].key() < middle-g.r {
			lo++
		}
		for hi < len(sites) && sites[hi].key() <= middle+g.r {
			hi++
		}
		g.windows[i] = span{int32(lo), int32(hi)}
	}
	return g.windows[:]
}
