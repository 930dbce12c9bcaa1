package jobs

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// A lane is the jobs of one kind. Each has its own workers, so that a small job
// never waits for a huge one. A lane's number is stored with its jobs.
type lane int

const (
	smallLane lane = iota
	mediumLane
	largeLane
	memoryLane
	curveLane
	sampleLane
	laneCount
)

// A policy says which jobs a lane takes, and how it runs them.
type policy struct {
	// A new job goes to the first lane that takes its number of towers, and
	// that agrees with it on tracing a curve. Jobs come to a lane without
	// mostTowers in another way.
	mostTowers int
	curves     bool

	workers int // 0 for Config.Workers
	// coreEach gives the lane a worker for each core besides, and each of its
	// jobs one core. Many jobs side by side waste less than one on all cores.
	coreEach bool
	// batches has a worker claim and store many jobs in one commit, which
	// costs more than solving a small job does.
	batches bool
	// waitsForMemory keeps a job in the lane when the budget is used up.
	// Otherwise it moves to memoryLane, so as not to hold up those behind it.
	waitsForMemory bool
}

// The most towers of a job in the first two lanes.
const (
	smallTowers  = 1_000
	mediumTowers = 50_000
)

var lanes = [laneCount]policy{
	smallLane:  {mostTowers: smallTowers, workers: 2, batches: true}, // one solves while the other's results are stored
	mediumLane: {mostTowers: mediumTowers, workers: 1},
	largeLane:  {mostTowers: solver.MaxTowers},
	memoryLane: {workers: 1, waitsForMemory: true},
	curveLane:  {mostTowers: solver.MaxTowers, curves: true, workers: 1, waitsForMemory: true}, // a curve can take minutes
	// The curves of an upload of several. There may be thousands, and in any other
	// lane they would hold up somebody's one job.
	sampleLane: {workers: 1, coreEach: true, batches: true, waitsForMemory: true},
}

func laneFor(towers int, curve bool) lane {
	curve = curve && towers > model.FreeCurveTowers
	return lane(slices.IndexFunc(lanes[:], func(p policy) bool { return towers <= p.mostTowers && curve == p.curves }))
}

// batch says how many of the lane's jobs a worker takes at once.
func (l lane) batch() store.Batch {
	if lanes[l].batches {
		return store.Batch{Lane: int(l), Jobs: 256, Towers: 16_000}
	}
	return store.Batch{Lane: int(l), Jobs: 1}
}

// workersOf leaves out the workers that a lane has for being coreEach.
func (c Config) workersOf(l lane) int { return cmp.Or(lanes[l].workers, c.Workers, DefaultWorkers) }

// WideSolves returns how many times over the running jobs can use every core.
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

// errOverBudget ends an attempt whose job belongs in memoryLane.
var errOverBudget = errors.New("the memory budget is used up")

// reserve takes a share of the budget, and returns it. While a job waits for
// its share, no other can take one before it.
func (q *Queue) reserve(ctx context.Context, l lane, bytes int64) (int64, error) {
	share := min(bytes, MemoryBudget)
	switch {
	case bytes <= freeMemory:
		return 0, nil
	case lanes[l].waitsForMemory:
		if err := q.memory.Acquire(ctx, share); err != nil {
			return 0, err
		}
	case !q.memory.TryAcquire(share):
		return 0, errOverBudget
	}
	return share, nil
}
