// Package derived works out what follows from stored jobs but is not stored
// itself: the curve of a small job, and the survey and the average of an upload.
//
// Each is worked out when a request asks for it, through a cache.Shared. So the
// work is done once however many ask, and stops when nobody wants it. Callers
// share what they get, and must not change it. docs/running.md gives the bounds
// on memory.
package derived

import (
	"context"
	"time"

	"golang.org/x/sync/semaphore"

	"energygen/internal/judge/mistakes"
	"energygen/internal/memory/cache"
	"energygen/internal/solver"
	"energygen/internal/solver/average"
	"energygen/internal/store"
)

const (
	mebibyte = 1 << 20
	// linger outlasts the pause of a page that polls, which is 3 seconds without scripts.
	linger = 5 * time.Second
)

// Results derives its values from one store.
type Results struct {
	store *store.Store

	curves                   *cache.Shared[int64, *solver.Curve] // by job
	lightTraces, heavyTraces *semaphore.Weighted                 // bytes

	surveys   *cache.Shared[int64, *mistakes.Survey]  // by upload
	findings  *cache.Shared[int64, mistakes.Findings] // by job
	examining *semaphore.Weighted

	sums      *cache.Shared[int64, *runningAverage] // by upload
	averages  *cache.Shared[int64, average.Table]   // by upload
	averaging *semaphore.Weighted                   // it also guards every runningAverage's counted

	// The costly steps, which tests count.
	trace   func(context.Context, *solver.Instance, solver.Options) (*solver.Curve, error)
	examine func(*solver.Instance) mistakes.Findings
}

// New returns results that are worked out on the goroutines of a group.
func New(s *store.Store, group *cache.Group) *Results {
	r := &Results{
		store:       s,
		curves:      cache.NewShared[int64](group, 16*mebibyte, (*solver.Curve).Bytes),
		lightTraces: semaphore.NewWeighted(16 * mebibyte),
		heavyTraces: semaphore.NewWeighted(128 * mebibyte),
		surveys:     cache.NewShared[int64](group, 4*mebibyte, surveyBytes),
		findings:    cache.NewShared[int64](group, 32*mebibyte, func(mistakes.Findings) int { return findingsBytes }),
		examining:   semaphore.NewWeighted(1),
		sums:        cache.NewShared[int64](group, 32*mebibyte, func(*runningAverage) int { return runningAverageBytes }),
		averages:    cache.NewShared[int64](group, 16*mebibyte, average.Table.Bytes),
		averaging:   semaphore.NewWeighted(1),
		trace:       solver.Trace,
		examine:     mistakes.Examine,
	}
	r.surveys.Linger, r.averages.Linger = linger, linger
	return r
}
