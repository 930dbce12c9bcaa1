package flow

import (
	"context"
	"slices"
)

const (
	// roundsPerTurn is how many rounds one side usually moves for. Shorter turns
	// undo work on broad graphs, and longer ones are slow on thin graphs.
	roundsPerTurn = 3
	// alternatingRounds is about ten times what the hardest known graphs need.
	alternatingRounds = 1000
)

// PushRelabel moves flow until no excess can reach a deficit, by the method of
// Goldberg and Tarjan ("A New Approach to the Maximum-Flow Problem", 1988). It
// works in rounds: GlobalRelabel, then advance.
//
// It departs from the paper in two ways. A round starts with a sweep from the
// highest label to the lowest, and only then discharges first in, first out. And
// excess and deficit take turns to move. On a long thin graph, one large excess
// needs a round for every few of the small deficits in its way, whereas they can
// merge and reach it in a single round.
//
// Taking turns loses the paper's bound, so it ends after alternatingRounds. From
// then on labels only rise, and every round but the last raises one, which
// leaves at most n² rounds for n nodes.
func (p Subnetwork[F]) PushRelabel(ctx context.Context) error {
	defer p.Select(slices.Clone(p.Live), nil) // since its global relabels retire nodes
	_, err := p.pushRelabel(ctx, alternatingRounds)
	return err
}

// pushRelabel lets the sides take turns for some rounds, and returns how many it had.
func (p Subnetwork[F]) pushRelabel(ctx context.Context, alternating int) (turns int, err error) {
	moving := Source
	excess, deficit := p.Totals(moving)
	if excess > deficit {
		moving = Sink
	}
	atStart := min(excess, deficit) // no more than this can be cancelled
	for round, inTurn, left := 1, 1, atStart; left > 0; round, inTurn = round+1, inTurn+1 {
		p.report(1 - float64(left)/float64(atStart))
		p.GlobalRelabel(ctx, moving)
		p.advance(ctx, moving)
		if err := ctx.Err(); err != nil {
			return turns, err
		}
		excess, deficit = p.Totals(moving)
		if round <= alternating && turnIsOver(inTurn, left, excess, deficit) {
			moving, inTurn, turns = -moving, 0, turns+1
		}
		left = min(excess, deficit)
	}
	return turns, nil
}

// turnIsOver reports whether the other side should move next, given the rounds
// of this turn, the smaller total before the latest round, and both totals after
// it. The smaller side is the better one to move, since the other seldom runs
// out near it, so it keeps its turn while it is shrinking fast.
func turnIsOver(rounds int, before, excess, deficit int64) bool {
	if excess > 2*deficit {
		return true
	}
	shrinkingFast := excess < deficit && 10*excess < 7*before
	return rounds >= roundsPerTurn && !shrinkingFast
}

// Totals sums the live nodes' excesses for side, and their deficits.
func (p Subnetwork[F]) Totals(side Side) (excess, deficit int64) {
	for _, v := range p.Live {
		own := p.ExcessFor(v, side)
		excess += max(own, 0)
		deficit += max(-own, 0)
	}
	return excess, deficit
}

// GlobalRelabel sets each label to the distance that the moving side's excess
// must travel to a deficit, by a breadth-first search from the deficits.
//
// It retires the nodes that can reach none, since no flow will enter or leave
// them again, and returns them in a list that lasts until the next search. If ctx
// has ended, the labels and the list mean nothing.
func (p Subnetwork[F]) GlobalRelabel(ctx context.Context, moving Side) (dropped []int32) {
	order, label := slices.Grow(p.order[:0], len(p.Live)+1), p.label
	for _, v := range p.Live {
		label[v] = unreached
		if p.ExcessFor(v, moving) < 0 {
			label[v] = 0
			order = append(order, v)
		}
	}
	p.order = order
	for done := 0; done < len(p.order) && len(p.order) < len(p.Live) && ctx.Err() == nil; {
		done = p.expand(done, moving)
	}
	p.work += int64(len(p.Live)) * int64(p.size(0, p.Nodes())) / int64(p.Nodes())
	return p.retireUnreached()
}

// expand is one step of a breadth-first search that is through with so many nodes
// of the order. It takes the next few, and adds the unreached nodes whose excess
// can move to them. It returns how many it is then through with.
func (p Subnetwork[F]) expand(done int, moving Side) int {
	batch := p.order[done:min(len(p.order), done+prefetchNodes)]
	p.prefetch(batch, p.head)
	saturated, order, label := p.saturated(-moving), p.order, p.label
	for _, v := range batch {
		heads, flows := p.ArcsOf(v)
		order = order[:reach(heads, flows, saturated, label, label[v]+1, order)]
	}
	p.order = order
	return done + len(batch)
}

