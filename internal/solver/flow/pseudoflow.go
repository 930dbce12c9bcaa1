package flow

import (
	"context"

	"energygen/internal/hugepage"
)

// A pseudoflow runs the method of Hochbaum ("The Pseudoflow Algorithm: A New
// Algorithm for the Maximum-Flow Problem", 2008), highest label first.
//
// One side's holdings move, and the other's are their targets; read "excess"
// and "deficit". The nodes form trees, in which only a root holds anything. A
// tree with an excess looks for an open arc to a node with a lower label, hangs
// itself from that node, and sends its excess along the links to the other
// tree's root. Where a link is too narrow it breaks, and what could not pass
// stays behind in a new root. A tree that finds no such arc raises its labels.
//
// A tree is never taken apart because its root runs dry, which is the bane of
// search trees in large domains, and each path found serves many excesses.
//
// It departs from the paper in keeping no lists of children, since a search
// reads every neighbour anyway, and in giving up when paths grow long.
//
// Invariants: a deficit has label 0. No open arc leads down by more than one
// label. A child's label is at least its parent's. The flow along a link is in
// its node, and the network's copy is stale until the link breaks.
type pseudoflow[F Amount] struct {
	*Network[F]
	moving Side
	nodes  []treeNode[F]
	levels []level // by label
	top    int32   // no root with a higher label is waiting
	stack  []int32

	scanned, walked int64 // arcs and links, counted as work
	nextCheck       int64 // the work at which to look at the context
}

// A treeNode is a node's part in a pseudoflow.
type treeNode[F Amount] struct {
	place
	// arc leads to the parent, or else ^arc leads from the parent to here. In a
	// root it is the last such arc.
	arc  int32
	sent F // toward the parent, of what is moving
}

// A place is all that a search needs to know about a neighbour.
type place struct {
	parent int32 // a node, or root
	label  int32 // or retired
}

// A level is what is known about one label.
type level struct {
	nodes   int32   // how many have it
	waiting []int32 // the roots among them that have something to move
}

// none stands for no node.
const none = -1

// patience is how many more links than arcs a pseudoflow may visit, for each
// node. In a broad field it scans far more than it walks. In a thin one, each of
// thousands of excesses may walk its whole length.
const patience = 8

// newPseudoflow makes each node a tree of its own.
func newPseudoflow[F Amount](net *Network[F]) *pseudoflow[F] {
	// Less of the smaller side gets trapped, and a trap is only found by filling it.
	var total int64
	for _, s := range net.Excess {
		total += s
	}
	moving := Source
	if total > 0 {
		moving = Sink
	}
	p := &pseudoflow[F]{
		Network: net,
		moving:  moving,
		nodes:   hugepage.Make[treeNode[F]](int(net.Nodes())),
		levels:  make([]level, 2),
		stack:   make([]int32, net.Nodes()+1),
	}
	for v := range net.Nodes() {
		label := int32(oneIf(net.ExcessFor(v, moving) >= 0))
		p.nodes[v].place = place{root, label}
		p.levels[label].nodes++
	}
	return p
}

// run moves flow until it is maximum, or returns errGaveUp.
func (p *pseudoflow[F]) run(ctx context.Context) error {
	defer p.finish()
	// Drift leaves most behind at the last nodes, so they go first.
	for v := p.Nodes() - 1; v >= 0; v-- {
		if v%tileNodes == 0 {
			p.report(1 - float64(v)/float64(p.Nodes()))
		}
		if p.ExcessFor(v, p.moving) <= 0 || p.nodes[v].label == retired {
			continue
		}
		for r := v; r != none; r = p.next() {
			if err := p.advance(ctx, r); err != nil {
				return err
			}
			if p.walked-p.scanned > patience*int64(p.Nodes()) {
				return errGaveUp
			}
		}
	}
	return nil
}

// finish hands the flows on all links back to the network.
func (p *pseudoflow[F]) finish() {
	for v := range p.nodes {
		if p.nodes[v].parent != root {
			p.unlink(&p.nodes[v])
		}
	}
	p.work += p.scanned + p.walked
}

