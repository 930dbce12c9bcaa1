package flow

import (
	"context"
	"math"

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
	moving   Side    // Source while surplus moves, Sink while deficits do
	live     []int32 // the nodes that flow may still pass through
	distance []int32 // never more than the arcs to the nearest target
	order    []int32 // the live nodes, nearest first
	queue    []int32 // nodes that hold something and have yet to push it
	spare    []int32
	fetched  int32 // keeps the compiler from dropping the reads in prepare
}

// Distances that are not distances.
const (
	unreached = math.MaxInt32 - 2
	retired   = unreached + 1 // can reach no target, and never will again
)

// roundsPerTurn is how many rounds pass before surplus and deficit swap parts.
// Swapping more often undoes work on broad fields; less often is slow on thin ones.
const roundsPerTurn = 4

func newWaves[F amount](net *network[F]) *waves[F] {
	n := int(net.Nodes())
	w := &waves[F]{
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
	atStart := w.cancellable()
	for round, left := 1, atStart; left > 0; round, left = round+1, w.cancellable() {
		w.progress(1 - float64(left)/float64(atStart))
		w.measure(ctx)
		w.sweep(ctx)
		w.feelAround(ctx)
		if err := ctx.Err(); err != nil {
			return err
		}
		if round%roundsPerTurn == 0 {
			w.moving = -w.moving
		}
	}
	return nil
}

// cancellable returns the most that could still be cancelled among the live nodes.
func (w *waves[F]) cancellable() int64 {
	var surplus, deficit int64
	for _, v := range w.live {
		surplus += max(w.surplus[v], 0)
		deficit += max(-w.surplus[v], 0)
	}
	return min(surplus, deficit)
}

// measure sets exact distances by a breadth-first search from the targets,
// and retires the nodes that it does not reach.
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
	for i := 0; i < len(order) && len(order) < len(w.live); i++ {
		if i%lookahead == 0 && !w.prepare(ctx, order[i:]) {
			return
		}
		v := order[i]
		heads, further := w.Neighbours(v), distance[v]+1
		flows := w.flow[w.first[v]:][:len(heads)]
		for k, u := range heads {
			if distance[u] == unreached && flows[k] != full {
				distance[u] = further
				order = append(order, u)
			}
		}
	}
	w.order = order

	live := w.live[:0]
	for _, v := range w.live {
		if distance[v] == unreached {
			distance[v] = retired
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
	for i := len(w.order) - 1; i >= 0; i-- {
		v := w.order[i]
		left := w.held(v, w.moving)
		if left <= 0 {
			continue
		}
		if ctx.Err() != nil {
			return
		}
		for arc := w.first[v]; arc < w.first[v+1] && left > 0; arc++ {
			if w.distance[w.head[arc]] < w.distance[v] {
				left -= w.push(arc, w.moving, left)
			}
		}
		w.surplus[v] = left * int64(w.moving)
		if left > 0 {
			w.queue = append(w.queue, v)
		}
	}
}

// feelAround discharges the queued nodes first in, first out. Distances go
// stale as it works, so it stops after about half the cost of measuring again.
func (w *waves[F]) feelAround(ctx context.Context) {
	for budget := len(w.live) / 2; budget > 0 && len(w.queue) > 0; {
		batch := w.queue
		w.queue = w.spare[:0]
		for i, v := range batch {
			if i%lookahead == 0 && !w.prepare(ctx, batch[i:]) {
				return
			}
			w.discharge(v)
		}
		budget -= len(batch)
		w.spare = batch
	}
}

// discharge pushes what v holds to the nearest neighbours that it has open
// arcs to, and sets its own distance one past theirs.
func (w *waves[F]) discharge(v int32) {
	first, heads := w.first[v], w.Neighbours(v)
	distance, flows := w.distance, w.flow[first:][:len(heads)]
	full := w.full(w.moving)
	nearest := int32(unreached)
	for i, u := range heads {
		d := distance[u]
		if flows[i] == full {
			d = unreached
		}
		nearest = min(nearest, d)
	}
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
		moved := w.push(first+int32(i), w.moving, left)
		if before <= 0 && before+moved > 0 {
			w.queue = append(w.queue, u)
		}
		if left -= moved; left == 0 {
			break
		}
	}
	w.surplus[v] = left * int64(w.moving)
	if left > 0 {
		w.queue = append(w.queue, v)
	}
}

// lookahead is how many queued nodes prepare fetches at a time.
const lookahead = 16

// prepare reads a little of the arcs of the next nodes, so that the processor
// waits for all their memory at once and not for each in turn. It reports
// whether to go on.
func (w *waves[F]) prepare(ctx context.Context, next []int32) bool {
	for _, v := range next[:min(len(next), lookahead)] {
		if first, end := w.first[v], w.first[v+1]; first < end {
			w.fetched += w.head[first] + w.head[end-1] + int32(w.flow[first])
		}
	}
	return ctx.Err() == nil
}
