package web

import (
	"context"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"

	"energygen/internal/solver"
)

// limits bound the memory that requests take together, and how long they hold it.
// docs/running.md adds them up.
type limits struct {
	bodies  gate          // bytes of uploads that are held
	reading gate          // uploads that are being turned into instances
	towers  gate          // bytes of towers loaded for pages, maps and downloads
	stall   time.Duration // how long a client may go without sending or taking a byte
}

const (
	mebibyte = 1 << 20

	// maxConnections bounds the memory that open connections take.
	maxConnections = 1024

	// smallRequest is the most bytes that a request may need to count as small.
	smallRequest = mebibyte
	// bytesPerTower covers a tower and its outcome, stored and unpacked.
	bytesPerTower = 64
	// largeTowersRoom holds the largest instance four times.
	largeTowersRoom = 4 * bytesPerTower * solver.MaxTowers
)

func newLimits() limits {
	return limits{
		bodies:  newGate(64*mebibyte, 256*mebibyte),
		reading: newGate(4*mebibyte, 2*heavy),
		towers:  newGate(64*mebibyte, largeTowersRoom),
		stall:   20 * time.Second,
	}
}

// heavy is the cost at the reading gate of an archive or a large upload.
const heavy = 2 * smallRequest

// A gate admits requests while their costs fit. Small and large ones have
// separate room, so that the large cannot hold up the small.
type gate struct {
	small, large *semaphore.Weighted
	patience     time.Duration // how long a request waits for room before it is refused
}

func newGate(small, large int64) gate {
	return gate{semaphore.NewWeighted(small), semaphore.NewWeighted(large), 5 * time.Second}
}

var errBusy = echo.NewHTTPError(http.StatusTooManyRequests,
	"the server is at its limit of memory for uploads and downloads; try again in a moment")

// enter waits for room. The caller must leave when it has let go of the memory.
func (g gate) enter(c echo.Context, cost int64) (leave func(), err error) {
	room := g.small
	if cost > smallRequest {
		room = g.large
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), g.patience)
	defer cancel()
	if room.Acquire(ctx, cost) != nil {
		return nil, errBusy
	}
	return func() { room.Release(cost) }, nil
}

// holdTowers runs use once there is room for n towers in memory.
func (s *server) holdTowers(c echo.Context, n int, use func() error) error {
	leave, err := s.limits.towers.enter(c, bytesPerTower*int64(n))
	if err != nil {
		return err
	}
	defer leave()
	return use()
}
