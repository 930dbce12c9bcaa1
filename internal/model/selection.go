package model

// A Selection counts the jobs that fit a filter, for the buttons that act on them.
type Selection struct {
	Jobs, Unfinished, Done, Retryable int
	Curves                            int  // jobs that HasCurveNow
	Uncounted                         bool // there are too many to count for every page
}

// Add counts n more jobs that are like this one.
func (s *Selection) Add(job Job, n int) {
	s.Jobs += n
	switch {
	case job.State == Done:
		s.Done += n
	case !job.State.Ended():
		s.Unfinished += n
	case job.HasInstance():
		s.Retryable += n
	}
	if job.HasCurveNow() {
		s.Curves += n
	}
}

// AddAll counts every job of an upload.
func (s *Selection) AddAll(t Tally) {
	s.Jobs += t.Jobs
	s.Unfinished += t.Unfinished
	s.Done += t.Done()
	s.Retryable += t.Retryable
	s.Curves += t.DoneCurves
}
