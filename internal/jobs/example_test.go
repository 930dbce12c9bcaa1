package jobs_test

import (
	"context"
	"fmt"
	"log"
	"log/slog"
	"os"
	"path/filepath"

	"energygen/internal/format/testset"
	"energygen/internal/jobs"
	"energygen/internal/store"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// A test is submitted with its answer, solved by a worker, and read from the store.
func Example() {
	ctx, stop := context.WithCancel(context.Background())
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer os.RemoveAll(dir)
	db, err := store.Open(ctx, filepath.Join(dir, "example.db"))
	check(err)
	defer func() { check(db.Close()) }()

	queue, err := jobs.New(ctx, db, slog.Default(), jobs.Config{})
	check(err)
	stopped := make(chan error)
	go func() { stopped <- queue.Run(ctx) }()

	receipt, err := queue.Submit(ctx, jobs.Submission{Files: []testset.File{
		{Name: "1.in", Data: []byte("3 10 10 15\n0 0 0\n2 2 180\n100 100 180\n")},
		{Name: "1.ans", Data: []byte("35\n")},
	}})
	check(err)
	queue.Wait(ctx, receipt.First, receipt.Last)
	job, err := db.Job(ctx, receipt.First)
	check(err)
	fmt.Println(job.Name, job.State, job.Energy, job.Verdict())

	stop()
	check(<-stopped)
	// Output: 1.in done 35 match
}