// reach gives a label to the unreached heads of residual arcs, adds them to order,
// which needs room for one more, and returns its new length. It is out of line, and
// avoids branches that are hard to predict, for the same reasons as scan.
//
//go:noinline
func reach[F Amount](heads []int32, flows []F, saturated F, label []int32, next int32, order []int32) int {
	n, change := len(order), next-unreached
	order, flows = order[:cap(order)], flows[:len(heads)]
	for i, w := range heads {
		if len(heads) > 32 && label[w] != unreached { // nearly always so, among that many
			continue
		}
		taken := oneIf(label[w] == unreached) & oneIf(flows[i] != saturated)
		label[w] += change * int32(taken)
		order[n] = w
		n += taken
	}
	return n
}

func (s *Subgraph) retireUnreached() (dropped []int32) {
	if len(s.order) == len(s.Live) {
		return nil
	}
	live, dropped := s.Live[:0], s.order[len(s.order):]
	for _, v := range s.Live {
		if s.label[v] == unreached {
			s.label[v] = retired
			dropped = append(dropped, v)
		} else {
			live = append(live, v)
		}
	}
	s.Live = live
	return dropped
}

// advance moves excess toward the deficits, by the labels of the last GlobalRelabel.
// Those go stale as it works, so it stops after a while, or when ctx ends.
func (p Subnetwork[F]) advance(ctx context.Context, moving Side) {
	p.sweep(ctx, moving)
	for budget := len(p.Live) / 2; budget > 0 && len(p.queue) > 0; {
		pass := p.queue
		p.queue = p.spare[:0]
		for batch := range slices.Chunk(pass, prefetchNodes) {
			if ctx.Err() != nil {
				return
			}
			p.prefetch(batch, p.head)
			p.prefetch(batch, p.reverse)
			for _, v := range batch {
				p.discharge(v, moving)
			}
		}
		budget -= len(pass)
		p.spare = pass
	}
}

// sweep pushes from the highest label to the lowest, so that excesses merge on
// the way and each node is visited once. It queues the nodes that keep some.
func (p Subnetwork[F]) sweep(ctx context.Context, moving Side) {
	p.queue = p.queue[:0]
	for _, v := range slices.Backward(p.order) {
		left := p.ExcessFor(v, moving)
		if left <= 0 || ctx.Err() != nil {
			continue
		}
		for arc := p.first[v]; arc < p.first[v+1] && left > 0; arc++ {
			if p.label[p.head[arc]] < p.label[v] {
				left -= p.push(arc, moving, left)
			}
		}
		p.keep(v, moving, left)
	}
}

// discharge relabels v, and pushes its excess along the admissible arcs: the
// residual arcs that lead down by one label.
func (p Subnetwork[F]) discharge(v int32, moving Side) {
	heads, flows := p.ArcsOf(v)
	label, saturated := p.label, p.saturated(moving)
	lowest := lowestLabel(heads, flows, label, saturated)
	label[v] = min(lowest+1, unreached)
	if lowest == unreached {
		return
	}
	left := p.ExcessFor(v, moving)
	for i, w := range heads {
		if label[w] != lowest || flows[i] == saturated {
			continue
		}
		before := p.ExcessFor(w, moving)
		moved := p.push(p.first[v]+int32(i), moving, left)
		if before <= 0 && before+moved > 0 {
			p.queue = append(p.queue, w)
		}
		if left -= moved; left == 0 {
			break
		}
	}
	p.keep(v, moving, left)
}

// lowestLabel returns the lowest label among the heads of residual arcs. It is
// out of line for the same reason as scan.
//
//go:noinline
func lowestLabel[F Amount](heads []int32, flows []F, label []int32, saturated F) int32 {
	lowest := int32(unreached)
	for i, flow := range flows[:len(heads)] {
		other := label[heads[i]]
		if flow == saturated {
			other = unreached
		}
		lowest = min(lowest, other)
	}
	return lowest
}

// push moves up to most of side's excess along arc to the arc's head, and
// returns how much it moved. The caller takes that from the arc's tail.
func (net *Network[F]) push(arc int32, side Side, most int64) int64 {
	moved := min(most, net.residual(arc, side))
	net.send(arc, moved*int64(side))
	net.Excess[net.head[arc]] += moved * int64(side)
	return moved
}

// keep records what v could not push, and queues it to try again.
func (p Subnetwork[F]) keep(v int32, moving Side, left int64) {
	p.Excess[v] = left * int64(moving)
	if left > 0 {
		p.queue = append(p.queue, v)
	}
}

// prefetchNodes is how many nodes are fetched ahead at a time.
const prefetchNodes = 16

// prefetch reads a little of the nodes' flows and of a table by arc, so that
// the processor waits for all that memory at once and not for each in turn.
func (p Subnetwork[F]) prefetch(nodes, byArc []int32) {
	for _, v := range nodes {
		if first, last := p.first[v], p.first[v+1]-1; first <= last {
			p.fetched += byArc[first] + byArc[first+(last-first)/2] + byArc[last] + int32(p.Flow[first]+p.Flow[last])
		}
	}
}
