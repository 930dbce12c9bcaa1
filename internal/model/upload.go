package model

import (
	"fmt"

	"energygen/internal/solver/generate"
)

// An Upload is the jobs that were submitted together.
type Upload struct {
	ID           int64
	Name         string
	Skipped      []Skip
	StrayAnswers int              // answers that came without a test
	Series       *generate.Series // set if its jobs are random fields
	Reading      *Reading         // set if it came as files, and is not of an earlier release
}

// A Skip is a file of an upload that did not become a job.
type Skip struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Title returns what the upload is called: its name, or its number if it has none.
func (u Upload) Title() string {
	if u.Name == "" {
		return fmt.Sprintf("Upload %d", u.ID)
	}
	return u.Name
}
