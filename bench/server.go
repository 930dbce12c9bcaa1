package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	_ "modernc.org/sqlite" // the driver, for the baseline of one commit

	"energygen/internal/english"
	"energygen/internal/harness"
)

// withServer runs use against a new server with an empty database.
func (b *bench) withServer(ctx context.Context, use func(*harness.Server) error) error {
	return b.withProgram(ctx, b.web, use)
}

func (b *bench) withProgram(ctx context.Context, web string, use func(*harness.Server) error) error {
	dir, err := os.MkdirTemp(b.dir, "server")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	server, err := harness.Start(ctx, web, filepath.Join(dir, "bench.db"), nil)
	if err != nil {
		return err
	}
	return errors.Join(use(server), server.Stop(os.Interrupt))
}

// solved submits a file, and returns its jobs once all are done.
func solved(ctx context.Context, server *harness.Server, file []byte) ([]harness.Job, error) {
	jobs, err := server.Submit(ctx, "wait=5m", file)
	for _, job := range jobs {
		if job.State != "done" {
			return nil, fmt.Errorf("job %d is %s: %s", job.ID, job.State, job.Error)
		}
	}
	return jobs, err
}

// oneCommit returns the time of a synced commit of one small row.
func (b *bench) oneCommit(ctx context.Context) (time.Duration, error) {
	db, err := sql.Open("sqlite", filepath.Join(b.dir, "commit.db")+"?_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)")
	if err != nil {
		return 0, err
	}
	defer db.Close()
	if _, err := db.ExecContext(ctx, `CREATE TABLE t (n INTEGER)`); err != nil {
		return 0, err
	}
	return timed(1000, func() error {
		_, err := db.ExecContext(ctx, `INSERT INTO t VALUES (1)`)
		return err
	})
}

func (b *bench) latency(ctx context.Context) error {
	commit, err := b.oneCommit(ctx)
	if err != nil {
		return err
	}
	small, large := harness.Text(harness.Contest(1)), harness.Text(sparse.instance(1))
	return b.withServer(ctx, func(server *harness.Server) error {
		solveSmall := func() error {
			_, err := solved(ctx, server, small)
			return err
		}
		alone, err := timed(1000, solveSmall)
		if err != nil {
			return err
		}
		var beside []time.Duration
		for range b.runs {
			times, err := whileRunning(ctx, server, large, solveSmall)
			if err != nil {
				return err
			}
			beside = append(beside, times...)
		}
		heading("case", "median", "ratio to one commit")
		row("one synced SQLite commit", millis(commit), "")
		row("50 towers, POST to answer", millis(alone), ratio(alone, commit))
		row("the same while a million towers are solved", millis(median(beside)), ratio(median(beside), commit))
		return nil
	})
}

// whileRunning submits a file, and times calls for as long as its job runs.
func whileRunning(ctx context.Context, server *harness.Server, file []byte, call func() error) (times []time.Duration, err error) {
	jobs, err := server.Submit(ctx, "", file)
	for job := (harness.Job{State: "queued"}); err == nil && (job.State == "queued" || job.State == "running"); {
		var took time.Duration
		if took, err = timed(1, call); err == nil {
			job, err = server.Job(ctx, jobs[0].ID, 0)
		}
		if job.State == "running" {
			times = append(times, took)
		}
	}
	return times, err
}

func (b *bench) largeJob(ctx context.Context) error {
	in := sparse.instance(1)
	command, err := b.solving("workload", in)
	if err != nil {
		return err
	}
	file := harness.Text(in)
	return b.withServer(ctx, func(server *harness.Server) error {
		var direct, through []time.Duration
		var job harness.Job
		for range b.runs {
			u, err := b.measure(ctx, command.input, command.command...)
			if err != nil {
				return err
			}
			started := time.Now()
			jobs, err := solved(ctx, server, file)
			if err != nil {
				return err
			}
			direct, through, job = append(direct, u.wall), append(through, time.Since(started)), jobs[0]
			if u.stdout != strconv.FormatInt(job.Energy, 10) {
				return fmt.Errorf("solve says %s and the server says %d", u.stdout, job.Energy)
			}
		}
		heading("a million towers", "median", "ratio to solve", "size")
		row("the solve command", seconds(median(direct)), "", "")
		row("POST to answer", seconds(median(through)), ratio(median(through), median(direct)), "")
		for _, view := range [][2]string{{"the job's page", ""}, {"the page with a tower chosen", "?tower=500000"}, {"the picture", "/map.png"}} {
			var body []byte
			took, err := timed(4*b.runs, func() (err error) {
				body, err = server.Call(ctx, http.MethodGet, fmt.Sprintf("/jobs/%d%s", job.ID, view[1]), nil)
				return err
			})
			if err != nil {
				return err
			}
			row(view[0], seconds(took), ratio(took, median(direct)), fmt.Sprintf("%d kB", len(body)/1000))
		}
		return nil
	})
}

// stop times SIGTERM with two long solves, a request that waits for one of them,
// and a client that has stalled in the middle of an upload.
func (b *bench) stop(ctx context.Context) error {
	slow := harness.Text(hardest[0].instance(1))
	server, err := harness.Start(ctx, b.web, filepath.Join(b.dir, "stop.db"), nil)
	if err != nil {
		return err
	}
	stalled, resume := io.Pipe()
	defer resume.CloseWithError(nil)
	go func() { _, _ = server.Do(ctx, http.MethodPost, "/api/jobs", stalled) }() // both of these are cut off
	go func() { _, _ = server.Submit(ctx, "wait=5m", slow) }()
	_, err = server.Submit(ctx, "wait=2s", slow)
	took, stopErr := timed(1, func() error { return server.Stop(syscall.SIGTERM) })
	if err := errors.Join(err, stopErr); err != nil {
		return err
	}
	heading("case", "result")
	row("SIGTERM to exit, with two solves, a waiting request and a stalled upload", seconds(took))
	return nil
}

func (b *bench) testSet(ctx context.Context) error {
	const tests = 5000
	files := harness.ContestSet(tests)
	dir, err := os.MkdirTemp(b.dir, "set")
	for i := 0; i < len(files) && err == nil; i += 2 {
		err = os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600)
	}
	if err != nil {
		return err
	}
	used, err := b.compare(ctx, trial{os.DevNull, []string{"sh", "-c", `for f in "$1"/*.in; do "$0" < "$f"; done`, b.peer, dir}})
	if err != nil {
		return err
	}
	loop, archive := used[0], harness.Zip(files...)
	return b.withServer(ctx, func(server *harness.Server) error {
		var jobs []harness.Job
		took, err := timed(b.runs, func() (err error) {
			jobs, err = solved(ctx, server, archive)
			return err
		})
		if err != nil {
			return err
		}
		var answers []string
		for _, job := range jobs {
			answers = append(answers, strconv.FormatInt(job.Energy, 10))
		}
		if strings.Join(answers, "\n") != loop.stdout {
			return errors.New("the server's answers differ from the peer's")
		}
		perSecond := func(d time.Duration) string { return english.Number(int(tests / d.Seconds())) }
		heading("5,000 contest-size tests", "median", "tests a second", "speed-up")
		row("a shell loop over the peer", seconds(loop.wall), perSecond(loop.wall), "")
		row("one zip, POST to last answer", seconds(took), perSecond(took), ratio(loop.wall, took))
		return nil
	})
}
