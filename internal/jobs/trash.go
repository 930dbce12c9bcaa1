package jobs

import (
	"context"
	"time"

	"energygen/internal/model"
)

// Restore brings jobs back from the trash, and returns how many. Those that had not ended run.
func (q *Queue) Restore(ctx context.Context, f model.TrashFilter) (int, error) {
	defer q.wakeAll()
	return q.store.Restore(ctx, f)
}

// Sweep frees the room of all that is deleted for good, or has been in the trash
// long enough. Nothing is lost if that fails, so it only logs why: the jobs stay
// hidden, and the next sweep goes on with them.
func (q *Queue) Sweep(ctx context.Context) {
	err := q.store.EmptyTrash(ctx, model.StampAt(time.Now().AddDate(0, 0, -model.TrashDays)))
	if err == nil {
		err = q.store.RemoveDeleted(ctx)
	}
	if err != nil && ctx.Err() == nil {
		q.log.Error("cannot free the room of deleted jobs; will try again", "error", err)
	}
}

// keepSweeping sweeps now, in case the last run ended in the middle of that, and then every hour.
func (q *Queue) keepSweeping(ctx context.Context) {
	for ctx.Err() == nil {
		q.Sweep(ctx)
		select {
		case <-time.After(time.Hour):
		case <-ctx.Done():
		}
	}
}
