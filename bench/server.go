package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	_ "modernc.org/sqlite" // the driver, for the baseline of one commit

	"energygen/internal/english"
	"energygen/internal/harness"
)

// withServer runs use against a new server with an empty database.
func (b *bench) withServer(ctx context.Context, use func(*harness.Server) error) error {
	dir, err := os.MkdirTemp(b.dir, "server")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	server, err := harness.Start(ctx, b.web, filepath.Join(dir, "bench.db"), nil)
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

// contestSet returns n contest-size tests, as pairs of a name and a content.
func contestSet(n int) (files []string) {
	for i := range n {
		files = append(files, fmt.Sprintf("%05d.in", i), string(harness.Text(harness.Contest(uint64(i)))))
	}
	return files
}

func (b *bench) testSet(ctx context.Context) error {
	const tests = 5000
	files := contestSet(tests)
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

func (b *bench) load(ctx context.Context) error {
	const clients, submissions = 32, 20_000
	file := harness.Text(harness.Contest(1))
	return b.withServer(ctx, func(server *harness.Server) error {
		var sent, reads atomic.Int64
		requests, running := errgroup.WithContext(ctx)
		started := time.Now()
		for i := range clients + 2 {
			requests.Go(func() (err error) {
				for err == nil && i < clients && sent.Add(1) <= submissions {
					_, err = server.Submit(running, "", file)
				}
				for ; err == nil && sent.Load() < submissions; reads.Add(1) {
					_, err = server.Call(running, http.MethodGet, "/jobs", nil)
				}
				return err
			})
		}
		if err := requests.Wait(); err != nil { // any status but 2xx is an error
			return err
		}
		if _, err := server.Job(ctx, submissions, time.Minute); err != nil {
			return err
		}
		took := time.Since(started)
		done, err := server.History(ctx, "state=done")
		if err != nil || len(done) != submissions {
			return errors.Join(err, fmt.Errorf("%d of %d jobs are done", len(done), submissions))
		}
		idle, err := idleCPU(server.Process.Pid)
		heading("case", "result")
		row("32 clients, 20,000 submissions, 2 readers of the history",
			fmt.Sprintf("%s; %s pages read; every job done, no error", seconds(took), english.Number(reads.Load())))
		row("CPU time in 10 idle seconds afterwards", millis(idle))
		return err
	})
}

// idleCPU returns the CPU time that a process's threads use in ten seconds.
func idleCPU(pid int) (time.Duration, error) {
	var used [2]time.Duration
	for i, pause := range []time.Duration{5 * time.Second, 10 * time.Second} { // the first lets it settle
		time.Sleep(pause)
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
		if len(threads) == 0 {
			return 0, errors.New("/proc has no scheduler statistics")
		}
		for _, thread := range threads {
			var running time.Duration
			stat, err := os.ReadFile(thread)
			if err == nil {
				_, err = fmt.Sscanf(string(stat), "%d", &running)
			}
			if err != nil {
				return 0, err
			}
			used[i] += running
		}
	}
	return used[1] - used[0], nil
}

func (b *bench) history(ctx context.Context) error {
	archive := harness.Zip(contestSet(1000)...)
	return b.withServer(ctx, func(short *harness.Server) error {
		return b.withServer(ctx, func(long *harness.Server) error {
			_, err := solved(ctx, short, archive)
			for i := 0; i < 100 && err == nil; i++ {
				_, err = solved(ctx, long, archive)
			}
			if err != nil {
				return err
			}
			heading("page of the history", "at 1,000 jobs", "at 100,000 jobs", "ratio")
			for _, page := range [][2]string{{"first", "/jobs"}, {"last", "/jobs?before=51"}} {
				var took [2]time.Duration
				for i, server := range []*harness.Server{short, long} {
					took[i], err = timed(500, func() error {
						_, err := server.Call(ctx, http.MethodGet, page[1], nil)
						return err
					})
					if err != nil {
						return err
					}
				}
				row(page[0], millis(took[0]), millis(took[1]), ratio(took[1], took[0]))
			}
			return nil
		})
	})
}
