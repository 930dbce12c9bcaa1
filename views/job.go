package views

import (
	"fmt"

	"energygen/internal/english"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// Job is a job's page.
type Job struct {
	store.Job
	From     store.Filter    // the page of the history to return to once it is deleted
	Beyond   []string        // the contest's limits that it passes
	Ahead    int             // of a queued job: the jobs that start before it
	Progress solver.Progress // of a running job
	Result   *Result         // of a job that is done

	Again      Constants // the inputs of "Solve again"
	AgainError string
}

// Constants are R, G and P as they were typed.
type Constants struct{ R, G, P string }

// Result is what a page shows of a solution.
type Result struct {
	Passive, Interaction int64 // the two parts of the energy
	Claims               []Claim
	Unpaired             *Unpaired // set if there are several towers and no pairs
	Map                  Map
	Curve                *Curve // nil for a large job that did not ask for it
	Why                  *Why   // set if a tower is chosen
	Table                Table
}

// A Claim is a number that came with the instance, to compare with the optimum.
type Claim struct {
	Source   Source
	Value    *int64 // nil if a program's output was not one integer
	Optimum  int64
	Examined bool      // the known mistakes were tried on the instance
	Mistakes []Mistake // those that give exactly Value
}

// A Source says whose number a Claim is.
type Source string

// The sources.
const (
	YourAnswer Source = "Your answer"
	TestAnswer Source = "The test's answer" // where a program's output came with it
	YourOutput Source = "Your program's output"
)

// A Mistake is a known way to solve the problem wrongly.
type Mistake struct{ Title, Lesson string }

func (c Claim) right() bool { return c.Value != nil && *c.Value == c.Optimum }

// finding says how the claim stands to the optimum.
func (c Claim) finding() string {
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

// Unpaired shows by example why no two towers are a pair. Either may be nil.
type Unpaired struct {
	InLine *NearMiss // two that are within R, but share x or y
	TooFar *NearMiss // two that differ in both, but are further apart
}

// A NearMiss is two towers, by index, that are not a pair.
type NearMiss struct {
	A, B  int
	Range int64 // the least R that reaches from one to the other
}

// Why explains the chosen tower.
type Why struct {
	solver.Explanation // with the nearest partners only
	solver.Choice
	solver.Constants
	At           solver.Tower
	PartnerCount int
	Total        int64 // the energy of all the towers
	Cost, Reward int64 // of its turn: passive energy given up, and energy won from its pairs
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
