package format

import (
	"fmt"
	"slices"

	"energygen/internal/english"
)

// headNames are the values that the contest format starts with.
var headNames = []string{"N", "R", "G", "P"}

const threeValues = "a tower has 3: x, y and orientation"

// row splits the current line when no header has fixed the separator.
func (r *reader) row() (separator, []string) {
	sep := r.candidates[0]
	if len(r.candidates) > 1 {
		sep, _ = detect(r.line, r.candidates)
	}
	r.buffer = r.cells(r.buffer, sep)
	return sep, sep.filled(r.buffer)
}

// towerRow is row for the towers, which must all keep to the first one's
// separator. Spaces and tabs count as one.
func (r *reader) towerRow() (separator, []string) {
	sep, cells := r.row()
	switch {
	case len(r.candidates) <= 2 || len(cells) < 3:
	case sep == tab:
		r.candidates = []separator{tab, spaces}
	default:
		r.candidates = []separator{sep}
	}
	return sep, cells
}

// readHead reads N, R, G and P from the current line on. If they end where a
// line does, it returns true. If not, it reads the towers as well.
func (r *reader) readHead() (endsLine bool) {
	first, firstText := r.number, r.line
	r.hasHead = true
	for names := headNames; ; {
		sep, cells := r.row()
		if r.number == first && r.isOtherTable(len(cells)) {
			r.stop(fmt.Sprintf(`%s is neither "N R G P" nor a tower "X Y O"; a table with other columns needs a header that names x, y and orientation`, quote(trimBlanks(r.line))))
			return false
		}
		taken := min(len(names), len(cells))
		for i, cell := range cells[:taken] {
			r.setConstant(names[i], cell, sep)
		}
		names = names[taken:]
		switch {
		case r.stopped:
			return false
		case len(cells) > taken:
			r.readRunningText(sep, cells[taken:])
			return false
		case len(names) == 0:
			r.headIsSplit = r.number > first
			return true
		case !r.nextRow():
			r.number = first
			r.stop(fmt.Sprintf(`the input starts with %s, but needs the four numbers "N R G P" and then the towers`, quote(trimBlanks(firstText))))
			return false
		}
	}
}

// isOtherTable reports whether a first row of this width is better explained
// as the start of a table with a value missing, or with other columns.
func (r *reader) isOtherTable(width int) bool {
	return width == 2 && r.rowsAhead(3) > 0.5 || (width == 2 || width == 4) && r.rowsAhead(width) == 1
}

// rowsAhead returns the share of the next few rows that have this many values.
func (r *reader) rowsAhead(width int) float64 {
	const most = 32
	ahead, rows, matching := r.scanner, 0, 0
	for ; rows < most && ahead.nextRow(); rows++ {
		if _, cells := detect(ahead.line, r.candidates); len(cells) == width {
			matching++
		}
	}
	return float64(matching) / float64(max(rows, 1))
}

// readRows reads towers from the current row on. Unless oneEach, it also allows
// a file in which most rows hold several whole towers, or each row one value.
// A tower never slides from one row into the next.
func (r *reader) readRows(oneEach bool) {
	_, first := detect(r.line, r.candidates)
	if !oneEach && len(first) == 1 && r.rowsAhead(1) == 1 {
		r.readRunningText(r.row())
		return
	}
	oneEach = oneEach || r.rowsAhead(3) > 0.5
	for more := true; more && r.going(); more = r.nextRow() {
		sep, cells := r.towerRow()
		if len(cells) != 3 && (oneEach || len(cells)%3 != 0) {
			r.badRow(len(cells), threeValues)
			continue
		}
		r.addTowers(sep, cells)
	}
}

// addTowers takes whole towers from cells, and returns the cells left over.
func (r *reader) addTowers(sep separator, cells []string) []string {
	for ; len(cells) >= 3 && r.going(); cells = cells[3:] {
		r.addTower([3]string(cells), sep)
	}
	return cells
}

// readRunningText reads towers whose line breaks, if any, mean nothing,
// starting with the given cells of the current line.
func (r *reader) readRunningText(sep separator, cells []string) {
	if r.rowsAhead(3) > 0.5 { // the breaks do mean something, after this line
		if left := r.addTowers(sep, cells); len(left) > 0 && r.going() {
			r.stop(fmt.Sprintf(`%s has %s too many; the first line should be "N R G P"`, quote(trimBlanks(r.line)), english.Count(len(left), "value")))
		} else if r.nextRow() {
			r.readRows(true)
		}
		return
	}
	left, last := slices.Clone(r.addTowers(sep, cells)), r.scanner
	for r.going() && r.nextRow() {
		sep, cells = r.row()
		left, last = slices.Clone(r.addTowers(sep, append(left, cells...))), r.scanner
	}
	if r.scanner = last; len(left) > 0 && r.going() && r.countRow() {
		r.fault(fmt.Sprintf("the last tower has %s, but %s", english.Count(len(left), "value"), threeValues))
	}
}
