package main

import (
	"context"
	"net/http"
	"time"

	"energygen/internal/harness"
)

// history times the same pages on two servers. Each has 50 uploads, so that its
// first page is full.
func (b *bench) history(ctx context.Context) error {
	return b.withHistory(ctx, 50, 20, func(short *harness.Server) error {
		return b.withHistory(ctx, 50, 2000, func(long *harness.Server) error {
			heading("page of the history", "at 1,000 jobs", "at 100,000 jobs", "ratio")
			for _, page := range [][2]string{
				{"the uploads", "/jobs"},
				{"the oldest jobs that are done", "/jobs?state=done&before=51"},
				{"the mismatches, of which there are none", "/jobs?verdict=mismatch"},
				{"a search that finds a page of jobs", "/jobs?q=1"},
				{"a search that finds nothing", "/jobs?q=nothing"},
			} {
				var took [2]time.Duration
				for i, server := range []*harness.Server{short, long} {
					var err error
					if took[i], err = timed(200, getting(ctx, server, page[1])); err != nil {
						return err
					}
				}
				row(page[0], millis(took[0]), millis(took[1]), ratio(took[1], took[0]))
			}
			return nil
		})
	})
}

// upload opens the page of the largest upload, which starts its survey.
func (b *bench) upload(ctx context.Context) error {
	return b.withHistory(ctx, 1, 10_000, func(server *harness.Server) error {
		heading("an upload of 10,000 tests", "time")
		for _, step := range []struct {
			name, path string
			times      int
		}{
			{"its page, the first time", "/jobs?upload=1", 1},
			{"a job's page while the tests are surveyed", "/jobs/1", 21},
			{"the rest of the survey", "/api/uploads/1?wait=5m", 1},
		} {
			took, err := timed(step.times, getting(ctx, server, step.path))
			if err != nil {
				return err
			}
			row(step.name, millis(took))
		}
		return nil
	})
}

// withHistory starts a server, and has it solve some uploads of contest-size tests.
func (b *bench) withHistory(ctx context.Context, uploads, tests int, use func(*harness.Server) error) error {
	archive := harness.Zip(harness.ContestSet(tests)...)
	return b.withServer(ctx, func(server *harness.Server) error {
		for range uploads {
			if _, err := solved(ctx, server, archive); err != nil {
				return err
			}
		}
		return use(server)
	})
}

func getting(ctx context.Context, server *harness.Server, path string) func() error {
	return func() error {
		_, err := server.Call(ctx, http.MethodGet, path, nil)
		return err
	}
}
