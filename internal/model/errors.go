package model

import (
	"errors"
	"fmt"
)

// A NotFoundError names a job or an upload that does not exist.
type NotFoundError struct {
	Kind string
	ID   int64
}

func (e NotFoundError) Error() string {
	return fmt.Sprintf("there is no %s %d; it may have been deleted", e.Kind, e.ID)
}

// A StateError says that a job is in no state to do what was asked.
type StateError struct {
	Job  Job
	Rule string
}

func (e StateError) Error() string {
	return fmt.Sprintf("job %d is %s: %s", e.Job.ID, e.Job.State, e.Rule)
}

// MaxWaiting is the most jobs that may be queued at once.
const MaxWaiting = 100_000

// ErrQueueFull means that more jobs would be waiting than MaxWaiting allows.
var ErrQueueFull = errors.New("more than 100,000 jobs would be waiting, which is the limit; try again when some have run")

// An InputError is a fault in what was submitted. Nothing was stored.
type InputError struct {
	File  string // where the fault is, if the file has a name
	Cause error
}

func (e InputError) Error() string {
	if e.File == "" {
		return e.Cause.Error()
	}
	return e.File + ": " + e.Cause.Error()
}

func (e InputError) Unwrap() error { return e.Cause }

// ErrOvertaken means that jobs were deleted while they were being written out.
var ErrOvertaken = errors.New("jobs were deleted while this was being made; ask for it again")
