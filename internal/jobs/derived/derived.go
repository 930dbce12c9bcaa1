// Package derived works out what follows from stored jobs but is not stored
// itself: the curve of a small job, and the survey and the average of an upload.
//
// Each is worked out when a request asks for it, through a cache.Shared. So the
// work is done once however many ask, and stops when nobody wants it. Callers
// share what they get, and must not change it. Package memory has their limits.
package derived

import (
	"context"
	"time"

	"energygen/internal/judge/mistakes"
	"energygen/internal/memory"
	"energygen/internal/memory/cache"
	"energygen/internal/solver"
	"energygen/internal/solver/average"
	"energygen/internal/store"
)

// linger outlasts the pause of a page that polls, which is 3 seconds without scripts.
const linger = 5 * time.Second

// Results derives its values from one store.
type Results struct {
	store *store.Store

	curves  *cache.Shared[int64, *solver.Curve] // by job
	tracing memory.Budget

	surveys   *cache.Shared[int64, *mistakes.Survey]  // by upload
	findings  *cache.Shared[int64, mistakes.Findings] // by job
	examining memory.Budget

	sums      *cache.Shared[int64, *runningAverage] // by upload
	averages  *cache.Shared[int64, average.Table]   // by upload
	averaging memory.Budget                         // it also guards every runningAverage's counted

	// The costly steps, which tests count.
	trace   func(context.Context, *solver.Instance, solver.Options) (*solver.Curve, error)
	examine func(*solver.Instance) mistakes.Findings
}

// New returns results that are worked out on the goroutines of a group.
func New(s *store.Store, group *cache.Group) *Results {
	r := &Results{
		store:     s,
		curves:    cache.NewShared[int64](group, memory.KeptCurves, (*solver.Curve).Bytes),
		tracing:   memory.NewBudget(memory.Tracing),
		surveys:   cache.NewShared[int64](group, memory.KeptSurveys, surveyBytes),
		findings:  cache.NewShared[int64](group, memory.KeptFindings, func(mistakes.Findings) int { return findingsBytes }),
		examining: memory.NewBudget(memory.Surveying),
		sums:      cache.NewShared[int64](group, memory.KeptSums, func(*runningAverage) int { return runningAverageBytes }),
		averages:  cache.NewShared[int64](group, memory.KeptAverages, average.Table.Bytes),
		averaging: memory.NewBudget(memory.Averaging),
		trace:     solver.Trace,
		examine:   mistakes.Examine,
	}
	r.surveys.Linger, r.averages.Linger = linger, linger
	return r
}
