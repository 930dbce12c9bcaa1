package model

// A Filter chooses jobs from the history. Each part at its zero value allows all.
type Filter struct {
	Name                   string // any part of it, in any letter case
	Titles                 bool   // Name also finds a job that has none by its Title, as a page shows it
	Folder                 string // the start of it, exactly
	State                  State
	Verdict, OutputVerdict Verdict
	Program                string // one that has an output for the job; OutputVerdict is then on that output
	Valid                  string // "true" or "false": what the job's file must be
	Upload                 int64

	// Only jobs with ids between these two. They are the keys of pages.
	After, Before int64
}

// An Order is that of a list of jobs. An upload's jobs were added in the natural
// order of their names.
type Order int

// The orders.
const (
	NewestFirst Order = iota
	OldestFirst
)

// A Page is a run of the history.
type Page struct {
	Jobs []Job
	Next *Filter // chooses the page after this one, if there is one
}

// An Overview is a page of the history with one job for each upload: its first.
type Overview struct {
	Page
	Uploads map[int64]Summary // those that have several jobs
}

// AllPages returns the filter without the key of its page.
func (f Filter) AllPages() Filter {
	f.After, f.Before = 0, 0
	return f
}
