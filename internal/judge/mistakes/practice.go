package mistakes

import (
	"cmp"
	"slices"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

const practiceSize = 100

// Practice returns a test set that catches every known mistake and reaches every
// limit. It is the same on every call, with the fewest towers first, so that the
// first test that a program fails is the easiest to follow.
func Practice() []Test {
	tests := Tests()
	rng := generate.New(1)
	for _, in := range generate.Extremes(rng) {
		tests = append(tests, newTest(in))
	}
	// The rest are for mistakes that nobody has listed.
	sizes := []int{3, 4, 5, 6, 8, 12, 20, 35, solver.ContestTowers, solver.ContestTowers}
	for i := len(tests); i < practiceSize; i++ {
		tests = append(tests, newTest(generate.Aimed(rng, sizes[i%len(sizes)])))
	}
	slices.SortStableFunc(tests, func(a, b Test) int {
		return cmp.Or(cmp.Compare(len(a.Instance.Towers), len(b.Instance.Towers)), cmp.Compare(a.Instance.Extent(), b.Instance.Extent()))
	})
	return tests
}
