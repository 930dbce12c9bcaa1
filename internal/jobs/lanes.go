package jobs

import (
	"cmp"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// A lane is the jobs of one kind and size. Each has its own workers, so that a small
// job never waits for a huge one. A lane's number is stored with its jobs, so a new
// lane goes at the end.
type lane int

const (
	smallLane lane = iota
	mediumLane
	largeLane
	memoryLane
	curveLane
	sampleLane
	largeSampleLane
	mediumCurveLane
	laneCount
)

// A kind is what a job works out.
type kind int

const (
	optimum kind = iota
	// wholeCurve is the optimum for every P/G, which can take minutes.
	wholeCurve
	// sample is one curve of an upload of several. There may be thousands, so they run
	// side by side on one core each, which wastes less than one on all cores.
	sample
)

// A policy says which jobs a lane takes, and how it runs them.
type policy struct {
	// A new job goes to the lane of its kind that has the least room for its towers.
	kind       kind
	mostTowers int

	workers int // 0 for Config.Workers. Samples have one for each core besides.
	// batches has a worker claim and store many jobs in one commit, which
	// costs more than solving a small job does.
	batches bool
}

// The most towers of a small and of a medium job.
const (
	smallTowers  = 1_000
	mediumTowers = 50_000
)

var lanes = [laneCount]policy{
	smallLane:       {kind: optimum, mostTowers: smallTowers, workers: 2, batches: true}, // one solves while the other's results are stored
	mediumLane:      {kind: optimum, mostTowers: mediumTowers, workers: 1},
	largeLane:       {kind: optimum, mostTowers: solver.MaxTowers},
	memoryLane:      {kind: optimum, workers: 1}, // for those that found no memory in the three above
	mediumCurveLane: {kind: wholeCurve, mostTowers: mediumTowers, workers: 1},
	curveLane:       {kind: wholeCurve, mostTowers: solver.MaxTowers, workers: 1},
	sampleLane:      {kind: sample, mostTowers: mediumTowers, workers: 1, batches: true},
	largeSampleLane: {kind: sample, mostTowers: solver.MaxTowers, workers: 1},
}

func laneFor(k kind, towers int) (best lane) {
	least := solver.MaxTowers + 1
	for l, p := range lanes {
		if p.kind == k && towers <= p.mostTowers && p.mostTowers < least {
			best, least = lane(l), p.mostTowers
		}
	}
	return best
}

// kindOf returns the kind of a job that is no sample. A small job has its curve without tracing it now.
func kindOf(towers int, curve bool) kind {
	if curve && towers > model.FreeCurveTowers {
		return wholeCurve
	}
	return optimum
}

// place puts a new job in its lane.
func place(job *store.NewJob, k kind, towers int) {
	job.Lane, job.TracesCurve = int(laneFor(k, towers)), k != optimum
}

// batch says how many of the lane's jobs a worker takes at once.
func (l lane) batch() store.Batch {
	if lanes[l].batches {
		return store.Batch{Lane: int(l), Jobs: 256, Towers: 16_000}
	}
	return store.Batch{Lane: int(l), Jobs: 1}
}

// workersOf returns a lane's workers on a machine with that many cores.
func (c Config) workersOf(l lane, cores int) int {
	if lanes[l].kind == sample {
		return lanes[l].workers + cores
	}
	return cmp.Or(lanes[l].workers, c.Workers, DefaultWorkers)
}

// WideSolves returns how many times over the jobs that can run for minutes use every
// core: those of the large lane, a large curve, and the two lanes of samples.
func (c Config) WideSolves() int { return c.workersOf(largeLane, 0) + 3 }

// wake has one of a lane's workers look for jobs, now or when it is next free.
func (q *Queue) wake(l lane) {
	select {
	case q.awake[l] <- struct{}{}:
	default:
	}
}

func (q *Queue) wakeAll() {
	for l := range laneCount {
		q.wake(l)
	}
}
