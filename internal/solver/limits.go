package solver

import (
	"errors"
	"fmt"

	"energygen/internal/english"
)

// The limits of an instance. With them, every energy stays below 2^53, so that
// int64, JSON numbers and spreadsheet cells all hold it exactly.
const (
	MaxTowers     = 2_000_000
	MaxCoordinate = 1_000_000_000 // either side of zero
	MaxR          = 1_000_000_000
	MaxG          = 1_000_000
	MaxP          = 1_000_000

	// DefaultMaxPairs bounds the memory of a solve, which grows with the pairs.
	DefaultMaxPairs = 50_000_000
	// MostPairs is the highest pair limit there can be: arcs are numbered in 32 bits.
	MostPairs = 1_000_000_000
)

// The limits of the original contest.
const (
	ContestTowers = 50
	ContestValue  = 1000 // for R, G, P and the size of a coordinate
)

// Validate returns an error that names each constant outside its limits.
func (c Constants) Validate() error {
	return errors.Join(within("R", c.R, MaxR), within("G", c.G, MaxG), within("P", c.P, MaxP))
}

// ValidateCount returns an error unless an instance may have n towers.
func ValidateCount(n int64) error { return within("N, the number of towers,", n, MaxTowers) }

func within(name string, value, most int64) error {
	if value < 1 || value > most {
		return fmt.Errorf("%s is %s, but must be from 1 to %s", name, english.Number(value), english.Number(most))
	}
	return nil
}

// Validate returns an error unless the number of towers, the constants and each
// tower are within the limits. Two towers at one point pass: they are not a
// pair, so they do a solve no harm. Readers of input refuse them.
func (in *Instance) Validate() error {
	if err := errors.Join(ValidateCount(int64(len(in.Towers))), in.Constants.Validate()); err != nil {
		return err
	}
	for i, t := range in.Towers {
		if t.extent() > MaxCoordinate || t.Initial > 3 {
			return fmt.Errorf("tower %d has a position or orientation outside the limits", i+1)
		}
	}
	return nil
}

// extent returns the size of the larger coordinate.
func (t Tower) extent() int64 { return max(int64(t.X), -int64(t.X), int64(t.Y), -int64(t.Y)) }

// Extent returns the size of the largest coordinate.
func (in *Instance) Extent() (extent int64) {
	for _, t := range in.Towers {
		extent = max(extent, t.extent())
	}
	return extent
}

// BeyondContest describes each limit of the original contest that is passed by
// an instance with these constants, this many towers and this Extent.
func (c Constants) BeyondContest(towers int, extent int64) []string {
	var passed []string
	for _, limit := range []struct {
		name        string
		value, most int64
	}{
		{"N", int64(towers), ContestTowers},
		{"the largest |X| or |Y|", extent, ContestValue},
		{"R", c.R, ContestValue},
		{"G", c.G, ContestValue},
		{"P", c.P, ContestValue},
	} {
		if limit.value > limit.most {
			passed = append(passed, fmt.Sprintf("%s is %s (contest: %s)",
				limit.name, english.Number(limit.value), english.Number(limit.most)))
		}
	}
	return passed
}

// A PairLimitError says that an instance has more pairs than Options allow.
type PairLimitError struct{ Limit int64 }

func (e PairLimitError) Error() string {
	return fmt.Sprintf("the towers form more than %s pairs, which is the limit; use a smaller R", english.Number(e.Limit))
}

// ValidateMaxPairs returns an error unless limit can serve as Options.MaxPairs.
// The error calls it by the given name.
func ValidateMaxPairs(name string, limit int64) error { return within(name, limit, MostPairs) }

// Memory returns an upper estimate of the bytes that an instance and its solve
// take. The worst case is one where every tower ties, and both cuts build a
// second graph.
func Memory(towers int, pairs int64) int64 { return 300*int64(towers) + 84*pairs }
