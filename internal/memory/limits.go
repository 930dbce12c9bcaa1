// Package memory governs what the server holds in memory. This file is the table of
// all its limits, which docs/running.md mirrors. There are three kinds:
//
//   - A [Budget] admits the work of requests while it fits a [Limit].
//   - [Solves] does the same for the jobs that are running.
//   - What can be worked out again is kept in a cache of package cache, up to a size.
package memory

import "time"

// MiB is a mebibyte, in bytes.
const MiB = 1 << 20

// Small is the most bytes that a request's work may need to count as small.
const Small = MiB

// A Limit says how much of one kind of work may go on at once.
type Limit struct {
	// Small work shares these bytes, so that large work cannot hold it up. Without
	// them, all work counts as large.
	Small int64
	// Large work shares these bytes, or else goes on only AtOnce at a time.
	Large, AtOnce int64
	// Patience is how long work waits before it is refused. 0 means for ever.
	Patience time.Duration
}

// The limits on the work of requests.
var (
	// Bodies is for the bodies of requests.
	Bodies = Limit{Small: 64 * MiB, Large: 256 * MiB, Patience: 5 * time.Second}
	// Reading is for turning bodies into instances.
	Reading = Limit{Small: 4 * MiB, AtOnce: 2, Patience: 5 * time.Second}
	// Towers is for the towers of pages, maps and downloads. The largest instance fits four times.
	Towers = Limit{Small: 64 * MiB, Large: 512_000_000, Patience: 5 * time.Second}
	// Encoding is for PNG encoders, which take over a mebibyte however small their picture.
	Encoding = Limit{AtOnce: 4}
	// Tracing is for the curves of small jobs. A dense field takes a thousand times
	// as long as a contest's test.
	Tracing = Limit{Small: 16 * MiB, Large: 128 * MiB}
	// Surveying is for trying the known mistakes on a test.
	Surveying = Limit{AtOnce: 1}
	// Averaging is for adding a curve to an average.
	Averaging = Limit{AtOnce: 1}
)

// The limits on running jobs, by solver.Memory.
const (
	// AllSolves is for all of them together.
	AllSolves = 2048 * MiB
	// LongSolves is the part of that which long jobs may take.
	LongSolves = 1536 * MiB
	// FreeSolve is what a job may take without being counted. It is more than any
	// job of 1,000 towers can need.
	FreeSolve = 64 * MiB
)

// The sizes of the caches, in bytes.
const (
	KeptPages    = 32 * MiB
	KeptPictures = 16 * MiB
	KeptCurves   = 16 * MiB
	KeptFindings = 32 * MiB
	KeptSurveys  = 4 * MiB
	KeptSums     = 32 * MiB
	KeptAverages = 16 * MiB
	KeptJobs     = 8 * MiB
)

// KeptUploads is the most uploads whose counts are kept.
const KeptUploads = 1024
