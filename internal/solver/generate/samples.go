package generate

import "energygen/internal/solver"

// Samples returns the three examples of the contest's statement.
func Samples() []*solver.Instance {
	return []*solver.Instance{
		Literal(10, 10, 15, Rows{{0, 0, 0}, {2, 2, 180}, {100, 100, 180}}),
		Literal(10, 1, 1000, Rows{{0, 0, 0}, {2, 2, 0}, {-4, 4, 180}}),
		Literal(10, 1000, 1, Rows{{0, 0, 0}, {0, 2, 90}, {2, 0, 180}, {2, 2, 270}}),
	}
}

// Rows are towers as the contest writes them: x, y and degrees.
type Rows [][3]int32

// Literal returns an instance that is spelled out in code.
func Literal(r, g, p int64, rows Rows) *solver.Instance {
	in := &solver.Instance{Constants: solver.Constants{R: r, G: g, P: p}}
	for _, row := range rows {
		in.Towers = append(in.Towers, solver.Tower{X: row[0], Y: row[1], Initial: solver.Orientation(row[2] / 90)})
	}
	return in
}
