package flow

import (
	"context"
	"math"
	"slices"
)

// A search runs Boykov-Kolmogorov among nodes lo to hi-1 and touches nothing outside
// them, so searches with different ranges can run at once.
type search[F Amount] struct {
	boykovKolmogorov[F]
	lo, hi       int32
	queue, spare []int32 // the nodes that are active, and a buffer to swap with
	orphans      []int32
	clock        int32 // counts augmentations; a link stamped now leads to a root
	steps, limit int64
	tooDeep      bool
	nextCheck    int64 // the steps at which to look at the context and the limit
}

// makeRoots makes a root of each node in [lo, hi) that has an excess or a deficit.
func (s *search[F]) makeRoots(lo, hi int32) {
	for v := lo; v < hi; v++ {
		s.side[v] = s.sign(v)
		s.links[v] = link{parent: root, stamp: s.clock}
		s.activate(v)
	}
}

// activateBorder activates both ends of each edge between [lo, hi) and the nodes before it.
func (s *search[F]) activateBorder(lo, hi int32) {
	for v := lo; v < hi; v++ {
		for _, w := range s.Neighbours(v) {
			if w >= lo {
				break
			}
			if w >= s.lo {
				s.activate(v)
				s.activate(w)
			}
		}
	}
}

func (s *search[F]) activate(v int32) {
	if !s.active[v] && s.side[v] != Free {
		s.active[v] = true
		s.queue = append(s.queue, v)
	}
}

// arcs returns the first of v's arcs that stay in range, and their heads.
func (s *search[F]) arcs(v int32) (first int32, heads []int32) {
	first, end := s.first[v], s.first[v+1]
	s.steps += int64(end-first) + 1
	for first < end && s.head[first] < s.lo {
		first++
	}
	for first < end && s.head[end-1] >= s.hi {
		end--
	}
	return first, s.head[first:end]
}

// grow extends the trees, breadth first, until no node is active.
func (s *search[F]) grow(ctx context.Context) error {
	for len(s.queue) > 0 {
		batch := s.queue
		s.queue = s.spare[:0]
		for _, v := range batch {
			s.active[v] = false
			if err := s.growFrom(ctx, v); err != nil {
				return err
			}
		}
		s.spare = batch
	}
	return nil
}

// growFrom takes v's free neighbours into its tree, and sends flow wherever v
// touches the other side.
func (s *search[F]) growFrom(ctx context.Context, v int32) error {
	side := s.side[v]
	if side == Free {
		return nil
	}
	saturated, links, own := s.saturated(side), s.links, &s.links[v]
	first, heads := s.arcs(v)
	sides, flows := s.side, s.Flow[first:][:len(heads)]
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
			s.attach(w, v, arc)
			continue
		}
		for sides[w] == -side && flows[i] != saturated {
			s.augment(v, arc)
			if err := s.adoptOrphans(ctx); err != nil || sides[v] != side {
				return err
			}
		}
		if sides[w] == Free && flows[i] != saturated {
			sides[w] = side
			s.attach(w, v, arc)
			s.activate(w)
		}
	}
	if s.steps >= s.nextCheck {
		return s.check(ctx)
	}
	return nil
}

// attach makes child, at the head of arc, a child of the arc's tail.
func (s *search[F]) attach(child, parent, arc int32) {
	s.links[child] = link{parent, s.reverse[arc], s.links[parent].depth + 1, s.links[parent].stamp}
}

func (s *search[F]) check(ctx context.Context) error {
	s.nextCheck = s.steps + stride
	if s.steps > s.limit || s.tooDeep {
		return errGaveUp
	}
	return ctx.Err()
}

// augment sends as much as it can from v's root, across bridge, to the root
// on the other side.
func (s *search[F]) augment(v, bridge int32) {
	side, w := s.side[v], s.head[bridge]
	moved := min(s.residual(bridge, side), s.bottleneck(v), s.bottleneck(w))
	s.send(bridge, moved*int64(side))
	s.pushDown(v, moved)
	s.pushDown(w, moved)
	s.clock++
}

