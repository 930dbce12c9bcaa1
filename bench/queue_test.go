package main

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	_ "modernc.org/sqlite" // the driver, for the time of one commit

	"energygen/internal/harness"
	"energygen/internal/model"
	"energygen/internal/store"
)

// start runs a web program on an empty database.
func start(b *testing.B, web string) *harness.Server {
	server, err := harness.Start(b.Context(), web, filepath.Join(b.TempDir(), "bench.db"), nil)
	must(b, err)
	b.Cleanup(func() { _ = server.Wait() }) // it is killed when the benchmark ends
	return server
}

// timeServers is the loop of a benchmark in which call returns the time to count.
// It reports and returns the median. With -baseline, that build's server takes turns
// with ours, and the ratio of their medians is reported too.
func timeServers(b *testing.B, web string, call func(*harness.Server) time.Duration) time.Duration {
	servers := []*harness.Server{start(b, web)}
	if *baseline != "" {
		servers = append(servers, start(b, filepath.Join(*baseline, "web")))
	}
	return timeInTurns(b, servers, call)
}

// timeInTurns is timeServers for servers that are already running. Ours is the first.
func timeInTurns(b *testing.B, servers []*harness.Server, call func(*harness.Server) time.Duration) time.Duration {
	times := make([][]time.Duration, len(servers))
	for b.Loop() {
		for i, server := range servers {
			times[i] = append(times[i], call(server))
		}
	}
	return report(b, times)
}

// report reports and returns the median of the first list of times, with its ratio to that of any other.
func report(b *testing.B, times [][]time.Duration) time.Duration {
	ours := median(times[0])
	b.ReportMetric(float64(ours), "ns/op")
	for _, theirs := range times[1:] {
		b.ReportMetric(float64(ours)/float64(median(theirs)), "of-baseline")
	}
	return ours
}

// solved submits a file, and returns its jobs once all are done.
func solved(b *testing.B, server *harness.Server, file []byte) []harness.Job {
	jobs, err := server.Submit(b.Context(), "wait=5m", file)
	if err != nil {
		b.Error(err)
	}
	for _, job := range jobs {
		if job.State != "done" {
			b.Errorf("job %d is %s: %s", job.ID, job.State, job.Error)
		}
	}
	return jobs
}

// shareOut has clients make that many calls between them, and waits for all.
func shareOut(clients, calls int, call func(i int)) {
	var taken atomic.Int64
	var all sync.WaitGroup
	for range clients {
		all.Go(func() {
			for n := taken.Add(1); n <= int64(calls); n = taken.Add(1) {
				call(int(n) - 1)
			}
		})
	}
	all.Wait()
}

func BenchmarkThroughput(b *testing.B) {
	web, singles := build(b, "web"), make([][]byte, 3000)
	for i := range singles {
		singles[i] = harness.Text(harness.Contest(uint64(i)))
	}
	for _, traffic := range []struct {
		name          string
		clients, jobs int
		files         [][]byte
	}{
		{"32 clients", 32, 3000, singles},
		{"one zip", 1, 5000, [][]byte{harness.Zip(harness.ContestSet(5000)...)}},
		{"one client", 1, 500, singles[:500]},
	} {
		b.Run(traffic.name, func(b *testing.B) {
			took := timeServers(b, web, func(server *harness.Server) time.Duration {
				return timeOf(func() {
					shareOut(traffic.clients, len(traffic.files), func(i int) { solved(b, server, traffic.files[i]) })
				})
			})
			b.ReportMetric(float64(traffic.jobs)/took.Seconds(), "jobs/s")
		})
	}
}

// random submits random fields, and returns their jobs.
func random(b *testing.B, server *harness.Server, query string) []harness.Job {
	var reply struct{ Jobs []harness.Job }
	body, err := server.Call(b.Context(), http.MethodPost, "/api/jobs/random?"+query, nil)
	must(b, err)
	must(b, json.Unmarshal(body, &reply))
	return reply.Jobs
}

