package flow

import (
	"context"
	"errors"
	"math"
	"slices"

	"energygen/internal/memory/hugepage"
)

// A pseudoflow runs the method of Hochbaum ("The Pseudoflow Algorithm: A New
// Algorithm for the Maximum-Flow Problem", 2008), highest label first.
//
// The nodes form trees, in which only a root has an excess or a deficit. A tree
// with an excess is called strong. It looks for a merger arc: a residual arc to a
// node with a lower label. It hangs itself from that node, and pushes its excess
// along the links to the other tree's root. A link that is too narrow is split,
// and what could not pass stays behind in a new root. A strong tree that finds
// no merger arc raises its labels.
//
// Boykov-Kolmogorov takes a tree apart when its root is used up, which is slow in
// large domains. Here the tree stays, so each path that is found serves many excesses.
//
// It departs from the paper in keeping no lists of children, since a search
// reads every neighbour anyway; in taking the strong roots in two sweeps through
// memory, which stay in the cache; and in giving up when paths grow long.
//
// Invariants: a deficit has label 0. No residual arc leads down by more than one
// label. A child's label is at least its parent's. The flow along a link is in
// its node, and the network's copy is stale until the link is split.
type pseudoflow[F Amount] struct {
	*Network[F]
	block   []int32 // the nodes that take part; all others are retired
	moving  Side
	nodes   []treeNode
	buckets []bucket // by label
	top     int32    // no strong root with a higher label is listed
	stack   []int32  // a buffer for the searches of a tree

	scanned, walked int64 // arcs and links, counted as work
	nextCheck       int64 // the work at which to look at the context
}

// A treeNode is a node's part in a pseudoflow.
type treeNode struct {
	place
	// arc leads to the parent, or else ^arc leads from the parent to here. In a
	// root it is the last such arc.
	arc  int32
	sent int32 // toward the parent, of what is moving
}

// A place is all that a search needs to know about a neighbour.
type place struct {
	parent int32 // a node, or root
	label  int32 // or retired
}

// A bucket is what is known about one label.
type bucket struct {
	nodes  int32   // how many have it
	strong []int32 // the roots among them that have an excess
}

// none stands for no node.
const none = -1

// patience is how many more links than arcs a pseudoflow may visit, for each
// node. In a broad field it scans far more than it walks. In a thin one, each of
// thousands of excesses may walk its whole length.
const patience = 8

// nearLabel is the highest label that a root may reach in the first sweep.
const nearLabel = 4

// Pseudoflow moves flow until no excess can reach a deficit. If paths grow too
// long, it hands over to PushRelabel.
//
// It takes the nodes in blocks that no edge leaves, so that each has its own gaps and
// its own moving side. The first sweep stops at label near: 0 suits a good flow.
func (s Subnetwork[F]) Pseudoflow(ctx context.Context, near int32) error {
	if int64(s.Capacity) > math.MaxInt32 { // too much for a link
		return s.PushRelabel(ctx)
	}
	if s.trees == nil {
		s.trees = hugepage.Make[treeNode](int(s.Nodes()))
		for v := range s.trees {
			s.trees[v].place = place{root, retired}
		}
	}
	var err error
	for rest := s.Live; len(rest) > 0 && err == nil; {
		p := pseudoflow[F]{Network: s.Network, block: s.firstBlock(rest, tileNodes), nodes: s.trees, stack: s.order}
		p.start()
		// One sweep alone would drive a wave of excess before it, which then had to
		// travel all the way back. So the first moves only the excess that is near a deficit.
		if err = p.sweep(ctx, len(p.block)-1, -1, near); err == nil {
			err = p.sweep(ctx, 0, 1, unreached)
		}
		p.finish()
		rest, s.order = rest[len(p.block):], p.stack
	}
	if errors.Is(err, errGaveUp) {
		return s.PushRelabel(ctx)
	}
	return err
}

// start chooses the side that moves, and makes each node a tree of its own.
func (p *pseudoflow[F]) start() {
	// Less of the smaller side gets trapped, and a trap is only found by filling it.
	var total int64
	for _, v := range p.block {
		total += p.Excess[v]
	}
	p.moving, p.buckets = Source, make([]bucket, 2)
	if total > 0 {
		p.moving = Sink
	}
	for _, v := range p.block {
		label := int32(oneIf(p.ExcessFor(v, p.moving) >= 0))
		p.nodes[v].label = label
		p.buckets[label].nodes++
	}
}

