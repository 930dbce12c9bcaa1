package model

// A Validity says whether a contest's validator would accept a file as it was
// sent. The reader accepts far more, but a contestant's program need not.
// The zero value means that no file was checked.
type Validity struct {
	Status Status
	Fault  string // the first one, with its line, unless the file is valid
}

// IsValid reports whether a file was checked, and passed.
func (v Validity) IsValid() bool { return v.Status == Valid || v.Status == ValidCRLF }

// A Status is the outcome of validating a file. The database keeps these words.
type Status string

// The statuses.
const (
	Valid       Status = "valid"
	ValidCRLF   Status = "crlf" // valid, with Windows line ends
	Invalid     Status = "invalid"
	OtherFormat Status = "other" // invalid, and no attempt at the contest's format: a spreadsheet, say
)
