package views

import (
	"fmt"
	"net/url"

	"energygen/internal/english"
	"energygen/internal/mistakes"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// Job is a job's page.
type Job struct {
	store.Job
	Among    *store.Summary  // its upload, if that has more to show than this job
	From     store.Filter    // the page of the history to return to once it is deleted
	Ahead    int             // of a queued job: the jobs that start before it
	Progress solver.Progress // of a running job
	Result   *Result         // of a job that is done

	Again      url.Values // the inputs of "Solve again"
	AgainError string
}

// Result is what a page shows of a solution.
type Result struct {
	Checks   []Check
	Unpaired *solver.Unpaired // set if there are several towers and no pairs
	Map      Map
	Curve    *Curve // nil for a large job that did not ask for it
	Why      *Why   // set if a tower is chosen
	Table    Table
}

// A Check compares a number that came with the instance with the optimum.
type Check struct {
	Source   Source
	Value    *int64 // nil if a program's output was not one integer
	Optimum  int64
	Examined bool               // the known mistakes were tried on the instance
	Mistakes []mistakes.Mistake // those that give exactly Value
}

// A Source says whose number a Check has.
type Source string

// The sources.
const (
	YourAnswer Source = "Your answer"
	TestAnswer Source = "The test's answer" // where a program's output came with it
	YourOutput Source = "Your program's output"
)

func (c Check) right() bool { return c.Value != nil && *c.Value == c.Optimum }

// finding says how the number stands to the optimum.
func (c Check) finding() string {
	switch {
	case c.Value == nil:
		return fmt.Sprintf("%s is not one integer.", c.Source)
	case *c.Value > c.Optimum:
		return fmt.Sprintf("%s, %s, is too high: no orientations give more than %s.", c.Source, number(*c.Value), number(c.Optimum))
	case *c.Value < c.Optimum:
		return fmt.Sprintf("%s, %s, is too low: these orientations give %s.", c.Source, number(*c.Value), number(c.Optimum))
	default:
		return fmt.Sprintf("%s, %s, matches.", c.Source, number(*c.Value))
	}
}

// Why explains the chosen tower.
type Why struct {
	solver.Explanation // with the nearest partners only
	solver.Choice
	solver.Constants
	At           solver.Tower
	PartnerCount int
	Total        int64 // the energy of all the towers
}

// conclusion says in a sentence why the tower stands as it does.
func (w *Why) conclusion() string {
	switch {
	case w.PartnerCount == 0:
		return "It has no partners, so it is best left alone."
	case w.Optimal == w.At.Initial:
		return "It is left alone: no turn would add to the total."
	default:
		return fmt.Sprintf("It turns because that gives up %s of passive energy and wins %s from its pairs.", number(w.Cost), number(w.Reward))
	}
}

// A Table is one page of the list of towers.
type Table struct {
	Rows        []Row
	Page, Pages int
}

// A Row is one tower of a Table.
type Row struct {
	Index int
	solver.Tower
	solver.Choice
	Passive, Interaction int64
}

func (j Job) queuePlace() string {
	if j.Ahead == 0 {
		return "Next in the queue"
	}
	return fmt.Sprintf("Number %s in the queue, behind %s", number(j.Ahead+1), english.Count(j.Ahead, "waiting job"))
}
