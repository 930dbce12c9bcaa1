package format

import (
	"fmt"
	"slices"
	"strings"
)

// readTable reads the rows below the header on the current line.
func (r *reader) readTable(h header) {
	if h.fault != "" {
		r.stop(h.fault)
		return
	}
	unnamed := -1 // the numbers that each row has after the last named column
	for r.going() && r.next() {
		if _, isComment := r.comment(); isComment {
			r.checkComment(h)
			continue
		}
		r.buffer = r.cells(r.buffer, h.sep)
		cells := r.buffer
		if r.length > len(r.line) {
			r.checkLongCell(h)
		}
		numbers := h.sep.countNumbers(cells[min(len(cells), h.filled):])
		if unnamed < 0 && h.fits(cells) {
			unnamed = numbers
		}
		switch {
		case !h.fits(cells):
			r.badRow(len(cells), h.describe(len(cells)))
		case numbers != unnamed:
			r.fault(quote(trimBlanks(r.line)) + " differs from the first row in the columns that have no name; name them, or mend the row")
		case h.width > 3 && slices.ContainsFunc(cells, labelsTotals):
			r.fault(quote(trimBlanks(r.line)) + totalsAdvice + ", or rename it if it is a tower")
		case r.rows > 0 || !r.readUnits(h.pick(cells)):
			r.addTower(h.pick(cells), h.sep)
		}
	}
}

// describe ends the message for a row that does not fit.
func (h header) describe(cells int) string {
	if h.filled == 3 && cells == 4 {
		return "the header names 3; if one column is an index, name that too"
	}
	return fmt.Sprintf("the header names %d", h.filled)
}

// fits reports whether a row has a cell under each name, and none beyond the
// header. That holds for unused columns too: with a cell too few or too many,
// there is no telling which ones have slid.
func (h header) fits(cells []string) bool {
	if len(cells) <= h.width {
		return len(cells) >= h.filled
	}
	// Empty cells past the header are harmless, unless the last column may be empty too.
	isEmpty := strings.Join(cells[h.filled:], "") == ""
	return isEmpty && slices.Contains(h.columns[:], h.filled-1)
}

// pick returns a row's x, y and orientation.
func (h header) pick(cells []string) [3]string {
	return [3]string{cells[h.columns[fieldX]], cells[h.columns[fieldY]], cells[h.columns[fieldOrientation]]}
}

// isTower reports whether a line of text would read as a tower.
func (h header) isTower(line string) bool {
	cells, _ := h.sep.split(nil, sample(line))
	if len(cells) <= slices.Max(h.columns[:]) {
		return false
	}
	picked := h.pick(cells)
	return h.sep.countNumbers(picked[:]) == 3
}

// readUnits reports whether the cells are a row of units, such as "m,m,deg".
func (r *reader) readUnits(cells [3]string) bool {
	var labels [3]label
	for i, cell := range cells {
		labels[i] = parseLabel("(" + cell)
		if labels[i].unit == "" && strings.Trim(cell, "-[]()") != "" || strings.ContainsAny(cell, "0123456789") {
			return false
		}
	}
	if fault := unitFault(labels); fault != "" {
		r.stop(fault)
	}
	return cells != [3]string{}
}

// checkComment refuses a line like "#3,0,0,90" under "id,x,y,o", which is
// either a tower with a name or one that has been commented out.
func (r *reader) checkComment(h header) {
	line := trimBlanks(r.line)
	if !slices.Contains(h.columns[:], 0) && !strings.HasPrefix(line, "# ") && h.isTower(line[1:]) {
		r.fault(quote(line) + ` could be a comment or a tower; put its first cell in quotes, or start a comment with "# "`)
	}
}

// checkLongCell refuses a quoted cell that runs over lines which look like
// towers: it is more likely two stray quotes than a note of several lines.
func (r *reader) checkLongCell(h header) {
	inside := r.rest[len(r.line)+1 : r.length]
	if !strings.Contains(inside, "\n") && !h.isTower(strings.ReplaceAll(r.line, `"`, "")) {
		return
	}
	for line := range strings.SplitSeq(inside, "\n") {
		if h.isTower(strings.ReplaceAll(line, `"`, "")) {
			r.fault("a quote opens here and takes in the tower " + quote(line) + " below; close or remove it")
			return
		}
	}
}
