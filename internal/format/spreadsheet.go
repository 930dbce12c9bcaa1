package format

import "strings"

// TextCell returns text for a CSV cell, such that a spreadsheet does not run it as
// a formula: it puts an apostrophe before what would start one. A spreadsheet may
// look past blanks, and one that splits at semicolons sees a cell start after each.
func TextCell(text string) string {
	cells := strings.Split(text, ";")
	for i, cell := range cells {
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
			cells[i] = "'" + cell
		}
	}
	return strings.Join(cells, ";")
}
