package main

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"energygen/internal/english"
	"energygen/internal/harness"
)

// A traffic is a number of clients that post files and wait for their answers.
type traffic struct {
	name    string
	clients int
	files   [][]byte
}

func (b *bench) throughput(ctx context.Context) error {
	const tests = 5000
	singles := make([][]byte, tests)
	for i := range singles {
		singles[i] = harness.Text(harness.Contest(uint64(i)))
	}
	programs := []string{b.web}
	if baseline := b.baseline("web"); baseline != "" {
		programs = append(programs, baseline)
	}
	heading("50-tower jobs a second", "this build", "baseline", "ratio")
	for _, t := range []traffic{
		{"32 clients", 32, singles[:3000]},
		{"one zip of 5,000", 1, [][]byte{harness.Zip(harness.ContestSet(tests)...)}},
		{"one client", 1, singles[:500]},
	} {
		rates := make([][]int64, len(programs))
		for range b.runs {
			for i, program := range programs {
				err := b.withProgram(ctx, program, func(server *harness.Server) error {
					rate, err := t.send(ctx, server)
					rates[i] = append(rates[i], rate)
					return err
				})
				if err != nil {
					return err
				}
			}
		}
		cells := []string{t.name, english.Number(median(rates[0])), "", ""}
		if len(rates) > 1 {
			cells[2], cells[3] = english.Number(median(rates[1])), ratio(median(rates[0]), median(rates[1]))
		}
		row(cells...)
	}
	return nil
}

// send returns the jobs a second that the server got done.
func (t traffic) send(ctx context.Context, server *harness.Server) (int64, error) {
	var next, done atomic.Int64
	clients, ctx := errgroup.WithContext(ctx)
	started := time.Now()
	for range t.clients {
		clients.Go(func() error {
			for i := next.Add(1); i <= int64(len(t.files)); i = next.Add(1) {
				jobs, err := solved(ctx, server, t.files[i-1])
				if err != nil {
					return err
				}
				done.Add(int64(len(jobs)))
			}
			return nil
		})
	}
	err := clients.Wait()
	return int64(float64(done.Load()) / time.Since(started).Seconds()), err
}
