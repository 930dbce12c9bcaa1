package flow

import (
	"context"
	"sync/atomic"

	"energygen/internal/hugepage"
	"energygen/internal/parallel"
)

// A forest holds the search trees of Boykov and Kolmogorov ("An Experimental
// Comparison of Min-Cut/Max-Flow Algorithms for Energy Minimization in
// Vision", 2004). A tree grows from each excess and each deficit. Where trees
// of opposite sides meet there is a path for flow. The trees are then mended
// and not rebuilt, so the work stays near the change.
//
// It departs from the paper in admitting the nodes a tile at a time, so that
// the search stays in the cache, and in giving up when paths grow long: the
// method has no polynomial bound, and moves flow one path at a time.
//
// Invariants: a root holds something for its side, and no other node holds
// anything. What the root holds could travel down every link of its tree. A
// tree node that is not active has no open arc to an admitted node off its side.
type boykovKolmogorov[F Amount] struct {
	*Network[F]
	side   []Side // of the tree that each node is in, or free
	links  []link
	active []bool // whether the node is in a grower's queue

	// allowance is the steps that the trees may take for each node and arc
	// admitted. It is about what waves would cost, so that giving up at most
	// doubles the time.
	allowance int64
}

// A link ties a node to its parent.
type link struct {
	parent int32 // a node, root or orphan
	arc    int32 // from the node to its parent
	depth  int32 // distance from the root when the clock showed stamp
	stamp  int32
}

// Parents that are not nodes.
const (
	root   = -1
	orphan = -2 // cut off from its root, and waiting to be adopted or freed
)

const (
	// tileNodes is how many nodes are admitted at a time. Fewer, and flow is
	// often sent only to be taken back; more, and the tile leaves the cache.
	tileNodes = 1 << 15

	// longestBranch is the most links that flow may pass on its way to a root.
	// Deeper trees are the mark of a long, thin field, where each further
	// path would be longer still.
	longestBranch = 1024
)

func newBoykovKolmogorov[F Amount](net *Network[F]) *boykovKolmogorov[F] {
	n := int(net.Nodes())
	// Waves cost more in a large graph, which they cannot keep in the cache.
	allowance := int64(12 + n/25_000)
	return &boykovKolmogorov[F]{net, hugepage.Make[Side](n), hugepage.Make[link](n), hugepage.Make[bool](n), allowance}
}

// run plants the trees and grows them until the flow is maximum, or
// returns errGaveUp. Each core takes a stripe of the nodes, and then the
// stripes are joined.
func (f *boykovKolmogorov[F]) run(ctx context.Context, cores int) error {
	n := f.Nodes()
	stripes := make([]grower[F], max(1, min(cores, int(n/tileNodes/2))))
	edge := func(i int) int32 { return int32(int64(n) * int64(i) / int64(len(stripes))) }
	var admitted atomic.Int32
	defer func() {
		for _, stripe := range stripes {
			f.work += stripe.steps
		}
	}()
	err := parallel.For(ctx, cores, len(stripes), func(i int) error {
		// On this goroutine's stack, the grower's counters share no cache line with another's.
		g := grower[F]{boykovKolmogorov: *f, lo: edge(i), hi: edge(i)}
		defer func() { stripes[i] = g }()
		for end := edge(i + 1); g.hi < end; {
			from := g.hi
			g.hi = min(end, from+tileNodes)
			g.limit += f.allowance * int64(f.size(from, g.hi))
			g.plant(from, g.hi)
			g.stitch(from, g.hi)
			g.fetch(from, g.hi)
			if err := g.grow(ctx); err != nil {
				return err
			}
			f.report(float64(admitted.Add(g.hi-from)) / float64(n))
		}
		return nil
	})
	if err != nil {
		return err
	}

	whole := &stripes[0]
	for _, stripe := range stripes[1:] {
		whole.hi = stripe.hi
		whole.clock = max(whole.clock, stripe.clock)
		whole.limit += stripe.limit - stripe.steps
		whole.stitch(stripe.lo, stripe.hi)
	}
	return whole.grow(ctx)
}
