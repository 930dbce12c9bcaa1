package model

// A Pace is how quickly an upload's jobs are ending.
type Pace struct{}
