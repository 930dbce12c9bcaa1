package web

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"slices"

	"github.com/labstack/echo/v4"

	"energygen/internal/format/archive"
	"energygen/internal/format/testset"
	"energygen/internal/memory"
	"energygen/views"
)

// budgets bound the memory that requests take together. Package memory has their sizes.
type budgets struct{ bodies, reading, towers, encoding memory.Budget }

func newBudgets() budgets {
	return budgets{
		bodies:   memory.NewBudget(memory.Bodies),
		reading:  memory.NewBudget(memory.Reading),
		towers:   memory.NewBudget(memory.Towers),
		encoding: memory.NewBudget(memory.Encoding),
	}
}

const (
	// maxConnections bounds the memory that open connections take.
	maxConnections = 1024
	// maxRequest is the most bytes that the server takes in one request.
	maxRequest = 64 * memory.MiB
	// bytesPerTower covers a tower and its outcome, stored and unpacked.
	bytesPerTower = 64
)

// requestLimit tells the form, so that it need not send a large file only to be refused.
var requestLimit = views.Limit{
	Bytes:   maxRequest,
	Size:    fmt.Sprintf("%d MiB", maxRequest/memory.MiB),
	Refusal: fmt.Sprintf("the request is larger than %d MiB, which is the limit; zip the files, or send them in parts", maxRequest/memory.MiB),
}

// holdTowers runs use once the budget allows n more towers in memory.
func (s *Server) holdTowers(ctx context.Context, n int, use func() error) error {
	return s.budgets.towers.Hold(ctx, bytesPerTower*int64(n), use)
}

// readBody reserves memory for a body before it reads it: the length that it
// declares, or else four times as much whenever it outgrows what it has.
func (s *Server) readBody(c echo.Context, p *posting) (body []byte, err error) {
	const firstCapacity = 64 << 10
	request := c.Request()
	capacity := request.ContentLength
	if capacity < 0 {
		capacity = firstCapacity
	}
	for ; capacity <= maxRequest; capacity *= 4 {
		release, err := s.budgets.bodies.Reserve(request.Context(), capacity)
		if err != nil {
			return nil, err
		}
		buffer := bytes.NewBuffer(append(make([]byte, 0, capacity+1+bytes.MinRead), body...))
		p.release()
		p.release = release
		_, err = buffer.ReadFrom(io.LimitReader(request.Body, capacity+1-int64(len(body))))
		switch body = buffer.Bytes(); {
		case errors.Is(err, os.ErrDeadlineExceeded):
			return nil, echo.NewHTTPError(http.StatusRequestTimeout, "the request came too slowly")
		case err != nil:
			return nil, badRequest("the request was cut short: " + err.Error())
		case int64(len(body)) <= capacity:
			return body, nil
		}
	}
	return nil, echo.NewHTTPError(http.StatusRequestEntityTooLarge, requestLimit.Refusal)
}

// reserveReading takes the memory for turning files of that many bytes into instances.
func (s *Server) reserveReading(ctx context.Context, bytes int64, files []testset.File) (release func(), err error) {
	if slices.ContainsFunc(files, func(f testset.File) bool { return archive.Is(f.Data) }) {
		bytes = testset.MaxUnpacked
	}
	return s.budgets.reading.Reserve(ctx, bytes)
}
