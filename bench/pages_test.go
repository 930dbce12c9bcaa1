package main

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"energygen/internal/harness"
)

// get returns the size of a page.
func get(b *testing.B, server *harness.Server, path string) int {
	body, err := server.Call(b.Context(), http.MethodGet, path, nil)
	if err != nil {
		b.Error(err)
	}
	return len(body)
}

// timePage runs a benchmark of requests, of which the i-th is for path(i).
func timePage(b *testing.B, server *harness.Server, name string, path func(i int) string) {
	requests := 0
	b.Run(name, func(b *testing.B) {
		var size int
		for ; b.Loop(); requests++ {
			size = get(b, server, path(requests))
		}
		b.ReportMetric(float64(size)/1000, "kB")
	})
}

// fillHistory gives a server that many jobs in 50 uploads, so that its first page is
// full. With trash, an upload goes to the trash after every second one that stays.
func fillHistory(b *testing.B, server *harness.Server, jobs int, trash bool) {
	const uploads = 50
	archive := harness.Zip(harness.ContestSet(jobs / uploads)...)
	for i := range uploads {
		solved(b, server, archive)
		if trash && i%2 == 1 {
			path := fmt.Sprintf("/uploads/%d/delete", solved(b, server, archive)[0].Upload)
			if response, err := server.Do(b.Context(), http.MethodPost, path, nil); err != nil || response.Status != http.StatusSeeOther {
				b.Fatalf("%s: status %d, %v", path, response.Status, err)
			}
		}
	}
}

// BenchmarkHistory times the same pages of a short history and a long one, each with
// half as many jobs again in the trash. With -baseline, that build's server takes
// turns with ours, and has nothing in its trash.
func BenchmarkHistory(b *testing.B) {
	web := build(b, "web")
	for _, jobs := range []int{1000, 100_000} {
		servers := []*harness.Server{start(b, web)}
		if *baseline != "" {
			servers = append(servers, start(b, filepath.Join(*baseline, "web")))
		}
		for i, server := range servers {
			fillHistory(b, server, jobs, i == 0)
		}
		for _, page := range []struct{ name, path string }{
			{"the uploads", "/jobs"},
			{"the oldest jobs that are done", "/jobs?state=done&before=51"},
			{"no mismatches", "/jobs?verdict=mismatch"},
			{"a search that finds a page", "/jobs?q=1"},
			{"a search that finds nothing", "/jobs?q=nothing"},
		} {
			b.Run(fmt.Sprintf("jobs=%d/%s", jobs, page.name), func(b *testing.B) {
				timeInTurns(b, servers, func(server *harness.Server) time.Duration {
					return timeOf(func() { get(b, server, page.path) })
				})
			})
		}
	}
}

// BenchmarkExport times the downloads of a whole history. Each is from a server
// that has just started, so that the peak of its memory is the download's.
func BenchmarkExport(b *testing.B) {
	web := build(b, "web")
	for _, jobs := range []int{10_000, 100_000} {
		database := filepath.Join(b.TempDir(), "bench.db")
		with := func(b *testing.B, use func(*harness.Server)) {
			server, err := harness.Start(b.Context(), web, database, nil)
			must(b, err)
			use(server)
			must(b, server.Stop(os.Interrupt))
		}
		with(b, func(server *harness.Server) { fillHistory(b, server, jobs, false) })
		for _, file := range []string{"results.csv", "curves.csv"} {
			b.Run(fmt.Sprintf("jobs=%d/%s", jobs, file), func(b *testing.B) {
				with(b, func(server *harness.Server) {
					for b.Loop() {
						get(b, server, "/"+file)
					}
					b.ReportMetric(float64(peakKiB(b, server))/1024, "peak-MiB")
				})
			})
		}
	}
}

// peakKiB returns the most memory that a server has held. It needs Linux.
func peakKiB(b *testing.B, server *harness.Server) (peak int) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", server.Process.Pid))
	must(b, err)
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(line, &peak)
	must(b, err)
	return peak
}

// BenchmarkUpload times the first view of the largest upload's page. That starts the
// survey of what its tests catch, beside which a job's page is timed.
func BenchmarkUpload(b *testing.B) {
	server, archive := start(b, build(b, "web")), harness.Zip(harness.ContestSet(10_000)...)
	var first, beside, surveyed []time.Duration
	timeGet := func(format string, id int64) time.Duration {
		return timeOf(func() { get(b, server, fmt.Sprintf(format, id)) })
	}
	for b.Loop() {
		job := solved(b, server, archive)[0]
		started := time.Now()
		first = append(first, timeGet("/jobs?upload=%d", job.Upload))
		for range 21 {
			beside = append(beside, timeGet("/jobs/%d", job.ID))
		}
		timeGet("/api/uploads/%d?wait=5m", job.Upload)
		surveyed = append(surveyed, time.Since(started))
	}
	b.ReportMetric(float64(median(first)), "ns/op")
	b.ReportMetric(float64(median(beside)), "job-page-ns")
	b.ReportMetric(float64(median(surveyed)), "survey-ns")
}
