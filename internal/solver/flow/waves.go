package flow

import (
	"context"
	"math"
	"slices"

	"energygen/internal/hugepage"
)

// waves is the push-relabel method of Goldberg and Tarjan ("A New Approach to
// the Maximum-Flow Problem", 1988), run in rounds. A round measures each node's
// distance to the nearest deficit, sweeps all surplus from far to near, and
// then lets what got stuck feel its way around the obstacles for a while.
//
// It departs from the paper in swapping the parts of surplus and deficit every
// few rounds. One large surplus facing a long line of small deficits would need
// a round for every few of them; moved toward it, they merge and arrive in one.
// Swapping gives up the paper's polynomial bound, but each round cancels some
// surplus, so the method ends.
type waves[F amount] struct {
	*network[F]
	moving       Side    // Source while surplus moves, Sink while deficits do
	live         []int32 // the nodes that flow may still pass through
	distance     []int32 // never more than the arcs on the way to a target
	order        []int32 // the live nodes, nearest first
	queue, spare []int32 // the nodes that have something to push, and a buffer to swap with
	fetched      int32   // keeps the compiler from dropping the reads in prefetch
}

// roundsPerTurn is how many rounds usually pass before surplus and deficit swap parts.
// Swapping more often undoes work on broad fields; less often is slow on thin ones.
const roundsPerTurn = 3

// Distances that are not distances.
const (
	unreached = math.MaxInt32 - 2
	retired   = unreached + 1 // can reach no target, and never will again
)

func newWaves[F amount](net *network[F]) waves[F] {
	n := int(net.Nodes())
	w := waves[F]{
		network:  net,
		moving:   Source,
		live:     make([]int32, n),
		distance: hugepage.Make[int32](n),
		order:    make([]int32, 0, n),
	}
	for v := range w.live {
		w.live[v] = int32(v)
	}
	return w
}

// run moves flow until it is maximum.
func (w *waves[F]) run(ctx context.Context) error {
	movers, targets := w.totals()
	if movers > targets {
		w.moving = -w.moving
	}
	atStart := min(movers, targets) // no more than this can be cancelled
	for rounds, left := 1, atStart; left > 0; rounds, left = rounds+1, min(movers, targets) {
		w.progress(1 - float64(left)/float64(atStart))
		w.measure(ctx)
		w.retire()
		w.work += int64(len(w.live)) * int64(w.size(0, w.Nodes())) / int64(w.Nodes())
		w.sweep(ctx)
		w.feelAround(ctx)
		if err := ctx.Err(); err != nil {
			return err
		}
		movers, targets = w.totals()
		if turnIsOver(rounds, left, movers, targets) {
			w.moving, rounds = -w.moving, 0
		}
	}
	return nil
}

// turnIsOver reports whether surplus and deficit should swap parts, given the
// rounds since they last did, the smaller total before the latest round, and
// both totals after it. The smaller side is the better one to move, since its
// targets seldom run dry, so it keeps its turn while it is shrinking fast.
func turnIsOver(rounds int, before, movers, targets int64) bool {
	if movers > 2*targets {
		return true
	}
	shrinkingFast := movers < targets && 10*movers < 7*before
	return rounds >= roundsPerTurn && !shrinkingFast
}

// totals sums what the live nodes hold for the moving side, and for the other.
func (w *waves[F]) totals() (movers, targets int64) {
	for _, v := range w.live {
		held := w.held(v, w.moving)
		movers += max(held, 0)
		targets += max(-held, 0)
	}
	return movers, targets
}

// measure sets exact distances by a breadth-first search from the targets: the
// nodes that hold the opposite of what is moving.
func (w *waves[F]) measure(ctx context.Context) {
	order, distance := w.order[:0], w.distance
	for _, v := range w.live {
		distance[v] = unreached
		if w.held(v, w.moving) < 0 {
			distance[v] = 0
			order = append(order, v)
		}
	}
	full := w.full(-w.moving)
	for done := 0; done < len(order) && len(order) < len(w.live) && ctx.Err() == nil; {
		part := order[done:min(len(order), done+prefetchNodes)]
		w.prefetch(part, w.head)
		for _, v := range part {
			heads, flows := w.arcsOf(v)
			for i := nextUnreached(heads, distance, 0); i < len(heads); i = nextUnreached(heads, distance, i+1) {
				if flows[i] != full {
					distance[heads[i]] = distance[v] + 1
					order = append(order, heads[i])
				}
			}
		}
		done += len(part)
	}
	w.order = order
}

