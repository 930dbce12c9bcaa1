package flow

import (
	"context"
	"slices"
)

const (
	// fetchMargin is how many times a node's deficit a search tries to find, since
	// some of what it finds will not get through.
	fetchMargin = 5
	// fetchSearches is how often Fetch may search each live node, on average.
	fetchSearches = 6
)

// Fetch fills the deficits for side one at a time. It is push-relabel with local
// relabels: it searches from a deficit only until it has found enough excess, and
// pushes that. Where few deficits are left, that is far cheaper than a global relabel.
//
// If no excess can reach a deficit, none can reach the nodes of its search either.
// Fetch retires those, and tells dropped, which may add to the deficits. It returns
// false if it gave up, because the searches grew long or ctx ended.
func (p Subnetwork[F]) Fetch(ctx context.Context, side Side, dropped func(nodes []int32)) bool {
	defer func() { p.Live = slices.DeleteFunc(p.Live, func(v int32) bool { return !p.Has(v) }) }()
	p.Select(p.Live, nil) // which clears the labels
	budget := fetchSearches * len(p.Live)
	for _, v := range p.Live {
		for p.ExcessFor(v, side) < 0 && p.Has(v) {
			found := p.searchFrom(ctx, v, side)
			if budget -= len(p.order); budget < 0 || ctx.Err() != nil {
				return false
			}
			if found {
				p.sweep(ctx, side)
				p.setLabels(p.order, unreached)
			} else {
				p.setLabels(p.order, retired)
				dropped(p.order)
			}
		}
	}
	return true
}

// searchFrom labels the nodes nearest v whose excess can reach it, and reports
// whether they have any.
func (p Subnetwork[F]) searchFrom(ctx context.Context, v int32, side Side) bool {
	p.order, p.label[v] = append(slices.Grow(p.order[:0], len(p.Live)+1), v), 0
	found, wanted := int64(0), -fetchMargin*p.ExcessFor(v, side)
	for done := 0; done < len(p.order) && found < wanted && ctx.Err() == nil; {
		known := len(p.order)
		done = p.expand(done, side)
		for _, w := range p.order[known:] {
			found += max(0, p.ExcessFor(w, side))
		}
	}
	return found > 0
}