// bottleneck returns how much can travel from v's root down to v.
func (s *search[F]) bottleneck(v int32) int64 {
	side, most := s.side[v], int64(math.MaxInt64)
	var length int64
	for ; s.links[v].parent != root; v = s.links[v].parent {
		most = min(most, s.residual(s.links[v].arc, -side))
		length++
	}
	s.steps += length
	s.tooDeep = s.tooDeep || length > longestBranch
	return min(most, s.ExcessFor(v, side))
}

// pushDown moves an amount from v's root down to v. A node whose link becomes
// saturated, or a root that has no excess left, becomes an orphan.
func (s *search[F]) pushDown(v int32, moved int64) {
	side := s.side[v]
	change, saturated := -moved*int64(side), s.saturated(-side)
	for up := s.links[v]; up.parent != root; up = s.links[v] {
		s.send(up.arc, change)
		if s.Flow[up.arc] == saturated {
			s.makeOrphan(v)
		}
		v = up.parent
	}
	s.Excess[v] += change
	if s.Excess[v] == 0 {
		s.makeOrphan(v)
	}
}

func (s *search[F]) makeOrphan(v int32) {
	s.links[v].parent = orphan
	s.orphans = append(s.orphans, v)
}

// adoptOrphans finds each orphan a new parent, or frees it. Those nearest a root go
// first, since their adoption saves whole subtrees.
func (s *search[F]) adoptOrphans(ctx context.Context) error {
	slices.Reverse(s.orphans)
	for i := 0; i < len(s.orphans); i++ { //nolint:intrange // the list grows as it is read
		v := s.orphans[i]
		if first, heads := s.arcs(v); !s.adopt(v, first, heads) {
			s.setFree(v, first, heads)
		}
		if s.steps >= s.nextCheck {
			if err := s.check(ctx); err != nil {
				return err
			}
		}
	}
	s.orphans = s.orphans[:0]
	return nil
}

// adopt links v to the neighbour on its side that is nearest a root.
func (s *search[F]) adopt(v, first int32, heads []int32) bool {
	side := s.side[v]
	saturated := s.saturated(-side)
	sides, links, flows := s.side, s.links, s.Flow[first:][:len(heads)]
	best := link{parent: orphan, depth: math.MaxInt32, stamp: s.clock}
	for i, w := range heads {
		// A stored depth may be stale, but it is a good enough guess to spare
		// most neighbours the walk to their root.
		other := &links[w]
		open := oneIf(sides[w] == side) & oneIf(flows[i] != saturated)
		cutOff := oneIf(other.parent == v) | oneIf(other.parent == orphan)
		if open&^cutOff&oneIf(other.depth+1 < best.depth) == 0 {
			continue
		}
		if depth, ok := s.depth(w); ok && depth+1 < best.depth {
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
func (s *search[F]) depth(v int32) (int32, bool) {
	links := s.links
	walked, top := int32(0), v
	for links[top].parent >= 0 && links[top].stamp != s.clock {
		top = links[top].parent
		walked++
	}
	s.steps += int64(walked)
	if links[top].parent == orphan {
		return 0, false
	}
	depth := links[top].depth + walked
	for d := depth; v != top; v, d = links[v].parent, d-1 {
		links[v].depth, links[v].stamp = d, s.clock
	}
	return depth, true
}

// setFree takes v out of its tree. Its children become orphans, and the
// neighbours that could take it back become active.
func (s *search[F]) setFree(v, first int32, heads []int32) {
	side := s.side[v]
	saturated := s.saturated(-side)
	sides, flows := s.side, s.Flow[first:][:len(heads)]
	sides[v] = Free
	for i, w := range heads {
		same := oneIf(sides[w] == side)
		if same&oneIf(flows[i] != saturated)&oneIf(!s.active[w]) == 1 {
			s.activate(w)
		}
		if same&oneIf(s.links[w].parent == v) == 1 {
			s.makeOrphan(w)
		}
	}
}
