// Package model holds the app's plain types: a Job is one instance to solve, and an
// Upload is the jobs that were submitted together. It knows nothing of SQL, HTTP or
// HTML: package store turns these types into rows, web into JSON, and views into pages.
package model

import (
	"fmt"
	"time"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// A State is where a job stands. docs/queue.md draws the moves between them.
type State string

// The states.
const (
	Queued    State = "queued"
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// States lists them all.
var States = []State{Queued, Running, Done, Failed, Cancelled}

// Ended reports whether a job in this state stays so until someone acts on it.
func (s State) Ended() bool { return s != Queued && s != Running }

// A Job is an instance's place in the queue and the history, without its towers.
type Job struct {
	ID, Upload int64
	Name       string
	Origin     string // if it solves another job's towers again, what the first such job was called
	State      State
	Lane       int
	Attempts   int    // times started, less those handed back at a shutdown
	Error      string // why it failed

	Towers int // 0 if its file could not be read
	solver.Constants
	Extent int64 // as in solver.Instance; 0 for a sample whose towers have not been made yet
	Reported
	TracesCurve bool             // it stores its curve with its solution
	Recipe      *generate.Recipe // set if it was made as a random field
	Validity    Validity         // of its file, if it had one

	// These are set once it is done.
	solver.Totals
	Orientations []solver.Orientation // the optimum, if the job is of contest size
	SolveTime    time.Duration

	CreatedAt, StartedAt, FinishedAt time.Time // zero until then
}

// HasInstance reports whether the job's file could be read.
func (j Job) HasInstance() bool { return j.Towers > 0 }

// BeyondContest lists the limits of the original contest that the job passes.
func (j Job) BeyondContest() []string { return j.Constants.BeyondContest(j.Towers, j.Extent) }

// Title returns what the job is called: its name, or its number if it has none.
func (j Job) Title() string {
	if j.Name == "" {
		return fmt.Sprintf("Job %d", j.ID)
	}
	return j.Name
}
