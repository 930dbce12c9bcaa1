package web

import (
	"io"
	"math"
	"strconv"

	"energygen/internal/format"
	"energygen/internal/solver/average"
)

// writeAverage writes the average CSV: a row for each line and each
// point of the grid. A cell is empty if its value is not known.
func writeAverage(w io.Writer, table average.Table) error {
	const head = "towers,p_over_g,samples,order,order_error,quarter_turns_per_tower,quarter_turns_per_tower_error,r\n"
	return format.WriteLines(w, head, len(table.Lines)*table.Points, func(row []byte, i int) []byte {
		line, point := table.Lines[i/table.Points], i%table.Points
		row = strconv.AppendInt(row, int64(line.Towers), 10)
		row = strconv.AppendFloat(append(row, ','), table.Ratio(point), 'f', -1, 64)
		row = strconv.AppendInt(append(row, ','), int64(line.Samples), 10)
		row = appendEstimate(appendEstimate(row, line.Order, point), line.Turns, point)
		return strconv.AppendInt(append(row, ','), line.R, 10)
	})
}

// appendEstimate appends two cells: a mean and its error.
func appendEstimate(row []byte, estimates []average.Estimate, point int) []byte {
	if estimates == nil {
		return append(row, ",,"...)
	}
	e := estimates[point]
	row = append(format.AppendSixPlaces(append(row, ','), e.Mean), ',')
	if math.IsNaN(e.Error) {
		return row
	}
	return format.AppendSixPlaces(row, e.Error)
}
