package views

import (
	"net/url"

	"energygen/internal/model"
)

// A Form is the state of the front page: what was typed, and what is wrong with it.
type Form struct {
	Samples int // how many there are to try
	Limit   Limit

	Inputs      url.Values
	Error       string
	HadFiles    bool // the faulty submission had files, which a page cannot fill in again
	SentProgram bool // it was source code
	Ready       bool // a sample was chosen, so all that is left is to solve it

	Latest model.Overview // the newest uploads
}

// A Limit is the most that the server takes in one request.
type Limit struct {
	Bytes   int64
	Size    string // the same, for a person
	Refusal string // what the server says of a larger request
}

const notQueued = "Nothing was queued"
