package jobs

import (
	"cmp"
	"context"
	"errors"

	"energygen/internal/store"
)

// A lane is the jobs of one kind. Each has its own workers, so that a small job
// never waits for a huge one. A lane's number is stored with its jobs.
type lane int

const (
	smallLane lane = iota
	mediumLane
	largeLane
	// memoryLane takes the jobs for which the memory budget had no room, so that
	// they hold up nobody in the lane that they came from.
	memoryLane
	// curveLane takes the jobs that trace a curve, which can take minutes. They
	// run one at a time, and wait for memory where they are.
	curveLane
	laneCount
)

// The most towers of a job in the first two lanes.
const (
	smallTowers  = 1_000
	mediumTowers = 50_000
)

func laneFor(towers int, curve bool) lane {
	switch {
	case towers <= smallTowers:
		return smallLane
	case curve:
		return curveLane
	case towers <= mediumTowers:
		return mediumLane
	default:
		return largeLane
	}
}

func (l lane) claim() store.Claim {
	if l == smallLane { // a commit costs more than solving a small job, so these share theirs
		return store.Claim{Lane: int(l), Jobs: 256, Towers: 16_000}
	}
	return store.Claim{Lane: int(l), Jobs: 1}
}

func (c Config) workersOf(l lane) int {
	switch l {
	case smallLane:
		return 2 // one solves while the other's results are stored
	case largeLane:
		return cmp.Or(c.Workers, DefaultWorkers)
	default:
		return 1
	}
}

// WideSolves returns how many jobs that use every core can run at once.
func (c Config) WideSolves() (solves int) {
	for l := mediumLane; l < laneCount; l++ {
		solves += c.workersOf(l)
	}
	return solves
}

// wake has one of a lane's workers look for jobs, now or when it is next free.
func (q *Queue) wake(l lane) {
	select {
	case q.awake[l] <- struct{}{}:
	default:
	}
}

const (
	// MemoryBudget is the most that running jobs may need together, by
	// solver.Memory. A job that needs more than all of it runs by itself.
	MemoryBudget = 2 << 30
	// freeMemory is what a job may take without asking the budget. It is more
	// than any job of the small lane can need.
	freeMemory = 64 << 20
)

// errNoRoom ends an attempt whose job belongs in memoryLane.
var errNoRoom = errors.New("the memory budget has no room")

// reserve takes a share of the budget, and returns it. While a job waits for
// its share, no other can take one before it.
func (q *Queue) reserve(ctx context.Context, l lane, bytes int64) (int64, error) {
	share := min(bytes, MemoryBudget)
	switch {
	case bytes <= freeMemory:
		return 0, nil
	case l == memoryLane, l == curveLane:
		if err := q.memory.Acquire(ctx, share); err != nil {
			return 0, err
		}
	case !q.memory.TryAcquire(share):
		return 0, errNoRoom
	}
	return share, nil
}
