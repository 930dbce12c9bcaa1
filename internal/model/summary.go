package model

// A Summary is an upload, and how its jobs stand. Its slices may be shared, so
// do not change them.
type Summary struct {
	Upload
	Tally
	Edition     int // rises whenever it loses jobs, or gets them back
	Pace        Pace
	First, Last int64     // the ids of its jobs lie from one to the other
	Folders     []Folder  // if its jobs are in several
	Programs    []Program // in natural order
}

// HoldsTests reports whether the upload's jobs are tests, which ought to have
// answers. Random fields and samples for an average are not.
func (s Summary) HoldsTests() bool {
	return s.Answers.Given+s.Outputs.Given > 0 || s.Series == nil && !s.AreSamples()
}

// IsTestSet reports whether the upload has several tests. Only then is its sender
// told which files a contest's validator would refuse.
func (s Summary) IsTestSet() bool { return s.HoldsTests() && s.Jobs > 1 }

// A Tally counts jobs.
type Tally struct {
	Jobs, Unfinished, Failed, Cancelled int
	Retryable                           int // failed or cancelled, and with an instance
	Answers, Outputs                    Checks
	Curves                              int // jobs that HasCurve
	// Samples counts the jobs that are there for their curves: those that asked for
	// one, and those that have one, no answer, and too many towers for a contest.
	Samples int
	// These count the files that are valid tests with CRLF line ends, and those that are not valid.
	CRLF, Invalid int
}

// Checks counts the jobs that came with one kind of number, and their verdicts.
type Checks struct{ Given, Match, Mismatch int }

// Done returns how many of the jobs are done.
func (t Tally) Done() int { return t.Jobs - t.Unfinished - t.Failed - t.Cancelled }

// AreSamples reports whether the jobs are samples to average, more than tests to check.
func (t Tally) AreSamples() bool { return t.Samples > 1 && 2*t.Samples >= t.Jobs }

// A Folder is the jobs of an upload whose names start alike.
type Folder struct {
	Path string // with a slash at its end, or empty for the top
	Tally
	First, Last int64 // as in Summary
}

// A Program is one whose outputs came with an upload, and how they fare.
type Program struct {
	Name string
	Checks
}
