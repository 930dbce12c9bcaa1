package format

import (
	"slices"

	"energygen/internal/english"
)

// A layout says where everything in a file is. It is decided from the top of
// the file, and reading by it decides nothing more.
type layout struct {
	constants []statement
	first     int         // how many rows stand above the towers
	skip      int         // how many cells of the next row are constants
	seps      []separator // those that the towers' rows may use
	flow      flow
	table     *table // the columns, if a header names them
}

// A flow says how towers lie in their rows.
type flow int

const (
	oneToARow     flow = iota
	severalToARow      // but none runs on into the next
	running            // line breaks mean nothing
)

const (
	maxPreamble = 1000 // the most rows above the towers
	lookahead   = 32   // how many rows show what the rest are like
)

// topRows returns the rows that decide the layout.
func topRows(text string) (top []row) {
	s := scanner{rest: text}
	for r, ok := s.next(); ok && len(top) <= maxPreamble+lookahead; r, ok = s.next() {
		top = append(top, r.split(separators))
	}
	return top
}

// ahead returns the first few rows that are not comments.
func ahead(rows []row) (found []row) {
	for _, r := range rows {
		if r.sep != 0 && len(found) < lookahead {
			found = append(found, r)
		}
	}
	return found
}

// share returns what part of the rows ahead have numbers, and this many cells.
func share(rows []row, width int) float64 {
	rows, count := ahead(rows), 0
	for _, r := range rows {
		if len(r.cells) == width && r.numbers > 0 {
			count++
		}
	}
	return float64(count) / float64(max(len(rows), 1))
}

// decide finds the layout. Each row above the towers is a header, gives
// constants, or is a remark: a comment, or a title that could not be data.
func decide(top []row) (layout, *Error) {
	var h head
	var remarks []row
	labels := 0 // the remarks from here on may label the next constants
	for i, r := range top {
		if i == maxPreamble {
			return layout{}, refuse(Prose, "the first "+english.Count(maxPreamble, "line")+" are titles or comments, which is the limit")
		}
		if len(r.text) > sampleBytes && r.sep != 0 && r.numbers == len(r.cells) && r.numbers <= len(headNames) {
			return layout{}, faultAt(r.line, "the row has thousands of empty cells; remove them")
		}
		if t, ok := headerAt(top[i:]); ok {
			units, err := t.complete(top[i:])
			return layout{constants: h.stated, first: i + 1 + units, table: t}, err
		}
		if assigned, err := h.assign(r); err != nil {
			return layout{}, err
		} else if assigned {
			continue
		}
		if r.sep == 0 || h.isTitle(remarks[labels:], top[i:]) {
			remarks = append(remarks, r)
			continue
		}

		if err := checkTransposed(top[i:]); err != nil {
			return layout{}, err
		}
		taken, err := h.take(remarks[labels:], top[i:])
		if err != nil {
			return layout{}, err
		}
		if labels = len(remarks); taken < len(r.cells) {
			l := layout{constants: h.stated, first: i, skip: taken}
			l.flow, l.seps = towerFlow(top[i:], taken, len(h.placed) > 0)
			return l, checkColumns(remarks, r, len(h.placed) == 0)
		}
	}
	if len(h.stated) == 0 {
		return layout{}, refuse(Prose, "the input has no numbers to read")
	}
	if first := h.stated[0]; h.isOpen() {
		return layout{}, faultAt(first.in.line, `the input starts with %s, but needs the four numbers "N R G P" and then the towers`, first.in.quoted())
	}
	return layout{constants: h.stated, first: len(top)}, nil
}

// towerFlow decides how towers without a header lie in rows, the first of which
// starts with skip constants. Only the contest's format is free in its lines.
func towerFlow(rows []row, skip int, isContest bool) (flow, []separator) {
	f := severalToARow
	switch threes := share(rows[1:], 3) > 0.5; {
	case !isContest || threes:
		f = oneToARow
	case skip > 0 || share(rows, 1) == 1:
		return running, separators
	}
	// All towers keep to the first one's separator. Spaces and tabs count as one.
	switch {
	case skip > 0:
		return f, separators
	case rows[0].sep == tab:
		return f, []separator{tab, spaces}
	}
	return f, []separator{rows[0].sep}
}

// checkTransposed refuses three long rows that could be all the x, all the y and
// all the orientations.
func checkTransposed(rows []row) *Error {
	if rows = ahead(rows); len(rows) != 3 {
		return nil
	}
	last := rows[2].whole(nil)
	width := len(last.cells)
	if width <= 3 || len(rows[0].whole(nil).cells) != width || len(rows[1].whole(nil).cells) != width ||
		slices.ContainsFunc(last.cells[1:], func(cell string) bool { return !last.sep.isAngle(cell) }) {
		return nil
	}
	return faultAt(rows[0].line, transposed)
}

const transposed = "the table seems to have a row each for x, y and orientation; transpose it, so that each is a column and each tower a row"
