package views

import (
	"net/url"

	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/fieldmap"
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
	Result   *fieldmap.Result // of a job that is done

	Again      url.Values // the inputs of "Solve again"
	AgainError string
}
