package mistakes

import (
	"slices"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// WithinContest reports whether a valid instance keeps to the contest's limits.
func WithinContest(in *solver.Instance) bool {
	return len(in.Towers) <= solver.ContestTowers && max(in.R, in.G, in.P, in.Extent()) <= most
}

const most = generate.ContestMost

// A Limit is one end of the range that the contest allows a output.
type Limit struct {
	// Name identifies the limit in the API. It never changes.
	Name string
	// Title says it for a person.
	Title string
	// ReachedBy reports whether an instance has that very value.
	ReachedBy func(*solver.Instance) bool
}

// Limits lists both ends of each of the contest's limits.
var Limits = []Limit{
	{"n-min", "N = 1", func(in *solver.Instance) bool { return len(in.Towers) == 1 }},
	{"n-max", "N = 50", func(in *solver.Instance) bool { return len(in.Towers) == solver.ContestTowers }},
	{"x-min", "X = −1,000", someTower(func(t solver.Tower) bool { return t.X == -most })},
	{"x-max", "X = 1,000", someTower(func(t solver.Tower) bool { return t.X == most })},
	{"y-min", "Y = −1,000", someTower(func(t solver.Tower) bool { return t.Y == -most })},
	{"y-max", "Y = 1,000", someTower(func(t solver.Tower) bool { return t.Y == most })},
	{"r-min", "R = 1", func(in *solver.Instance) bool { return in.R == 1 }},
	{"r-max", "R = 1,000", func(in *solver.Instance) bool { return in.R == most }},
	{"g-min", "G = 1", func(in *solver.Instance) bool { return in.G == 1 }},
	{"g-max", "G = 1,000", func(in *solver.Instance) bool { return in.G == most }},
	{"p-min", "P = 1", func(in *solver.Instance) bool { return in.P == 1 }},
	{"p-max", "P = 1,000", func(in *solver.Instance) bool { return in.P == most }},
}

// limitTests together reach every one of Limits.
var limitTests = []NamedTest{
	{"limits-least", test(1, 1, 1, rows{{-most, -most, 90}})},
	{"limits-greatest", test(most, most, most, rows{{most, most, 0}, {400, 200, 180}, {-most, -most, 90}})},
	{"limits-most-towers", dearestCuts},
}

func someTower(is func(solver.Tower) bool) func(*solver.Instance) bool {
	return func(in *solver.Instance) bool { return slices.ContainsFunc(in.Towers, is) }
}

// dearestCuts is a test whose cuts cost as much as the contest allows: all towers
// are pairs, and half of them must make a half turn.
var dearestCuts = func() Test {
	var towers rows
	for i := range int32(solver.ContestTowers) {
		towers = append(towers, [3]int32{i, i, i % 2 * 180})
	}
	return test(100, most, most, towers)
}()
