package store

import "fmt"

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
