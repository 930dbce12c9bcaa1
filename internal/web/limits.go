package web

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"

	"energygen/internal/solver"
	"energygen/views"
)

// limits bound the memory that requests take together, and how long they hold it.
// docs/running.md adds them up.
type limits struct {
	bodies  budget        // bytes of uploads that are held
	reading budget        // uploads that are being turned into instances
	towers  budget        // bytes of towers loaded for pages, maps and downloads
	stall   time.Duration // how long a client may go without sending or taking a byte
}

const (
	mebibyte = 1 << 20

	// maxConnections bounds the memory that open connections take.
	maxConnections = 1024
	// maxRequest is the most bytes that the server takes in one request.
	maxRequest = 64 * mebibyte

	// smallRequest is the most bytes that a request may need to count as small.
	smallRequest = mebibyte
	// heavy is what an archive or a large upload costs of the reading budget.
	heavy = 2 * smallRequest
	// bytesPerTower covers a tower and its outcome, stored and unpacked.
	bytesPerTower = 64
	// largeTowersBudget holds the largest instance four times.
	largeTowersBudget = 4 * bytesPerTower * solver.MaxTowers
)

// requestLimit tells the form, so that it need not send a large file only to be refused.
var requestLimit = views.Limit{
	Bytes:   maxRequest,
	Size:    fmt.Sprintf("%d MiB", maxRequest/mebibyte),
	Refusal: fmt.Sprintf("the request is larger than %d MiB, which is the limit; zip the files, or send them in parts", maxRequest/mebibyte),
}

func newLimits() limits {
	return limits{
		bodies:  newBudget(64*mebibyte, 256*mebibyte),
		reading: newBudget(4*mebibyte, 2*heavy),
		towers:  newBudget(64*mebibyte, largeTowersBudget),
		stall:   20 * time.Second,
	}
}

// A budget admits requests while their costs fit. Small and large ones have a
// semaphore each, so that the large cannot hold up the small.
type budget struct {
	small, large *semaphore.Weighted
	patience     time.Duration // how long a request waits before it is refused
}

func newBudget(small, large int64) budget {
	return budget{semaphore.NewWeighted(small), semaphore.NewWeighted(large), 5 * time.Second}
}

// patient returns the same budget for shared work, which waits a minute. Many
// people on one job, each with a window of another size, then take turns.
func (b budget) patient() budget {
	b.patience *= 12
	return b
}

var errBusy = echo.NewHTTPError(http.StatusTooManyRequests,
	"the server is at its limit of memory for uploads and downloads; try again in a moment")

// reserve waits until cost fits. The caller must release it on letting go of the memory.
func (b budget) reserve(ctx context.Context, cost int64) (release func(), err error) {
	share := b.small
	if cost > smallRequest {
		share = b.large
	}
	ctx, cancel := context.WithTimeout(ctx, b.patience)
	defer cancel()
	if share.Acquire(ctx, cost) != nil {
		return nil, errBusy
	}
	return func() { share.Release(cost) }, nil
}

// holdTowers runs use once the budget allows n more towers in memory.
func (s *Server) holdTowers(ctx context.Context, n int, use func() error) error {
	release, err := s.limits.towers.reserve(ctx, bytesPerTower*int64(n))
	if err != nil {
		return err
	}
	defer release()
	return use()
}
