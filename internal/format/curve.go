package format

import (
	"io"
	"strconv"
	"strings"

	"energygen/internal/solver"
)

// WriteCurve writes the curve CSV: a row for each piece, in rising P/G. The
// last cell is empty if the piece has no order.
func WriteCurve(w io.Writer, pieces []solver.Piece) error {
	const head = "p,g,p_over_g,quarter_turns,interaction,alignment,order\n"
	return WriteLines(w, head, len(pieces), func(line []byte, i int) []byte {
		piece := pieces[i]
		line = appendNumbers(line, ',', piece.Start.P, piece.Start.G)
		// With all its digits, so that close pieces and tiny ratios stay apart.
		line = strconv.AppendFloat(append(line, ','), piece.Start.Float(), 'f', -1, 64)
		line = appendNumbers(append(line, ','), ',', piece.QuarterTurns, piece.Interaction)
		line = append(AppendSixPlaces(append(line, ','), piece.Alignment), ',')
		if piece.HasOrder {
			line = AppendSixPlaces(line, piece.Order)
		}
		return line
	})
}

// AppendSixPlaces appends a number to six decimal places, less any zeros at its end.
func AppendSixPlaces(line []byte, number float64) []byte {
	digits := strings.TrimRight(strconv.FormatFloat(number, 'f', 6, 64), "0")
	return append(line, strings.TrimSuffix(digits, ".")...)
}