// BenchmarkFairness times one person's request, some seconds after others have begun long runs.
func BenchmarkFairness(b *testing.B) {
	web := build(b, "web")
	solve := func(query string) func(*testing.B, *harness.Server) {
		return func(b *testing.B, server *harness.Server) {
			if slices.ContainsFunc(random(b, server, query+"&wait=10s"), func(j harness.Job) bool { return j.State != "done" }) {
				b.Log("not done after 10 s")
			}
		}
	}
	for _, c := range []struct {
		name  string
		first []string
		then  func(*testing.B, *harness.Server)
	}{
		{"5 samples behind 3,000", []string{"layout=square&towers=4096&samples=3000"}, solve("layout=square&towers=256&samples=5")},
		{"a job beside the largest samples", []string{"towers=2000000&samples=2"}, solve("towers=200000")},
		{
			"the history of 80,000 samples", slices.Repeat([]string{"layout=square&towers=1024&samples=10000"}, 8),
			func(b *testing.B, server *harness.Server) { get(b, server, "/jobs") },
		},
		{"asking for 25 of the largest", nil, func(b *testing.B, server *harness.Server) { random(b, server, "towers=2000000&samples=25") }},
	} {
		b.Run(c.name, func(b *testing.B) {
			programs := []string{web}
			if *baseline != "" {
				programs = append(programs, filepath.Join(*baseline, "web"))
			}
			times := make([][]time.Duration, len(programs))
			for b.Loop() {
				for i, program := range programs { // each on a new server, since the long runs must end first
					server := start(b, program)
					for _, query := range c.first {
						random(b, server, query)
					}
					time.Sleep(3 * time.Second) // in which the long runs take their memory
					times[i] = append(times[i], timeOf(func() { c.then(b, server) }))
					_ = server.Stop(os.Kill) // which reports the kill
				}
			}
			report(b, times)
		})
	}
}

// BenchmarkClaim times claiming one job, by how many are waiting in uploads of 10.
func BenchmarkClaim(b *testing.B) {
	ten := slices.Repeat([]store.NewJob{{Instance: harness.Contest(1)}}, 10)
	for _, waiting := range []int{100, model.MaxWaiting} {
		b.Run(fmt.Sprint(waiting, " waiting"), func(b *testing.B) {
			db, err := store.Open(b.Context(), filepath.Join(b.TempDir(), "bench.db"))
			must(b, err)
			defer func() { must(b, db.Close()) }()
			shareOut(32, waiting/len(ten), func(int) {
				if _, _, err := db.Add(b.Context(), model.Upload{}, ten); err != nil {
					b.Error(err)
				}
			})
			var times []time.Duration
			for b.Loop() {
				times = append(times, timeOf(func() { _, _, err = db.Claim(b.Context(), store.Batch{Jobs: 1}) }))
				must(b, errors.Join(err, db.HandBack(b.Context())))
			}
			report(b, [][]time.Duration{times})
		})
	}
}

// BenchmarkLatency times a 50-tower job from its POST to its answer.
func BenchmarkLatency(b *testing.B) {
	web, small, large := build(b, "web"), harness.Text(harness.Contest(1)), harness.Text(sparse.instance())
	b.Run("one synced commit", func(b *testing.B) {
		db, err := sql.Open("sqlite", filepath.Join(b.TempDir(), "commit.db")+"?_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)")
		must(b, err)
		defer db.Close()
		for statement := `CREATE TABLE t (n INTEGER)`; b.Loop(); statement = `INSERT INTO t VALUES (1)` {
			_, err := db.ExecContext(b.Context(), statement)
			must(b, err)
		}
	})
	b.Run("alone", func(b *testing.B) {
		timeServers(b, web, func(server *harness.Server) time.Duration { return timeOf(func() { solved(b, server, small) }) })
	})
	b.Run("beside a large job", func(b *testing.B) {
		timeServers(b, web, func(server *harness.Server) time.Duration {
			jobs, err := server.Submit(b.Context(), "", large)
			must(b, err)
			var times []time.Duration
			for job := jobs[0]; job.FinishedAt.IsZero(); {
				took := timeOf(func() { solved(b, server, small) })
				job, err = server.Job(b.Context(), job.ID, 0)
				must(b, err)
				if job.State == "running" {
					times = append(times, took)
				}
			}
			return median(times)
		})
	})
}

// BenchmarkLargeJob times a million towers, by the command and through the server.
func BenchmarkLargeJob(b *testing.B) {
	web, solve, file := build(b, "web"), build(b, "solve"), harness.Text(sparse.instance())
	server := start(b, web)
	job := solved(b, server, file)[0]
	b.Run("the command", func(b *testing.B) {
		for b.Loop() {
			cmd := exec.CommandContext(b.Context(), solve)
			cmd.Stdin = bytes.NewReader(file)
			if output, err := cmd.Output(); err != nil || string(output) != fmt.Sprintln(job.Energy) {
				b.Fatalf("solve says %s, %v, and the server says %d", output, err, job.Energy)
			}
		}
	})
	b.Run("POST to answer", func(b *testing.B) {
		timeServers(b, web, func(server *harness.Server) time.Duration { return timeOf(func() { solved(b, server, file) }) })
	})
	// Each view is of another page, tower or width, so that none is a repeat that the server has kept.
	timePage(b, server, "its page", func(i int) string { return fmt.Sprint("/jobs/1?page=", 1+i) })
	timePage(b, server, "its page with a tower chosen", func(i int) string { return fmt.Sprint("/jobs/1?tower=", 500_000+i) })
	timePage(b, server, "its picture", func(i int) string { return fmt.Sprint("/jobs/1/map.png?x=0&y=0&span=", 700_000+i) })
}

