package views

import (
	"fmt"
	"net/url"

	"energygen/internal/english"
	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
	"energygen/internal/solver"
)

// Job is a job's page.
type Job struct {
	model.Job
	Among    *model.Summary   // its upload, if that has more to show than this job
	Summary  model.Summary    // of its upload
	Survey   *mistakes.Survey // of its upload, if a number is wrong and the survey is done
	From     model.Filter     // the page of the history to return to once it is deleted
	Ahead    int              // of a queued job: the jobs that start before it
	Progress solver.Progress  // of a running job
	Result   *Result          // of a job that is done

	Again      url.Values // the inputs of "Solve again"
	AgainError string
}

// Result is what a page shows of a solution.
type Result struct {
	Unpaired *solver.Unpaired // set if there are several towers and no pairs
	Map      Map
	Curve    *Curve // nil for a large job that did not ask for it
	Why      *Why   // set if a tower is chosen
	Table    Table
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
