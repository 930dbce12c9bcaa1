package flow

import (
	"context"
	"math"
	"slices"
)

// A grower tends the trees among nodes lo to hi-1 and touches nothing outside
// them, so growers with different ranges can run at once.
type grower[F Amount] struct {
	boykovKolmogorov[F]
	lo, hi       int32
	queue, spare []int32 // the nodes that are active, and a buffer to swap with
	orphans      []int32
	clock        int32 // counts augmentations; a link stamped now leads to a root
	steps, limit int64
	tooDeep      bool
	nextCheck    int64 // the steps at which to look at the context and the limit
	fetched      int32 // keeps the compiler from dropping the reads in fetch
}

// plant makes a root of each node in [lo, hi) that holds something.
func (g *grower[F]) plant(lo, hi int32) {
	for v := lo; v < hi; v++ {
		g.side[v] = g.sign(v)
		g.links[v] = link{parent: root, stamp: g.clock}
		g.activate(v)
	}
}

// stitch wakes both ends of each edge between [lo, hi) and the nodes before it.
func (g *grower[F]) stitch(lo, hi int32) {
	for v := lo; v < hi; v++ {
		for _, w := range g.Neighbours(v) {
			if w >= lo {
				break
			}
			if w >= g.lo {
				g.activate(v)
				g.activate(w)
			}
		}
	}
}

// fetch brings the arcs of [lo, hi) into the cache in order, which is far
// quicker than waiting for each when a tree first needs it.
func (g *grower[F]) fetch(lo, hi int32) {
	const cacheLine = 16 // arcs
	for arc := g.first[lo]; arc < g.first[hi]; arc += cacheLine {
		g.fetched += g.reverse[arc] + int32(g.Flow[arc])
	}
}

func (g *grower[F]) activate(v int32) {
	if !g.active[v] && g.side[v] != Free {
		g.active[v] = true
		g.queue = append(g.queue, v)
	}
}

// arcs returns the first of v's arcs that stay in range, and their heads.
func (g *grower[F]) arcs(v int32) (first int32, heads []int32) {
	first, end := g.first[v], g.first[v+1]
	g.steps += int64(end-first) + 1
	for first < end && g.head[first] < g.lo {
		first++
	}
	for first < end && g.head[end-1] >= g.hi {
		end--
	}
	return first, g.head[first:end]
}

// grow extends the trees, breadth first, until no node is active.
func (g *grower[F]) grow(ctx context.Context) error {
	for len(g.queue) > 0 {
		batch := g.queue
		g.queue = g.spare[:0]
		for _, v := range batch {
			g.active[v] = false
			if err := g.extend(ctx, v); err != nil {
				return err
			}
		}
		g.spare = batch
	}
	return nil
}

// extend takes v's free neighbours into its tree, and sends flow wherever v
// touches the other side.
func (g *grower[F]) extend(ctx context.Context, v int32) error {
	side := g.side[v]
	if side == Free {
		return nil
	}
	saturated, links, own := g.saturated(side), g.links, &g.links[v]
	first, heads := g.arcs(v)
	sides, flows := g.side, g.Flow[first:][:len(heads)]
	for i, w := range heads {
		// A shortcut to the root. An ancestor of v cannot pass this test: it
		// has a later stamp, or the same stamp and a smaller depth.
		other := &links[w]
		shortcut := oneIf(other.depth > own.depth+1) & oneIf(other.stamp <= own.stamp)
		if oneIf(flows[i] != saturated)&(oneIf(sides[w] != side)|shortcut) == 0 {
			continue
		}
		arc := first + int32(i)
		if sides[w] == side {
			g.attach(w, v, arc)
			continue
		}
		for sides[w] == -side && flows[i] != saturated {
			g.augment(v, arc)
			if err := g.adoptOrphans(ctx); err != nil || sides[v] != side {
				return err
			}
		}
		if sides[w] == Free && flows[i] != saturated {
			sides[w] = side
			g.attach(w, v, arc)
			g.activate(w)
		}
	}
	if g.steps >= g.nextCheck {
		return g.check(ctx)
	}
	return nil
}

// attach makes child, at the head of arc, a child of the arc's tail.
func (g *grower[F]) attach(child, parent, arc int32) {
	g.links[child] = link{parent, g.reverse[arc], g.links[parent].depth + 1, g.links[parent].stamp}
}

func (g *grower[F]) check(ctx context.Context) error {
	g.nextCheck = g.steps + stride
	if g.steps > g.limit || g.tooDeep {
		return errGaveUp
	}
	return ctx.Err()
}

