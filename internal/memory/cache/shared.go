package cache

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"time"
)

// A Group owns the goroutines of one or more Shared caches.
type Group struct {
	ctx     context.Context
	stop    context.CancelFunc
	mu      sync.Mutex // guards the runs of every Shared in the group
	working sync.WaitGroup
}

// NewGroup returns a group that works until it is closed.
func NewGroup() *Group {
	ctx, stop := context.WithCancel(context.Background())
	return &Group{ctx: ctx, stop: stop}
}

// Close stops all work, and waits until it has returned. No more is started.
func (g *Group) Close() {
	g.mu.Lock()
	g.stop()
	g.mu.Unlock()
	g.working.Wait()
}

// A Shared works out the value of a key once, however many callers ask for it,
// and keeps it for those who come later. It never keeps an error.
type Shared[K comparable, V any] struct {
	// Linger is how long work goes on after its last caller has given up, so
	// that a page which polls finds it further on. Set it before the first Get.
	Linger time.Duration

	group    *Group
	running  map[K]*run[V]
	finished *Cache[K, *run[V]]
}

// A run is the working out of one key's value.
type run[V any] struct {
	version, callers int
	stop             context.CancelFunc
	done             chan struct{} // closed once value and err are set
	value            V
	err              error
}

// NewShared returns a cache whose finished values take at most limit bytes together.
func NewShared[K comparable, V any](g *Group, limit int, bytesOf func(V) int) *Shared[K, V] {
	const bytesPerRun = 512
	finished := NewSized[K](limit, func(r *run[V]) int { return bytesPerRun + bytesOf(r.value) })
	return &Shared[K, V]{group: g, running: make(map[K]*run[V]), finished: finished}
}

// Get returns the value of a key, which must not be changed. If that is neither
// kept nor being worked out, Get starts work on a goroutine of the group. The
// context of work ends when no caller is left. A panic in it becomes an error.
//
// A value that can go out of date has a rising version; any other has version 0.
// Asking for a later version stops the work on an earlier one, and those who were
// waiting for that get the later value.
func (s *Shared[K, V]) Get(ctx context.Context, key K, version int, work func(context.Context) (V, error)) (value V, err error) {
	r, err := s.join(key, version, work)
	if err != nil {
		return value, err
	}
	select {
	case <-r.done:
		return r.value, r.err
	case <-ctx.Done():
		time.AfterFunc(s.Linger, func() { s.leave(key, r) })
		return value, ctx.Err()
	}
}

// join returns the run that will serve a caller, and starts it if need be.
func (s *Shared[K, V]) join(key K, version int, work func(context.Context) (V, error)) (*run[V], error) {
	s.group.mu.Lock()
	defer s.group.mu.Unlock()
	if r, ok := s.finished.Get(key); ok && r.version >= version {
		return r, nil
	}
	if err := s.group.ctx.Err(); err != nil {
		return nil, err
	}
	r := s.running[key]
	if r == nil {
		r = &run[V]{version: math.MinInt, stop: func() {}, done: make(chan struct{})}
		s.running[key] = r
	}
	r.callers++
	if r.version < version {
		r.stop()
		ctx, stop := context.WithCancel(s.group.ctx)
		r.version, r.stop = version, stop
		s.group.working.Go(func() {
			defer stop()
			value, err := recovering(ctx, work)
			s.finish(key, r, version, value, err)
		})
	}
	return r, nil
}

// leave stops a run if the caller who gives it up was its last.
func (s *Shared[K, V]) leave(key K, r *run[V]) {
	s.group.mu.Lock()
	defer s.group.mu.Unlock()
	if r.callers--; r.callers == 0 && s.running[key] == r {
		r.stop()
		delete(s.running, key)
	}
}

// finish hands a result to the callers, unless they have left or moved on to a later version.
func (s *Shared[K, V]) finish(key K, r *run[V], version int, value V, err error) {
	s.group.mu.Lock()
	defer s.group.mu.Unlock()
	if s.running[key] != r || r.version != version {
		return
	}
	delete(s.running, key)
	r.value, r.err = value, err
	close(r.done)
	if err == nil {
		s.finished.Put(key, r)
	}
}

func recovering[V any](ctx context.Context, work func(context.Context) (V, error)) (value V, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work(ctx)
}
