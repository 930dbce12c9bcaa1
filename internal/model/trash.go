package model

import "time"

// TrashDays is how long the trash keeps what is deleted, unless the disk is full.
const TrashDays = 7

// A Stamp names one delete. It is the time of that delete, in microseconds since
// 1970, and a later delete has a greater one.
type Stamp int64

// StampAt returns the stamp of a delete at that time.
func StampAt(t time.Time) Stamp { return Stamp(t.UnixMicro()) }

// Time returns when the delete was made.
func (s Stamp) Time() time.Time { return time.UnixMicro(int64(s)).UTC() }

// A Deletion is what one delete moved to the trash.
type Deletion struct {
	Stamp   Stamp
	Uploads int // those that went whole
	Jobs    int
}

// A TrashFilter chooses jobs from the trash. Each part at its zero value allows all.
type TrashFilter struct {
	Stamp       Stamp
	Upload, Job int64
}

// A TrashEntry is the jobs that one delete took from one upload.
type TrashEntry struct {
	Stamp  Stamp
	Upload Upload // its id and its name
	Whole  bool   // nothing is left of the upload in the history
	Jobs   int
	First  Job // its id and its name
}

// Trash is a page of the trash, the latest delete first.
type Trash struct {
	Entries []TrashEntry
	More    bool  // there is another page
	Jobs    int   // on all pages
	Latest  Stamp // likewise
}
