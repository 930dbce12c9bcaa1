package format

import (
	"io"
	"strconv"
	"strings"

	"energygen/internal/solver"
)

// CurveColumns names the cells that CurveLine gives.
const CurveColumns = "p,g,p_over_g,quarter_turns,interaction,alignment,order"

// WriteCurve writes the curve CSV: a row for each piece, in rising P/G.
func WriteCurve(w io.Writer, pieces []solver.Piece) error {
	return WriteLines(w, CurveColumns+"\n", len(pieces), CurveLine(pieces))
}

// CurveLine makes a piece's row of the curve CSV. The last cell is empty if the piece has no order.
func CurveLine(pieces []solver.Piece) LineMaker {
	return func(line []byte, i int) []byte {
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
	}
}

// AppendSixPlaces appends a number to six decimal places, less any zeros at its end.
func AppendSixPlaces(line []byte, number float64) []byte {
	digits := strings.TrimRight(strconv.FormatFloat(number, 'f', 6, 64), "0")
	return append(line, strings.TrimSuffix(digits, ".")...)
}
