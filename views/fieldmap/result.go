// Package fieldmap draws a solved field: its map, the table of its towers, and why one turned.
package fieldmap

import (
	"fmt"
	"strings"

	"energygen/internal/solver"
	"energygen/views/plot"
)

// Result is what a page shows of a solution.
type Result struct {
	Unpaired *solver.Unpaired // set if there are several towers and no pairs
	Map      Map
	Curve    *plot.Curve // nil for a large job that did not ask for it
	Why      *Why        // set if a tower is chosen
	Table    Table
}

// A Table is one page of the list of towers.
type Table struct {
	Rows        []Row
	Page, Pages int
}

// A Row is one tower of a Table.
type Row struct {
	Index int
	solver.Tower
	solver.Choice
	Passive, Interaction int64
}

// Degrees writes an orientation.
func Degrees(o solver.Orientation) string { return [4]string{"0°", "90°", "180°", "270°"}[o] }

// degreeList writes numbers of degrees with commas between them.
func degreeList(list []int64) string {
	words := make([]string, len(list))
	for i, d := range list {
		words[i] = fmt.Sprintf("%d°", d)
	}
	return strings.Join(words, ", ")
}

// turn describes the way from one orientation to another.
func turn(from, to solver.Orientation) string {
	return map[int]string{0: "none", 90: "90° clockwise", 180: "half turn", -90: "90° anticlockwise"}[from.Rotation(to)]
}
