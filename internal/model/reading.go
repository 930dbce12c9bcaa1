package model

import "energygen/internal/solver"

// A Reading says how an upload's files were read. The database stores it under
// its JSON names. It is of the files as they came, so a delete does not change it.
type Reading struct {
	// Files counts all that were sent, with an archive counted as its members.
	// Each is counted in one of the four numbers that follow.
	Files      int `json:"files"`
	Tests      int `json:"tests"`
	Answers    int `json:"answers"`
	Outputs    int `json:"outputs"`
	PassedOver int `json:"passed_over"`

	AnswersFrom []string `json:"answers_from,omitempty"` // the families that were taken as the answers, such as "*.ans"

	// Overridden counts the tests whose own R, G or P differs from the Typed one.
	// Their answers and outputs are passed over.
	Overridden int              `json:"overridden,omitempty"`
	Typed      solver.Constants `json:"typed,omitzero"`
}

// Overridden returns how many of the upload's tests had their own constants replaced.
func (u Upload) Overridden() int {
	if u.Reading == nil {
		return 0
	}
	return u.Reading.Overridden
}
