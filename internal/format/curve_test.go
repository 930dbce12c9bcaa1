package format_test

import (
	"strings"
	"testing"

	"energygen/internal/format"
	"energygen/internal/solver"
)

func TestAPieceWithoutOrderHasAnEmptyCell(t *testing.T) {
	t.Parallel()
	var csv strings.Builder
	err := format.WriteCurve(&csv, []solver.Piece{
		{Start: solver.Ratio{P: 0, G: 1}, Alignment: 1},
		{Start: solver.Ratio{P: 1, G: 2}, Alignment: 0.5, HasOrder: true},
	})
	const want = "p,g,p_over_g,quarter_turns,interaction,alignment,order\n0,1,0,0,0,1,\n1,2,0.5,0,0,0.5,0\n"
	if err != nil || csv.String() != want {
		t.Errorf("got %q, %v, want %q", csv.String(), err, want)
	}
}
