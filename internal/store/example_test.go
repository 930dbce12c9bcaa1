package store_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// A job is added, claimed and finished. Package jobs does the last two in its workers.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	check(err)
	defer os.RemoveAll(dir)
	db, err := store.Open(ctx, filepath.Join(dir, "example.db"))
	check(err)
	defer func() { check(db.Close()) }()

	sample := &solver.Instance{
		Constants: solver.Constants{R: 10, G: 10, P: 15},
		Towers:    []solver.Tower{{X: 0, Y: 0}, {X: 2, Y: 2, Initial: 2}, {X: 100, Y: 100, Initial: 2}},
	}
	_, id, err := db.Add(ctx, model.Upload{}, []store.NewJob{{Name: "sample", Instance: sample}})
	check(err)
	show := func() {
		job, err := db.Job(ctx, id)
		check(err)
		fmt.Println(job.Name, job.State, job.Energy)
	}
	show()

	tasks, _, err := db.Claim(ctx, store.Batch{Jobs: 1})
	check(err)
	show()

	in, err := tasks[0].Instance()
	check(err)
	solution, err := solver.Solve(ctx, in, solver.Options{})
	check(err)
	check(db.Finish(ctx, []store.Result{{ID: id, Solution: solution}}))
	show()
	// Output:
	// sample queued 0
	// sample running 0
	// sample done 35
}
