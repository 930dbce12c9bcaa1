// Package parallel spreads numbered tasks over cores.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// For calls task(0) to task(n-1) on up to cores goroutines and waits for them.
// It starts no more tasks once one has failed or ctx has ended, and returns
// the first error. With one task or one core it starts no goroutine.
//
// A panic in a task is raised again in the caller, who can recover from it.
func For(ctx context.Context, cores, n int, task func(i int) error) error {
	if min(cores, n) <= 1 {
		for i := range n {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := task(i); err != nil {
				return err
			}
		}
		return nil
	}

	var (
		next     atomic.Int64
		panicked atomic.Pointer[string]
		workers  sync.WaitGroup
	)
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	for range min(cores, n) {
		workers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panicked.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
					stop(nil)
				}
			}()
			for i := int(next.Add(1)) - 1; i < n && running.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := task(i); err != nil {
					stop(err)
				}
			}
		})
	}
	workers.Wait()
	if report := panicked.Load(); report != nil {
		panic(*report)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return context.Cause(running)
}

// Ranges is For over consecutive ranges [lo, hi) of at most size items that
// together cover [0, n).
func Ranges(ctx context.Context, cores, n, size int, task func(lo, hi int) error) error {
	return For(ctx, cores, (n+size-1)/size, func(i int) error {
		return task(i*size, min(n, (i+1)*size))
	})
}
