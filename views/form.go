package views

import (
	"fmt"
	"strings"
)

// A Form is the state of the front page: what was typed, and what is wrong with it.
type Form struct {
	Text, Name, R, G, P string
	Error               string
	HadFiles            bool // the faulty submission had files, which a page cannot fill in again

	Towers, Density, Seed string // of a random field
	RandomError           string
}

// NewForm returns the form as it is first shown.
func NewForm() Form { return Form{Towers: "100000", Density: "8", Seed: "1"} }

// Samples are the three examples of the contest's statement.
var Samples = []string{
	"3 10 10 15\n0 0 0\n2 2 180\n100 100 180\n",
	"3 10 1 1000\n0 0 0\n2 2 0\n-4 4 180\n",
	"4 10 1000 1\n0 0 0\n0 2 90\n2 0 180\n2 2 270\n",
}

// SampleName returns the name of the sample that text is, or "".
func SampleName(text string) string {
	for i, sample := range Samples {
		if len(text) < 2*len(sample) && strings.ReplaceAll(text, "\r", "") == sample {
			return fmt.Sprintf("Sample %d", i+1)
		}
	}
	return ""
}

// MaxRequest is the most bytes that the server takes in one request. The form
// knows it, so that it need not send a large file only to be refused.
const MaxRequest = 64 << 20

const notQueued = "Nothing was queued"
