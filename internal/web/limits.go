package web

import (
	"context"
	"fmt"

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
