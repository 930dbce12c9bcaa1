package main

import (
	"fmt"
	"net/http"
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

// BenchmarkHistory times the same pages of a short history and a long one. Each has
// 50 uploads, so that its first page is full.
func BenchmarkHistory(b *testing.B) {
	const uploads = 50
	web := build(b, "web")
	for _, jobs := range []int{1000, 100_000} {
		server, archive := start(b, web), harness.Zip(harness.ContestSet(jobs/uploads)...)
		for range uploads {
			solved(b, server, archive)
		}
		for _, page := range []struct{ name, path string }{
			{"the uploads", "/jobs"},
			{"the oldest jobs that are done", "/jobs?state=done&before=51"},
			{"no mismatches", "/jobs?verdict=mismatch"},
			{"a search that finds a page", "/jobs?q=1"},
			{"a search that finds nothing", "/jobs?q=nothing"},
		} {
			timePage(b, server, fmt.Sprintf("jobs=%d/%s", jobs, page.name), func(int) string { return page.path })
		}
	}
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