// wait lists a root that has something to move.
func (p *pseudoflow[F]) wait(r int32) {
	label := p.nodes[r].label
	p.levels[label].waiting = append(p.levels[label].waiting, r)
	p.top = max(p.top, label)
}

// next takes a waiting root with the highest label, or returns none. Of those it
// takes the latest, whose tree is still in the cache.
func (p *pseudoflow[F]) next() int32 {
	for ; p.top >= 0; p.top-- {
		if l := &p.levels[p.top]; len(l.waiting) > 0 {
			r := l.waiting[len(l.waiting)-1]
			l.waiting = l.waiting[:len(l.waiting)-1]
			return r
		}
	}
	return none
}

// advance raises the labels of r's tree until it can join another, or retires it.
func (p *pseudoflow[F]) advance(ctx context.Context, r int32) error {
	// The way to a target passes every lower label, so a gap among them bars it.
	for label := p.nodes[r].label; label == 0 || p.levels[label-1].nodes > 0; label++ {
		if int(label)+1 == len(p.levels) {
			p.levels = append(p.levels, level{})
		}
		v, arc, err := p.search(ctx, r)
		if err != nil {
			return err
		}
		if v != none {
			p.hang(v, arc, label)
			p.carry(r)
			return nil
		}
	}
	return p.retire(ctx, r)
}

// search looks through the part of r's tree that has r's label, depth first,
// for a node with an open arc to a lower label. It raises each node that has none.
func (p *pseudoflow[F]) search(ctx context.Context, r int32) (v, arc int32, err error) {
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
	p.levels[label].nodes -= raised
	p.levels[label+1].nodes += raised
	return v, arc, nil
}

// stackOf returns a stack that holds r, and has room for every node.
func (p *pseudoflow[F]) stackOf(r int32) []int32 { return append(p.stack[:0], r) }

// scan returns the first index from i on whose head has a lower label than
// child, and stacks the heads before it that are in that place. It writes every
// head and steps past only those, which spares the processor a branch that it
// cannot predict. Out of line, its loop keeps all that it needs in registers.
//
//go:noinline
func scan[F Amount](nodes []treeNode[F], heads []int32, i int, child place, stack []int32) (int, []int32) {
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

// hang makes v a child of the head of arc, and turns round the links from v up
// to its root, so that the whole tree hangs from v. The nodes on that path go
// back to the label of the search, which raised them before it was through with
// their children.
func (p *pseudoflow[F]) hang(v, arc, label int32) {
	nodes, lowered := p.nodes, int32(-1) // v itself was not raised
	turned := treeNode[F]{place{p.head[arc], label}, arc, F(p.moving) * p.Flow[arc]}
	for ; v != root; lowered++ {
		old := nodes[v]
		nodes[v] = turned
		v, turned = old.parent, treeNode[F]{place{v, label}, ^old.arc, -old.sent}
	}
	p.levels[label].nodes += lowered
	p.levels[label+1].nodes -= lowered
}

// carry takes what v holds up to its root, as far as the links have room.
func (p *pseudoflow[F]) carry(v int32) {
	nodes, load := p.nodes, p.ExcessFor(v, p.moving)
	p.Excess[v] = 0
	for load > 0 && nodes[v].parent != root {
		node, parent := &nodes[v], nodes[v].parent
		passing := min(load, int64(p.Capacity)-int64(node.sent))
		node.sent = F(int64(node.sent) + passing)
		if passing < load {
			p.unlink(node)
			p.leave(v, load-passing)
		}
		v, load = parent, passing
		p.walked++
	}
	p.leave(v, load)
}

// leave adds a load to what v holds.
func (p *pseudoflow[F]) leave(v int32, load int64) {
	if before := p.ExcessFor(v, p.moving); before <= 0 && before+load > 0 {
		p.wait(v)
	}
	p.Excess[v] += load * int64(p.moving)
}

// unlink makes a node a root, and hands the flow on its link back to the network.
func (p *pseudoflow[F]) unlink(node *treeNode[F]) {
	arc, flow := node.arc, F(p.moving)*node.sent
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
		p.levels[p.nodes[v].label].nodes--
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