// sweep goes through the block from one end, and processes each strong root up to a label.
func (p *pseudoflow[F]) sweep(ctx context.Context, from, step int, highest int32) error {
	for i := from; 0 <= i && i < len(p.block); i += step {
		v := p.block[i]
		if step > 0 && v%tileNodes == 0 {
			p.report(float64(v) / float64(p.Nodes()))
		}
		if p.ExcessFor(v, p.moving) <= 0 || p.nodes[v].label == retired {
			continue
		}
		for r := v; r != none; r = p.highestStrongRoot() {
			if err := p.processRoot(ctx, r, highest); err != nil {
				return err
			}
			if p.walked-p.scanned > patience*int64(len(p.block)) {
				return errGaveUp
			}
		}
	}
	return nil
}

// finish hands the flows on all links back to the network, and retires the block.
func (p *pseudoflow[F]) finish() {
	for _, v := range p.block {
		if p.nodes[v].parent != root {
			p.split(&p.nodes[v])
		}
		p.nodes[v].label = retired
	}
	p.work += p.scanned + p.walked
}

// addStrongRoot lists a root that has an excess.
func (p *pseudoflow[F]) addStrongRoot(r int32) {
	label := p.nodes[r].label
	p.buckets[label].strong = append(p.buckets[label].strong, r)
	p.top = max(p.top, label)
}

// highestStrongRoot takes one with the highest label, or returns none. Of those it
// takes the latest, whose tree is still in the cache.
func (p *pseudoflow[F]) highestStrongRoot() int32 {
	for ; p.top >= 0; p.top-- {
		if l := &p.buckets[p.top]; len(l.strong) > 0 {
			r := l.strong[len(l.strong)-1]
			l.strong = l.strong[:len(l.strong)-1]
			return r
		}
	}
	return none
}

// processRoot raises the labels of r's tree until it can merge with another, or retires it.
// Past the highest label, it leaves the tree as it is.
func (p *pseudoflow[F]) processRoot(ctx context.Context, r, highest int32) error {
	// The way to a deficit passes every lower label, so a gap among them bars it.
	for label := p.nodes[r].label; label == 0 || p.buckets[label-1].nodes > 0; label++ {
		if label > highest {
			return nil
		}
		if int(label)+1 == len(p.buckets) {
			p.buckets = append(p.buckets, bucket{})
		}
		v, arc, err := p.findMerger(ctx, r)
		if err != nil {
			return err
		}
		if v != none {
			p.merge(v, arc, label)
			p.pushExcess(r)
			return nil
		}
	}
	return p.retire(ctx, r)
}

// findMerger looks through the part of r's tree that has r's label, depth first,
// for a node with a merger arc. It raises the label of each node that has none.
func (p *pseudoflow[F]) findMerger(ctx context.Context, r int32) (v, arc int32, err error) {
	label, saturated := p.nodes[r].label, p.saturated(p.moving)
	// A root often fills its arcs one after another. Starting from the first
	// each time would take the square of their number.
	if arc = p.nodes[r].arc; arc >= p.first[r] {
		for ; arc < p.first[r+1]; arc++ {
			p.scanned++
			if p.nodes[p.head[arc]].label < label && p.Flow[arc] != saturated {
				return r, arc, nil
			}
		}
	}
	stack, raised := p.stackOf(r), int32(0)
	for v = none; len(stack) > 0; raised++ {
		u := stack[len(stack)-1]
		heads, flows := p.ArcsOf(u)
		if err := p.scanning(ctx, heads); err != nil {
			return none, 0, err
		}
		if len(stack)+len(heads) > cap(p.stack) {
			p.stack = slices.Grow(stack, len(stack)+len(heads))
			stack = p.stack
		}
		var i int
		i, stack = scan(p.nodes, heads, 0, place{u, label}, stack[:len(stack)-1])
		for i < len(heads) && flows[i] == saturated {
			i, stack = scan(p.nodes, heads, i+1, place{u, label}, stack)
		}
		if i < len(heads) {
			v, arc = u, p.first[u]+int32(i)
			break
		}
		p.nodes[u].label++
	}
	p.buckets[label].nodes -= raised
	p.buckets[label+1].nodes += raised
	return v, arc, nil
}

