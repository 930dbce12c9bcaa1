package format

import (
	"slices"

	"energygen/internal/english"
)

// A layout says where everything in a file is. It is decided from the top of
// the file, and reading by it decides nothing more.
type layout struct {
	constants []statement
	first     int    // how many rows stand above the towers
	table     *table // the columns, if a header names them

	// Without a header:
	skip    int         // how many cells of the first row of towers are constants
	seps    []separator // those that the towers' rows may use
	several bool        // a row may hold several towers
	running bool        // and a tower may run on into the next row
}

// decide finds the layout. Each row above the towers is a header, gives
// constants, or is a remark: a comment, or a title that could not be data.
func decide(top []token) (layout, *Error) {
	var h head
	for i, r := range top {
		below := ahead(top[i+1:])
		isMostlyEmpty := len(r.text) > sampleBytes && r.numbers == len(r.cells) && r.numbers <= len(headNames)
		switch {
		case i == maxPreamble:
			return layout{}, refuse(Prose, "the first "+english.Count(maxPreamble, "line")+" are titles or comments, which is the limit; it should be "+shapes)
		case isMostlyEmpty && r.kind != commentRow:
			return layout{}, faultAt(r.line, "the row has thousands of empty cells; remove them")
		case r.startsTable(below):
			units, err := r.header().complete(r, top[i+1:])
			return layout{constants: h.stated, first: i + 1 + units, table: r.header()}, err
		case r.kind == assignmentRow:
			if err := h.assign(r.row); err != nil {
				return layout{}, err
			}
		case h.isRemark(r, below):
			h.remarks, h.labels = append(h.remarks, r), append(h.labels, r)
		case isTransposed(r, below):
			return layout{}, faultAt(r.line, transposed)
		default:
			if taken, err := h.take(r, below); err != nil {
				return layout{}, err
			} else if taken < len(r.cells) {
				return h.plainLayout(top, i, taken), checkColumns(h.remarks, r, len(h.placed) == 0)
			}
		}
	}
	if len(h.stated) == 0 {
		return layout{}, refuse(Prose, "the input has no numbers to read; it should be "+shapes)
	}
	if first := h.stated[0]; h.isOpen() {
		return layout{}, faultAt(first.in.line, `the input starts with %s, but needs the four numbers "N R G P" and then the towers`, first.in.quoted())
	}
	return layout{constants: h.stated, first: len(top)}, nil
}

// plainLayout lays out towers without a header, which start in top[first] after
// skip constants. Only the contest's format is free in its lines.
func (h *head) plainLayout(top []token, first, skip int) layout {
	l := layout{constants: h.stated, first: first, skip: skip}
	l.several = len(h.placed) > 0 && share(ahead(top[first+1:]), 3) <= 0.5
	l.running = l.several && (skip > 0 || share(ahead(top[first:]), 1) == 1)
	switch sep := top[first].sep; { // towers keep to the first one's separator
	case l.running || skip > 0:
		l.seps = separators
	case sep == tab:
		l.seps = []separator{tab, spaces}
	default:
		l.seps = []separator{sep}
	}
	return l
}

// ahead returns the first few rows that are not comments.
func ahead(rows []token) (found []token) {
	for _, r := range rows {
		if r.kind != commentRow && len(found) < lookahead {
			found = append(found, r)
		}
	}
	return found
}

// share returns what part of the rows have numbers, and this many cells.
func share(rows []token, width int) float64 {
	count := 0
	for _, r := range rows {
		if len(r.cells) == width && r.numbers > 0 {
			count++
		}
	}
	return float64(count) / float64(max(len(rows), 1))
}

// isTransposed recognises three long rows that could be all the x, all the y and
// all the orientations.
func isTransposed(r token, below []token) bool {
	if len(below) != 2 {
		return false
	}
	xs, ys, os := r.whole(nil).cells, below[0].whole(nil).cells, below[1].whole(nil).cells
	areLongAndEven := len(os) > 3 && len(xs) == len(os) && len(ys) == len(os)
	return areLongAndEven && !slices.ContainsFunc(os[1:], func(cell string) bool { return !below[1].sep.isAngle(cell) })
}

const transposed = "the table seems to have a row each for x, y and orientation; transpose it, so that each is a column and each tower a row"
