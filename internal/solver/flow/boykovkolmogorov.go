package flow

import (
	"context"
	"sync/atomic"

	"energygen/internal/memory/hugepage"
	"energygen/internal/parallel"
)

// boykovKolmogorov is the method of Boykov and Kolmogorov ("An Experimental
// Comparison of Min-Cut/Max-Flow Algorithms for Energy Minimization in
// Vision", 2004). It repeats three stages. In growth, a search tree spreads from
// each excess and each deficit. In augmentation, flow takes the path on which two
// trees of opposite sides have met. In adoption, the nodes that this cut off find
// new parents. The trees are never rebuilt, so the work stays near the change.
//
// It departs from the paper in admitting the nodes a tile at a time, so that
// the search stays in the cache, and in giving up when paths grow long: the
// method has no polynomial bound, and moves flow one path at a time.
//
// Invariants: a root has an excess for its side, and no other node has any. That
// excess could travel down every link of the root's tree. A tree node that is not
// active has no residual arc to an admitted node off its side.
type boykovKolmogorov[F Amount] struct {
	*Network[F]
	side   []Side // of the tree that each node is in, or Free
	links  []link
	active []bool // whether the node is in a search's queue

	// allowance is the steps that the trees may take for each node and arc
	// admitted. It is about what push-relabel would cost, so that giving up at
	// most doubles the time.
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
	// Push-relabel costs more in a large graph, which it cannot keep in the cache.
	allowance := int64(12 + n/25_000)
	return &boykovKolmogorov[F]{net, hugepage.Make[Side](n), hugepage.Make[link](n), hugepage.Make[bool](n), allowance}
}

// run grows the trees until the flow is maximum, or
// returns errGaveUp. Each core takes a stripe of the nodes, and then the
// stripes are joined.
func (b *boykovKolmogorov[F]) run(ctx context.Context, cores int) error {
	n := b.Nodes()
	stripes := make([]search[F], max(1, min(cores, int(n/tileNodes/2))))
	edge := func(i int) int32 { return int32(int64(n) * int64(i) / int64(len(stripes))) }
	var admitted atomic.Int32
	defer func() {
		for _, stripe := range stripes {
			b.work += stripe.steps
		}
	}()
	err := parallel.For(ctx, cores, len(stripes), func(i int) error {
		// On this goroutine's stack, the search's counters share no cache line with another's.
		s := search[F]{boykovKolmogorov: *b, lo: edge(i), hi: edge(i)}
		defer func() { stripes[i] = s }()
		for end := edge(i + 1); s.hi < end; {
			from := s.hi
			s.hi = min(end, from+tileNodes)
			s.limit += b.allowance * int64(b.size(from, s.hi))
			s.makeRoots(from, s.hi)
			s.activateBorder(from, s.hi)
			if err := s.grow(ctx); err != nil {
				return err
			}
			b.report(float64(admitted.Add(s.hi-from)) / float64(n))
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
		whole.activateBorder(stripe.lo, stripe.hi)
	}
	return whole.grow(ctx)
}
