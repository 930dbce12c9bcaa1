package model

// A Reading says how an upload's files were read.
type Reading struct {
	Files int `json:"files"` // all that were sent, with an archive counted as its members
}
