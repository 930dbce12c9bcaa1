package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"energygen/internal/english"
	"energygen/internal/harness"
)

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
