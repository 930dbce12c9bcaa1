package solver

import (
	"context"
	"errors"
	"sync/atomic"

	"energygen/internal/hugepage"
	"energygen/internal/parallel"
	"energygen/internal/solver/flow"
)

// A span is a run of sites, from lo to hi-1.
type span struct{ lo, hi int32 }

// A searcher narrows down where a site's partners can be. Each goroutine has
// its own, and asks about sites in ascending order.
type searcher interface {
	// near returns ascending spans of later sites, which hold every later
	// partner of a site. They are valid until the next call.
	near(at int32) []span
}

// A pairSearch lists each pair at its earlier site, in two passes: one counts
// them, so that the limit is checked before any memory is spent, and one writes them.
type pairSearch struct {
	Options
	sites       []site
	r           int64
	newSearcher func(from site) searcher
	first       []int32 // where each site's later partners start in the list
}

// errCrowded means that the grid offers many candidates and few pairs.
var errCrowded = errors.New("the grid is too crowded")

// countPairs sorts the towers and runs the first pass.
func countPairs(ctx context.Context, in *Instance, opt Options) (*pairSearch, error) {
	r := in.R
	sites, err := sortedSites(ctx, opt.Cores, in)
	if err != nil {
		return nil, err
	}
	search := &pairSearch{Options: opt, sites: sites, r: r, first: hugepage.Make[int32](len(sites) + 1)}
	search.newSearcher = func(from site) searcher { return newGrid(sites, r, from) }
	if err := search.count(ctx, true); !errors.Is(err, errCrowded) {
		return search, err
	}
	tree, err := newBoxTree(ctx, opt.Cores, sites, r)
	if err != nil {
		return nil, err
	}
	search.newSearcher = tree.searcher
	return search, search.count(ctx, false)
}

// findPairs returns the graph of pairs, and the sites in the order of its nodes.
func findPairs(ctx context.Context, in *Instance, opt Options) ([]site, *flow.Graph, error) {
	search, err := countPairs(ctx, in, opt)
	if err != nil {
		return nil, nil, err
	}
	sites := search.sites
	pairs := int(search.first[len(sites)])
	if opt.Reserve != nil {
		opt.Meter.begin(Reserving, 0)
		if err := opt.Reserve(ctx, Memory(len(sites), int64(pairs))); err != nil {
			return nil, nil, err
		}
	}
	partners := hugepage.Make[int32](pairs)
	if err := search.write(ctx, partners); err != nil {
		return nil, nil, err
	}
	graph, number, err := flow.NewUntangledGraph(ctx, opt.Cores, flow.Edges{First: search.first, Later: partners})
	if err != nil || number == nil {
		return sites, graph, err
	}
	moved := hugepage.Make[site](len(sites))
	return moved, graph, parallel.Ranges(ctx, opt.Cores, len(sites), parallelSort, func(lo, hi int) error {
		for v := lo; v < hi; v++ {
			moved[number[v]] = sites[v]
		}
		return nil
	})
}

const (
	countRange = 1 << 10 // sites that one task counts for
	countBatch = 1 << 16 // candidates between two looks at the context and the limit

	// A task calls the grid crowded when its candidates pass both of these. On
	// an even field, about half of all candidates are partners.
	crowdedPerSite    = 64
	crowdedPerPartner = 8
)

// count fills in first. If mayGiveUp, it can return errCrowded.
func (p *pairSearch) count(ctx context.Context, mayGiveUp bool) error {
	p.Meter.begin(CountingPairs, len(p.sites))
	var total atomic.Int64
	err := parallel.Ranges(ctx, p.Cores, len(p.sites), countRange, func(lo, hi int) error {
		finder := p.newSearcher(p.sites[lo])
		for i, tried, found := lo, 0, 0; i < hi; {
			before := found
			for until := tried + countBatch; i < hi && tried < until; i++ {
				s, partners := p.sites[i], 0
				for _, near := range finder.near(int32(i)) {
					partners += countPartners(s, p.sites[near.lo:near.hi], p.r*p.r)
					tried += int(near.hi - near.lo)
				}
				p.first[i+1] = int32(partners)
				found += partners
			}
			switch {
			case total.Add(int64(found-before)) > p.MaxPairs:
				return PairLimitError{p.MaxPairs}
			case mayGiveUp && tried > crowdedPerSite*countRange+crowdedPerPartner*found:
				return errCrowded
			case ctx.Err() != nil:
				return ctx.Err()
			}
		}
		p.Meter.add(hi - lo)
		return nil
	})
	if err != nil {
		return err
	}
	for i := range p.sites {
		p.first[i+1] += p.first[i]
	}
	return nil
}

func countPartners(s site, candidates []site, rSquared int64) (count int) {
	for _, c := range candidates {
		count += s.pairs(c, rSquared)
	}
	return count
}

// write lists each site's later partners in ascending order.
func (p *pairSearch) write(ctx context.Context, partners []int32) error {
	p.Meter.begin(ListingPairs, len(p.sites))
	return flow.EachRange(ctx, p.Cores, p.first, func(lo, hi int32) {
		if lo == hi {
			return
		}
		finder := p.newSearcher(p.sites[lo])
		for i := lo; i < hi; i++ {
			s, list := p.sites[i], partners[p.first[i]:p.first[i+1]]
			for _, near := range finder.near(i) {
				list = list[listPartners(s, p.sites, near, p.r*p.r, list):]
			}
		}
		p.Meter.add(int(hi - lo))
	})
}

// listPartners writes s's partners within a span to list, until that is full,
// and returns their number. It writes every candidate and steps past only the
// partners, which spares the processor a branch that it cannot predict.
func listPartners(s site, sites []site, within span, rSquared int64, list []int32) (count int) {
	for i, c := range sites[within.lo:within.hi] {
		if count >= len(list) {
			break
		}
		list[count] = within.lo + int32(i)
		count += s.pairs(c, rSquared)
	}
	return count
}

// pairs returns 1 if two sites are a pair, and 0 if not.
func (s site) pairs(other site, rSquared int64) int {
	return pairCount(int64(other.x)-int64(s.x), int64(other.y)-int64(s.y), rSquared)
}