func (p *pseudoflow[F]) stackOf(r int32) []int32 { return append(p.stack[:0], r) }

// scan returns the first index from i on whose head has a lower label than
// child, and stacks the heads before it that are in that place. It writes every
// head and steps past only those, which spares the processor a branch that it
// cannot predict. Out of line, its loop keeps all that it needs in registers.
//
//go:noinline
func scan(nodes []treeNode, heads []int32, i int, child place, stack []int32) (int, []int32) {
	n := len(stack)
	stack = stack[:cap(stack)]
	for ; i < len(heads); i++ {
		w := heads[i]
		at := nodes[w].place
		if at.label < child.label {
			break
		}
		stack[n] = w
		n += oneIf((at.label^child.label)|(at.parent^child.parent) == 0)
	}
	return i, stack[:n]
}

// scanning counts the arcs to some heads as work, and now and then looks at the context.
func (p *pseudoflow[F]) scanning(ctx context.Context, heads []int32) error {
	if p.scanned += int64(len(heads)) + 1; p.scanned+p.walked < p.nextCheck {
		return nil
	}
	p.nextCheck = p.scanned + p.walked + stride
	return ctx.Err()
}

// merge makes v a child of the head of arc, and turns round the links from v up
// to its root, so that the whole tree hangs from v. The nodes on that path go
// back to the label of the search, which raised them before it was through with
// their children.
func (p *pseudoflow[F]) merge(v, arc, label int32) {
	nodes, lowered := p.nodes, int32(-1) // v itself was not raised
	turned := treeNode{place{p.head[arc], label}, arc, int32(p.moving) * int32(p.Flow[arc])}
	for ; v != root; lowered++ {
		old := nodes[v]
		nodes[v] = turned
		v, turned = old.parent, treeNode{place{v, label}, ^old.arc, -old.sent}
	}
	p.buckets[label].nodes += lowered
	p.buckets[label+1].nodes -= lowered
}

// pushExcess takes v's excess up to its root, as far as the links' residual capacity allows.
func (p *pseudoflow[F]) pushExcess(v int32) {
	nodes, excess := p.nodes, p.ExcessFor(v, p.moving)
	p.Excess[v] = 0
	for excess > 0 && nodes[v].parent != root {
		node, parent := &nodes[v], nodes[v].parent
		passing := min(excess, int64(p.Capacity)-int64(node.sent))
		node.sent = int32(int64(node.sent) + passing)
		if passing < excess {
			p.split(node)
			p.addExcess(v, excess-passing)
		}
		v, excess = parent, passing
		p.walked++
	}
	p.addExcess(v, excess)
}

// addExcess adds to v's excess, and lists v if that makes it strong.
func (p *pseudoflow[F]) addExcess(v int32, excess int64) {
	if before := p.ExcessFor(v, p.moving); before <= 0 && before+excess > 0 {
		p.addStrongRoot(v)
	}
	p.Excess[v] += excess * int64(p.moving)
}

// split makes a node a root, and hands the flow on its link back to the network.
func (p *pseudoflow[F]) split(node *treeNode) {
	arc, flow := node.arc, F(p.moving)*F(node.sent)
	if arc < 0 {
		arc, flow = ^arc, -flow
	}
	p.Flow[arc], p.Flow[p.reverse[arc]] = flow, -flow
	node.parent = root
}

// retire takes r's tree out of the search.
func (p *pseudoflow[F]) retire(ctx context.Context, r int32) error {
	for stack := p.stackOf(r); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		p.buckets[p.nodes[v].label].nodes--
		p.nodes[v].label = retired
		heads := p.Neighbours(v)
		for _, w := range heads {
			if p.nodes[w].parent == v {
				stack = append(stack, w)
			}
		}
		if err := p.scanning(ctx, heads); err != nil {
			return err
		}
	}
	return nil
}