// augment sends as much as it can from v's root, across bridge, to the root
// on the other side.
func (g *grower[F]) augment(v, bridge int32) {
	side, w := g.side[v], g.head[bridge]
	moved := min(g.residual(bridge, side), g.bottleneck(v), g.bottleneck(w))
	g.send(bridge, moved*int64(side))
	g.drain(v, moved)
	g.drain(w, moved)
	g.clock++
}

// bottleneck returns how much can travel from v's root down to v.
func (g *grower[F]) bottleneck(v int32) int64 {
	side, most := g.side[v], int64(math.MaxInt64)
	var length int64
	for ; g.links[v].parent != root; v = g.links[v].parent {
		most = min(most, g.residual(g.links[v].arc, -side))
		length++
	}
	g.steps += length
	g.tooDeep = g.tooDeep || length > longestBranch
	return min(most, g.ExcessFor(v, side))
}

// drain moves an amount from v's root down to v. A node whose link fills up,
// or a root that runs dry, becomes an orphan.
func (g *grower[F]) drain(v int32, moved int64) {
	side := g.side[v]
	change, saturated := -moved*int64(side), g.saturated(-side)
	for up := g.links[v]; up.parent != root; up = g.links[v] {
		g.send(up.arc, change)
		if g.Flow[up.arc] == saturated {
			g.abandon(v)
		}
		v = up.parent
	}
	g.Excess[v] += change
	if g.Excess[v] == 0 {
		g.abandon(v)
	}
}

func (g *grower[F]) abandon(v int32) {
	g.links[v].parent = orphan
	g.orphans = append(g.orphans, v)
}

// mend finds each orphan a new parent, or frees it. Those nearest a root go
// first, since their adoption saves whole subtrees.
func (g *grower[F]) adoptOrphans(ctx context.Context) error {
	slices.Reverse(g.orphans)
	for i := 0; i < len(g.orphans); i++ { //nolint:intrange // the list grows as it is read
		v := g.orphans[i]
		if first, heads := g.arcs(v); !g.adopt(v, first, heads) {
			g.release(v, first, heads)
		}
		if g.steps >= g.nextCheck {
			if err := g.check(ctx); err != nil {
				return err
			}
		}
	}
	g.orphans = g.orphans[:0]
	return nil
}

// adopt links v to the neighbour on its side that is nearest a root.
func (g *grower[F]) adopt(v, first int32, heads []int32) bool {
	side := g.side[v]
	saturated := g.saturated(-side)
	sides, links, flows := g.side, g.links, g.Flow[first:][:len(heads)]
	best := link{parent: orphan, depth: math.MaxInt32, stamp: g.clock}
	for i, w := range heads {
		// A stored depth may be stale, but it is a good enough guess to spare
		// most neighbours the walk to their root.
		other := &links[w]
		open := oneIf(sides[w] == side) & oneIf(flows[i] != saturated)
		cutOff := oneIf(other.parent == v) | oneIf(other.parent == orphan)
		if open&^cutOff&oneIf(other.depth+1 < best.depth) == 0 {
			continue
		}
		if depth, ok := g.depth(w); ok && depth+1 < best.depth {
			best.parent, best.arc, best.depth = w, first+int32(i), depth+1
		}
	}
	if best.parent == orphan {
		return false
	}
	links[v] = best
	return true
}

// depth returns v's distance from its root, or false if an orphan is in the
// way. It stamps the path, so that later walks can stop there.
func (g *grower[F]) depth(v int32) (int32, bool) {
	links := g.links
	walked, top := int32(0), v
	for links[top].parent >= 0 && links[top].stamp != g.clock {
		top = links[top].parent
		walked++
	}
	g.steps += int64(walked)
	if links[top].parent == orphan {
		return 0, false
	}
	depth := links[top].depth + walked
	for d := depth; v != top; v, d = links[v].parent, d-1 {
		links[v].depth, links[v].stamp = d, g.clock
	}
	return depth, true
}

// release takes v out of its tree. Its children become orphans, and the
// neighbours that could take it back are woken.
func (g *grower[F]) release(v, first int32, heads []int32) {
	side := g.side[v]
	saturated := g.saturated(-side)
	sides, flows := g.side, g.Flow[first:][:len(heads)]
	sides[v] = Free
	for i, w := range heads {
		same := oneIf(sides[w] == side)
		if same&oneIf(flows[i] != saturated)&oneIf(!g.active[w]) == 1 {
			g.activate(w)
		}
		if same&oneIf(g.links[w].parent == v) == 1 {
			g.abandon(w)
		}
	}
}