// BenchmarkStop times SIGTERM to exit, with two long solves, a request that waits for
// one of them, and a client that has stalled in the middle of an upload.
func BenchmarkStop(b *testing.B) {
	web, slow := build(b, "web"), harness.Text(hardest[0].instance())
	for b.Loop() {
		b.StopTimer()
		server := start(b, web)
		stalled, resume := io.Pipe()
		go func() { _, _ = server.Do(b.Context(), http.MethodPost, "/api/jobs", stalled) }() // both of these are cut off
		go func() { _, _ = server.Submit(b.Context(), "wait=5m", slow) }()
		_, err := server.Submit(b.Context(), "wait=500ms", slow)
		b.StartTimer()
		must(b, errors.Join(err, server.Stop(syscall.SIGTERM), resume.Close()))
	}
}

// BenchmarkSetAgainstPeer times a shell loop over the peer on the tests of
// BenchmarkThroughput's zip, and fails if the server's answers differ.
func BenchmarkSetAgainstPeer(b *testing.B) {
	dir, files := b.TempDir(), harness.ContestSet(5000)
	for i := 0; i < len(files); i += 2 {
		must(b, os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600))
	}
	program, err := buildPeer(b.Context(), "peer/peer.cpp", dir)
	must(b, err)
	var answers strings.Builder
	server, archive := start(b, build(b, "web")), harness.Zip(files...)
	served := timeOf(func() {
		for _, job := range solved(b, server, archive) {
			fmt.Fprintln(&answers, job.Energy)
		}
	})
	for b.Loop() {
		output, err := exec.CommandContext(b.Context(), "sh", "-c", `for f in "$1"/*.in; do "$0" < "$f"; done`, program, dir).Output()
		if err != nil || string(output) != answers.String() {
			b.Fatalf("the server's answers differ from the peer's, or it failed: %v", err)
		}
	}
	b.ReportMetric(float64(served), "server-ns")
}

// BenchmarkLoad has 32 clients submit while two more read the history without a
// pause. It fails unless every request succeeds and every job is done.
func BenchmarkLoad(b *testing.B) {
	const submissions = 20_000
	web, file := build(b, "web"), harness.Text(harness.Contest(1))
	var server *harness.Server
	var pages atomic.Int64
	for b.Loop() {
		server = start(b, web)
		var sent atomic.Bool
		var readers sync.WaitGroup
		for range 2 {
			readers.Go(func() {
				for ; !sent.Load(); pages.Add(1) {
					get(b, server, "/jobs")
				}
			})
		}
		shareOut(32, submissions, func(int) {
			if _, err := server.Submit(b.Context(), "", file); err != nil {
				b.Error(err)
			}
		})
		sent.Store(true)
		readers.Wait()
		_, err := server.Job(b.Context(), submissions, time.Minute)
		must(b, err)
	}
	if done, err := server.History(b.Context(), "state=done"); err != nil || len(done) != submissions {
		b.Errorf("%d of %d jobs are done: %v", len(done), submissions, err)
	}
	b.ReportMetric(float64(pages.Load())/float64(b.N), "pages/op")
	time.Sleep(3 * time.Second) // in which the server folds its log
	before := cpuTime(b, server)
	time.Sleep(10 * time.Second)
	b.ReportMetric(float64(cpuTime(b, server)-before), "CPU-ns/10-idle-s")
}

// cpuTime returns how long the server's threads have run.
func cpuTime(b *testing.B, server *harness.Server) (total time.Duration) {
	threads, err := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", server.Process.Pid))
	if len(threads) == 0 {
		b.Fatal("/proc has no scheduler statistics:", err)
	}
	for _, thread := range threads {
		stat, err := os.ReadFile(thread)
		must(b, err)
		var running time.Duration
		_, err = fmt.Sscanf(string(stat), "%d", &running)
		must(b, err)
		total += running
	}
	return total
}
