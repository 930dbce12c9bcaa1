package memory

import (
	"context"
	"errors"

	"golang.org/x/sync/semaphore"
)

// ErrBusy means that work has waited for its memory as long as it may.
var ErrBusy = errors.New("the server is at its limit of memory for uploads and downloads; try again in a moment")

// A Budget admits work, in the order that it comes, while that fits a Limit.
// A copy shares the budget, and may have another Patience.
type Budget struct {
	Limit
	small, large *semaphore.Weighted
}

// NewBudget returns a budget of which nothing is used.
func NewBudget(l Limit) Budget {
	return Budget{l, semaphore.NewWeighted(l.Small), semaphore.NewWeighted(max(l.Large, l.AtOnce))}
}

// Reserve waits until work of that many bytes fits. The caller must call release on
// letting go of the memory.
func (b Budget) Reserve(ctx context.Context, bytes int64) (release func(), err error) {
	share, cost := b.large, bytes
	if bytes <= Small && b.Small > 0 {
		share = b.small
	} else if b.AtOnce > 0 {
		cost = 1
	}
	release = func() { share.Release(cost) }
	if b.Patience > 0 {
		if share.TryAcquire(cost) { // which spares most requests a timer
			return release, nil
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, b.Patience, ErrBusy)
		defer cancel()
	}
	if share.Acquire(ctx, cost) != nil {
		return nil, context.Cause(ctx)
	}
	return release, nil
}

// Hold runs work while it has that many bytes reserved.
func (b Budget) Hold(ctx context.Context, bytes int64, work func() error) error {
	release, err := b.Reserve(ctx, bytes)
	if err != nil {
		return err
	}
	defer release()
	return work()
}
