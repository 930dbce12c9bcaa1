package memory

import (
	"context"
	"slices"
	"sync"
)

// Solves shares AllSolves among the running jobs. Its zero value is ready to use.
//
// Long jobs take at most LongSolves together, which leaves room for a job that somebody
// is waiting for. A job that needs more than a limit takes all of it.
//
// Jobs get their memory in the order that they ask, but one may pass another that is
// waiting if it cannot delay that one: both must fit once the earlier jobs have ended.
type Solves struct{ all, long pool }

// Reserve waits until a job's bytes fit. The caller must call release when the job ends.
func (s *Solves) Reserve(ctx context.Context, bytes int64, long bool) (release func(), err error) {
	if bytes <= FreeSolve {
		return func() {}, nil
	}
	releaseLong := func() {}
	if long { // while it waits for other long jobs, it is in the way of no short one
		if releaseLong, err = s.long.take(ctx, bytes, LongSolves); err != nil {
			return nil, err
		}
	}
	releaseAll, err := s.all.take(ctx, bytes, AllSolves)
	if err != nil {
		releaseLong()
		return nil, err
	}
	return func() {
		releaseAll()
		releaseLong()
	}, nil
}

// TryReserve is Reserve for a job that is not long, and that will not wait.
func (s *Solves) TryReserve(bytes int64) (release func(), ok bool) {
	never, cancel := context.WithCancel(context.Background())
	cancel()
	release, err := s.Reserve(never, bytes, false)
	return release, err == nil
}

// A pool is a semaphore whose claims may pass each other, as Solves describes.
type pool struct {
	mu     sync.Mutex
	claims []*claim // granted or waiting, oldest first
}

type claim struct {
	bytes   int64
	granted bool
	ready   chan struct{} // closed when it is granted
}

// take returns ctx's error only if it has to wait.
func (p *pool) take(ctx context.Context, bytes, limit int64) (release func(), err error) {
	c := &claim{bytes: min(bytes, limit), ready: make(chan struct{})}
	release = func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.claims = slices.DeleteFunc(p.claims, func(other *claim) bool { return other == c })
		p.grant(limit)
	}
	p.mu.Lock()
	p.claims = append(p.claims, c)
	p.grant(limit)
	granted := c.granted
	p.mu.Unlock()
	if !granted {
		select {
		case <-c.ready:
		case <-ctx.Done():
			release()
			return nil, ctx.Err()
		}
	}
	return release, nil
}

// grant starts every waiting claim that may start.
func (p *pool) grant(limit int64) {
	for i, c := range p.claims {
		if !c.granted && p.roomFor(i, limit) >= c.bytes {
			c.granted = true
			close(c.ready)
		}
	}
}

// roomFor returns what the claim at an index may take: what is free, but no more than
// any waiting claim before it can spare.
func (p *pool) roomFor(index int, limit int64) int64 {
	room, heldLater := limit, int64(0)
	for i, c := range slices.Backward(p.claims) {
		if c.granted {
			heldLater += c.bytes
		} else if i < index {
			room = min(room, limit-heldLater-c.bytes)
		}
	}
	return min(room, limit-heldLater)
}
