package jobs

import (
	"context"

	"energygen/internal/solver"
	"energygen/internal/store"
)

// A lane is the jobs of one range of sizes. Each has its own workers, so that
// a small job never waits for a huge one. A lane's number is stored with its jobs.
type lane struct {
	maxTowers int
	claim     store.Claim
}

var lanes = [...]lane{
	// A commit costs more than solving a small job, so these share theirs.
	{1_000, store.Claim{Lane: 0, Jobs: 256, Towers: 16_000}},
	{50_000, store.Claim{Lane: 1, Jobs: 1}},
	{solver.MaxTowers, store.Claim{Lane: largeLane, Jobs: 1}},
}

// largeLane has Config.Workers workers. The others have one each.
const largeLane = 2

func laneFor(towers int) int {
	i := 0
	for towers > lanes[i].maxTowers {
		i++
	}
	return i
}

const (
	// MemoryBudget is the most that running jobs may need together, by
	// solver.Memory. A job that needs more than all of it runs by itself.
	MemoryBudget = 2 << 30
	// freeMemory is what a job may take without waiting for the budget. It is
	// more than any job of the first lane can need.
	freeMemory = 64 << 20
)

// reserve waits until the budget has room, and returns the share that it took.
func (q *Queue) reserve(ctx context.Context, bytes int64) (int64, error) {
	if bytes <= freeMemory {
		return 0, nil
	}
	share := min(bytes, MemoryBudget)
	if err := q.memory.Acquire(ctx, share); err != nil {
		return 0, err
	}
	return share, nil
}