// nextUnreached returns the first index from i on whose head is unreached. Out
// of line, its loop keeps all that it needs in registers.
//
//go:noinline
func nextUnreached(heads, distance []int32, i int) int {
	for i < len(heads) && distance[heads[i]] != unreached {
		i++
	}
	return i
}

// retire drops the nodes that can reach no target. No flow will enter or leave
// them again, so they never will.
func (w *waves[F]) retire() {
	live := w.live[:0]
	for _, v := range w.live {
		if w.distance[v] == unreached {
			w.distance[v] = retired
		} else {
			live = append(live, v)
		}
	}
	w.live = live
}

// sweep pushes from the farthest node to the nearest, so that holdings merge
// on the way and each node is visited once. It queues what is left over.
func (w *waves[F]) sweep(ctx context.Context) {
	w.queue = w.queue[:0]
	for _, v := range slices.Backward(w.order) {
		left := w.held(v, w.moving)
		if left <= 0 || ctx.Err() != nil {
			continue
		}
		for arc := w.first[v]; arc < w.first[v+1] && left > 0; arc++ {
			if w.distance[w.head[arc]] < w.distance[v] {
				left -= w.push(arc, w.moving, left)
			}
		}
		w.keep(v, left)
	}
}

// feelAround discharges the queued nodes first in, first out. Distances go
// stale as it works, so it stops after a while to have them measured again.
func (w *waves[F]) feelAround(ctx context.Context) {
	for budget := len(w.live) / 2; budget > 0 && len(w.queue) > 0; {
		batch := w.queue
		w.queue = w.spare[:0]
		for part := range slices.Chunk(batch, prefetchNodes) {
			if ctx.Err() != nil {
				return
			}
			w.prefetch(part, w.head)
			w.prefetch(part, w.reverse)
			for _, v := range part {
				w.discharge(v)
			}
		}
		budget -= len(batch)
		w.spare = batch
	}
}

// discharge pushes what v holds to the nearest neighbours that it has open
// arcs to, and sets its own distance one past theirs.
func (w *waves[F]) discharge(v int32) {
	heads, flows := w.arcsOf(v)
	distance, full := w.distance, w.full(w.moving)
	nearest := nearestOpen(heads, flows, distance, full)
	distance[v] = min(nearest+1, unreached)
	if nearest == unreached {
		return
	}
	left := w.held(v, w.moving)
	for i, u := range heads {
		if distance[u] != nearest || flows[i] == full {
			continue
		}
		before := w.held(u, w.moving)
		moved := w.push(w.first[v]+int32(i), w.moving, left)
		if before <= 0 && before+moved > 0 {
			w.queue = append(w.queue, u)
		}
		if left -= moved; left == 0 {
			break
		}
	}
	w.keep(v, left)
}

// nearestOpen returns the least distance among the heads of arcs that are not
// full. It is out of line for the same reason as nextUnreached.
//
//go:noinline
func nearestOpen[F amount](heads []int32, flows []F, distance []int32, full F) int32 {
	nearest := int32(unreached)
	for i, flow := range flows[:len(heads)] {
		d := distance[heads[i]]
		if flow == full {
			d = unreached
		}
		nearest = min(nearest, d)
	}
	return nearest
}

// keep records what v could not push, and queues it to try again.
func (w *waves[F]) keep(v int32, left int64) {
	w.surplus[v] = left * int64(w.moving)
	if left > 0 {
		w.queue = append(w.queue, v)
	}
}

// prefetchNodes is how many nodes are fetched ahead at a time.
const prefetchNodes = 16

// prefetch reads a little of the nodes' flows and of a table by arc, so that
// the processor waits for all that memory at once and not for each in turn.
func (w *waves[F]) prefetch(nodes, byArc []int32) {
	for _, v := range nodes {
		if first, last := w.first[v], w.first[v+1]-1; first <= last {
			w.fetched += byArc[first] + byArc[first+(last-first)/2] + byArc[last] + int32(w.flow[first]+w.flow[last])
		}
	}
}
