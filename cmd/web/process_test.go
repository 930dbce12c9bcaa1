//go:build unix

package main

import (
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"log"
	"net/http"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"energygen/internal/harness"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

// A machine is where the real program is started, killed and started again.
type machine struct {
	t                 *testing.T
	program, database string
}

var (
	program = flag.String("program", "", "the web program to test; by default it is built")
	kills   = flag.Int("kills", 8, "how often to kill the server under load")
)

func TestMain(m *testing.M) {
	flag.Parse()
	if *program != "" {
		m.Run()
	} else if err := buildAndRun(m); err != nil {
		log.Fatal(err)
	}
}

// buildAndRun runs the tests on a new build of the program. If that has the race
// detector, its reports go to files, since a killed server has no status to tell by.
func buildAndRun(m *testing.M) error {
	dir, err := os.MkdirTemp("", "energygen-test")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if *program, err = harness.Build(context.Background(), dir, "web"); err != nil {
		return err
	}
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0 log_path="+filepath.Join(dir, "race")); err != nil {
		return err
	}
	m.Run()
	reports, err := filepath.Glob(filepath.Join(dir, "race.*"))
	if len(reports) > 0 {
		report, _ := os.ReadFile(reports[0])
		return fmt.Errorf("the server had a data race:\n%s", report)
	}
	return err
}

func newMachine(t *testing.T) machine {
	return machine{t, *program, filepath.Join(t.TempDir(), "energygen.db")}
}

// through returns a machine that starts the program from a shell script, in
// which "$0" is the program.
func (m machine) through(script string) machine {
	wrapper := filepath.Join(m.t.TempDir(), "wrapper")
	syscall.ForkLock.RLock() // a process that forked now would keep the file open, and so busy
	defer syscall.ForkLock.RUnlock()
	must(m.t, os.WriteFile(wrapper, fmt.Appendf(nil, "#!/bin/sh\nexec sh -c '%s' '%s' \"$@\"\n", script, m.program), 0o700))
	m.program = wrapper
	return m
}

func (m machine) solveSample(server *harness.Server) harness.Job {
	m.t.Helper()
	jobs, err := server.Submit(m.t.Context(), "wait=1m", []byte(sample))
	if err != nil || jobs[0].Energy != 35 {
		m.t.Fatalf("got %+v, %v", jobs, err)
	}
	return jobs[0]
}

func (m machine) start() *harness.Server {
	m.t.Helper()
	server, err := harness.Start(m.t.Context(), m.program, m.database, nil)
	must(m.t, err)
	m.t.Cleanup(func() { kill(server) })
	return server
}

func kill(server *harness.Server) {
	_ = server.Stop(syscall.SIGKILL) // which reports the kill, or that it has already gone
}

// large takes seconds with its curve, where the tests need a job to run for milliseconds.
var large = sync.OnceValue(func() []byte { return harness.Text(generate.Field(150_000, 8, 1)) })

// running returns job 1 once it has left the queue.
func (m machine) running(server *harness.Server) harness.Job {
	m.t.Helper()
	for {
		job, err := server.Job(m.t.Context(), 1, 5*time.Millisecond)
		must(m.t, err)
		if job.State != "queued" {
			return job
		}
	}
}

func TestKillsUnderLoadLoseNothing(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	const clients = 8
	type receipt struct {
		id   int64
		seed uint64
	}
	var acknowledged []receipt
	rng := generate.New(1)
	rounds := uint64(*kills)
	if testing.Short() {
		rounds = 2
	}
	for round := range rounds {
		server, receipts := m.start(), make(chan receipt)
		var sending sync.WaitGroup
		for client := range uint64(clients) {
			sending.Go(func() {
				for seed := round<<32 | client<<16; ; seed++ {
					jobs, err := server.Submit(t.Context(), "", harness.Text(harness.Contest(seed)))
					if err != nil {
						return
					}
					receipts <- receipt{jobs[0].ID, seed}
				}
			})
		}
		go func() {
			sending.Wait()
			close(receipts)
		}()
		killAt := len(acknowledged) + 30 + rng.IntN(120)
		for r := range receipts {
			if acknowledged = append(acknowledged, r); len(acknowledged) == killAt {
				kill(server)
			}
		}
		if len(acknowledged) < killAt {
			t.Fatalf("round %d: the server failed before it was killed", round)
		}
	}

	server := m.start()
	for _, r := range acknowledged {
		want, err := solver.Solve(t.Context(), harness.Contest(r.seed), solver.Options{})
		must(t, err)
		if job, err := server.Job(t.Context(), r.id, time.Minute); err != nil || job.State != "done" || job.Energy != want.Energy {
			t.Fatalf("got %+v, %v; want energy %d", job, err, want.Energy)
		}
	}
}

func TestTheThirdCrashFailsAJob(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	for attempt := 1; attempt <= store.MaxAttempts; attempt++ {
		server := m.start()
		if attempt == 1 {
			_, err := server.Submit(t.Context(), "curve=1", large())
			must(t, err)
		}
		if job := m.running(server); job.State != "running" || job.Attempts != attempt {
			t.Fatalf("attempt %d: got %+v", attempt, job)
		}
		_, err := server.Submit(t.Context(), "", []byte(sample))
		must(t, err)
		kill(server)
	}
	server := m.start()
	if job := m.running(server); job.State != "failed" || !strings.Contains(job.Error, "3 times") {
		t.Errorf("got %+v", job)
	}
	for id := range int64(store.MaxAttempts) {
		if job, err := server.Job(t.Context(), id+2, time.Minute); err != nil || job.Energy != 35 {
			t.Errorf("a neighbour: got %+v, %v", job, err)
		}
	}
}

