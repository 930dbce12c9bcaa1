package model

import "strings"

// FewJobs is how many jobs of one kind an upload's page names.
const FewJobs = 5

// A Summary is an upload, and how its jobs stand. Its slices may be shared, so
// do not change them.
type Summary struct {
	Upload
	Tally
	Edition      int // rises whenever it loses jobs, or gets them back
	Pace         Pace
	First, Last  int64     // the ids of its jobs lie from one to the other
	Folders      []Folder  // if its jobs are in several
	Programs     []Program // in natural order
	WithoutCurve []Job     // the first few that LackCurves, with their ids and names

	AsTests bool // the reader has asked for its check as a test set, whatever it holds
}

// Title is that of the Upload. Once a random field is deleted, it names no seeds.
func (s Summary) Title() string {
	if s.Series == nil || s.Jobs == len(s.Series.Sizes)*s.Series.Samples {
		return s.Upload.Title()
	}
	_, seeds, _ := strings.Cut(s.Series.Name(), ", seed")
	return strings.Replace(s.Upload.Title(), ", seed"+seeds, "", 1)
}

// HoldsTests reports whether the upload's jobs are tests, which ought to have
// answers and to be valid. Fields to study are not.
func (s Summary) HoldsTests() bool { return s.AsTests || s.Series == nil && 2*s.Fields <= s.Jobs }

// Missing returns how many of the tests lack a number from one family.
func (t Tally) Missing(family Checks) int { return t.Jobs - family.Given }

// IsTestSet reports whether the upload has several tests. Only then is its sender
// told which files a contest's validator would refuse.
func (s Summary) IsTestSet() bool { return s.HoldsTests() && s.Jobs > 1 }

// A Tally counts jobs.
type Tally struct {
	Jobs, Unfinished, Failed, Cancelled int
	Retryable                           int // failed or cancelled, and with an instance
	Answers, Outputs                    Checks
	Curves                              int // jobs that HasCurve
	DoneCurves                          int // those of them that are done
	LackCurves                          int // jobs that have towers, and no curve
	// Fields counts the jobs that are no contest's tests: those with too many
	// towers, and tables that came without an answer.
	Fields int
	// These count the files that are valid tests with CRLF line ends, and those that are not valid.
	CRLF, Invalid int
}

// Checks counts the jobs that came with one kind of number, and their verdicts.
type Checks struct{ Given, Match, Mismatch int }

// Done returns how many of the jobs are done.
func (t Tally) Done() int { return t.Jobs - t.Unfinished - t.Failed - t.Cancelled }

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
