package solver

import "testing"

func TestSimplestBetween(t *testing.T) {
	t.Parallel()
	for _, c := range [][3]Ratio{
		{{0, 1}, {1, 0}, {1, 1}},
		{{0, 1}, {1, 3}, {1, 4}},
		{{2, 1}, {3, 1}, {5, 2}},
		{{2, 1}, {1, 0}, {3, 1}},
		{{56, 33}, {104, 61}, {17, 10}},
	} {
		if got := simplestBetween(c[0], c[1]); got != c[2] {
			t.Errorf("between %v and %v: got %v, want %v", c[0], c[1], got, c[2])
		}
	}
}