func TestASignalHandsRunningJobsBack(t *testing.T) {
	t.Parallel()
	if signal.Ignored(syscall.SIGHUP) { // as under nohup. The server would inherit that, but not a handler.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	m := newMachine(t)
	for i, stop := range []os.Signal{syscall.SIGTERM, os.Interrupt, syscall.SIGHUP} {
		server := m.start()
		if i == 0 {
			_, err := server.Submit(t.Context(), "curve=1", large())
			must(t, err)
		}
		var waiting sync.WaitGroup
		waiting.Go(func() { _, _ = server.Job(t.Context(), 1, time.Hour) }) // must not hold the server up
		if job := m.running(server); job.State != "running" || job.Attempts != 1 {
			t.Fatalf("got %+v", job)
		}
		must(t, server.Stop(stop))
		waiting.Wait()

		db, err := store.Open(t.Context(), m.database)
		must(t, err)
		if job, err := db.Job(t.Context(), 1); err != nil || job.State != model.Queued || job.Attempts != 0 {
			t.Errorf("after %v: got %+v, %v", stop, job, err)
		}
		must(t, db.Close())
	}
}

func TestASecondProcessIsRefused(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	first := m.start()
	alias := filepath.Join(t.TempDir(), "alias.db")
	must(t, os.Symlink(m.database, alias))
	for _, path := range []string{m.database, alias} {
		var log strings.Builder
		if _, err := harness.Start(t.Context(), m.program, path, &log); err == nil || !strings.Contains(log.String(), "another process") {
			t.Errorf("got %v, %q", err, log.String())
		}
	}
	_, err := first.Submit(t.Context(), "", []byte(sample))
	must(t, err)
}

func TestNohupAndALostLogLeaveItRunning(t *testing.T) {
	t.Parallel()
	m := newMachine(t).through(`trap "" HUP; exec "$0" "$@"`)
	reader, log, err := os.Pipe()
	must(t, err)
	defer log.Close()
	server, err := harness.Start(t.Context(), m.program, m.database, log)
	must(t, err)
	must(t, errors.Join(reader.Close(), server.Process.Signal(syscall.SIGHUP)))
	m.solveSample(server) // which is logged
	m.solveSample(server)
	must(t, server.Stop(syscall.SIGTERM))
}

func TestABusyPortLeavesNoFile(t *testing.T) {
	t.Parallel()
	busy, m := newMachine(t).start(), newMachine(t)
	var log strings.Builder
	_, err := harness.Start(t.Context(), m.program, m.database, &log, "-addr", strings.TrimPrefix(busy.URL, "http://"))
	if left, _ := os.ReadDir(filepath.Dir(m.database)); err == nil || !strings.Contains(log.String(), "-addr") || len(left) > 0 {
		t.Errorf("got %v, %q, and the files %v", err, log.String(), left)
	}
}

func TestALimitOnFileSizeHarmsNothing(t *testing.T) {
	t.Parallel()
	m := newMachine(t).through(`ulimit -f 2048; exec "$0" "$@"`)
	server := m.start()
	m.solveSample(server)
	if _, err := server.Submit(t.Context(), "", large()); !refusedWith(err, "disk may be full") {
		t.Errorf("got %v", err)
	}
	m.solveSample(server)
	if jobs, err := server.History(t.Context(), ""); err != nil || len(jobs) != 2 {
		t.Errorf("got %+v, %v", jobs, err)
	}
}

func TestAFirstStartThatFailsLeavesNothingInTheWay(t *testing.T) {
	t.Parallel()
	for _, blocks := range []int{0, 4, 8, 72} { // of 512 bytes; each fails at a later write
		m := newMachine(t)
		var log strings.Builder
		limited := m.through(fmt.Sprintf(`ulimit -f %d; exec "$0" "$@"`, blocks))
		_, err := harness.Start(t.Context(), limited.program, m.database, &log)
		if err == nil || !strings.Contains(log.String(), "limit on file size") || strings.Contains(log.String(), "deleting jobs") {
			t.Fatalf("%d blocks: got %v, %q", blocks, err, log.String())
		}
		if left, _ := os.ReadFile(m.database); len(left) > 0 && !hasAutoVacuum(left) {
			t.Errorf("%d blocks: it left half a database", blocks)
		}
		m.solveSample(m.start())
	}
}

// hasAutoVacuum reads the field of SQLite's header that is 0 without it.
func hasAutoVacuum(database []byte) bool { return binary.BigEndian.Uint32(database[52:]) != 0 }

// refusedWith reports whether a write was refused for that reason.
func refusedWith(err error, reason string) bool {
	return err != nil && strings.Contains(err.Error(), fmt.Sprint("status ", http.StatusInsufficientStorage)) && strings.Contains(err.Error(), reason)
}
