package solver

import (
	"context"
	"errors"
	"sync/atomic"

	"energygen/internal/memory/hugepage"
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
// them, so that the limit is checked before much memory is spent, and one writes
// them. Where pairs are few, the first pass has room to write them too.
type pairSearch struct {
	Options
	sites       []site
	r           int64
	newSearcher func(from site) searcher
	first       []int32 // where each site's later partners start in the list

	// A range of the first pass lists its partners from draft[draftPerSite*lo] on.
	draft     []int32
	overflows atomic.Bool // whether some range had no room for all of them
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
	search.draft = hugepage.Make[int32](draftPerSite * len(sites))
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
	if opt.Reserve != nil {
		opt.Meter.begin(Reserving, 0)
		if err := opt.Reserve(ctx, Memory(len(sites), int64(search.first[len(sites)]))); err != nil {
			return nil, nil, err
		}
	}
	partners, err := search.list(ctx)
	if err != nil {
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

	draftPerSite = 8 // as much memory as sorting the sites took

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
		t := tally{searcher: p.newSearcher(p.sites[lo])}
		if !p.overflows.Load() {
			t.draft = p.draft[draftPerSite*lo : draftPerSite*hi]
		}
		for i := lo; i < hi; {
			before := t.found
			for until := t.tried + countBatch; i < hi && t.tried < until; i++ {
				p.first[i+1] = t.add(p.sites, int32(i), p.r*p.r)
			}
			switch {
			case total.Add(int64(t.found-before)) > p.MaxPairs:
				return PairLimitError{p.MaxPairs}
			case mayGiveUp && t.tried > crowdedPerSite*countRange+crowdedPerPartner*t.found:
				return errCrowded
			case ctx.Err() != nil:
				return ctx.Err()
			}
		}
		if t.draft == nil {
			p.overflows.Store(true)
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

// A tally is the first pass over one range of sites.
type tally struct {
	searcher
	tried, found int     // candidates, and the partners among them
	draft        []int32 // starts with those partners, or is nil once they might not fit
}

// add finds a site's later partners, and returns their number.
func (t *tally) add(sites []site, at int32, rSquared int64) int32 {
	before := t.found
	for _, near := range t.near(at) {
		candidates := sites[near.lo:near.hi]
		t.tried += len(candidates)
		if t.found+len(candidates) <= len(t.draft) {
			t.found += listPartners(sites[at], sites, near, rSquared, t.draft[t.found:])
		} else {
			t.found, t.draft = t.found+countPartners(sites[at], candidates, rSquared), nil
		}
	}
	return int32(t.found - before)
}

func countPartners(s site, candidates []site, rSquared int64) (count int) {
	for _, c := range candidates {
		count += s.pairs(c, rSquared)
	}
	return count
}

// list returns each site's later partners in ascending order.
func (p *pairSearch) list(ctx context.Context) ([]int32, error) {
	n, partners := len(p.sites), p.draft
	p.draft = nil
	p.Meter.begin(ListingPairs, n)
	if !p.overflows.Load() {
		for lo := 0; lo < n; lo += countRange {
			copy(partners[p.first[lo]:p.first[min(n, lo+countRange)]], partners[draftPerSite*lo:])
		}
		return partners[:p.first[n]], nil
	}
	partners = hugepage.Make[int32](int(p.first[n]))
	return partners, flow.EachRange(ctx, p.Cores, p.first, func(lo, hi int32) {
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
