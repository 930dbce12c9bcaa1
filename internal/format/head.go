package format

import (
	"slices"
	"strings"

	"energygen/internal/english"
)

// A statement is a cell that gives N, R, G or P.
type statement struct {
	name, cell string
	in         row
}

// A head gathers what stands above the towers.
type head struct {
	stated  []statement
	named   []string // the constants that have been stated
	placed  []string // those of them that stood in rows of numbers, in their order
	remarks []token  // the titles and comments
	labels  []token  // those of them since the last row of numbers, which may label the next
}

func (h *head) state(name, cell string, in row) {
	h.stated, h.named = append(h.stated, statement{name, cell, in}), append(h.named, name)
}

// hasAll reports whether R, G and P are all among the names.
func hasAll(names []string) bool {
	return slices.Contains(names, "R") && slices.Contains(names, "G") && slices.Contains(names, "P")
}

// isOpen reports whether "N R G P" has begun, and must go on in the next row.
func (h *head) isOpen() bool { return slices.Contains(h.placed, "N") && !hasAll(h.named) }

// isRemark reports whether a row is a title or a comment, and so holds no values.
func (h *head) isRemark(r token, below []token) bool {
	isLabelled := len(h.labels) > 0 && h.labels[len(h.labels)-1].headsConstants()
	switch {
	case r.kind == commentRow:
		return true
	case r.kind == towerRow, isLabelled:
		return false
	case r.kind == captionRow, r.kind == proseRow && len(h.placed) == 0: // among the constants, a word is a mistyped one
		return true
	}
	// Above a header it cannot be a tower, but a lone number is N.
	isLoneNumber := r.numbers == 1 && len(r.cells) == 1
	return !isLoneNumber && slices.ContainsFunc(below, func(t token) bool { return t.header().named == 3 })
}

// assign takes a row of assignments to constants.
func (h *head) assign(r row) *Error {
	r.sep = spaces
	rest := r.text
	for range headNames {
		if name, cell, after := cutAssignment(rest); name != "" {
			h.state(name, cell, r)
			rest = after
		}
	}
	if rest != "" && rest[0] != '#' {
		return faultAt(r.line, `%s seems to give a constant, but holds more; write it as "R = 10", or start a comment with #`, r.quoted())
	}
	return nil
}

// take takes the constants from a row of numbers. It returns how many cells they
// are; any others are towers.
func (h *head) take(r token, below []token) (taken int, err *Error) {
	if hasAll(h.placed) && slices.Contains(h.placed, "N") {
		return 0, nil
	}
	labels := append(h.labels, r.beside()) //nolint:gocritic // h.labels ends here
	h.labels = nil
	names, cells, err := h.byLabel(labels, r)
	isTower := hasAll(h.placed) || len(r.cells) == 3 && !h.isOpen()
	if taken = len(r.cells); names == nil && err == nil && !isTower {
		names, err = h.byPosition(labels, r, below)
		cells, taken = r.cells, len(names)
	}
	if names == nil {
		return 0, err
	}
	for _, m := range labels {
		// What stands above the first number is more likely about the whole file.
		if (len(h.placed) > 0 || m.line == r.line) && contradicts(m.remark, names) {
			return 0, faultAt(m.line, `%s names another constant than %s, which is what %s would be read as; write each as "R = 10"`,
				quote(m.remark), strings.Join(names, " "), quote(strings.Join(r.cells[:taken], " ")))
		}
	}
	for i, name := range names {
		if name != "" {
			h.state(name, cells[i], r.row)
			h.placed = append(h.placed, name)
		}
	}
	return taken, nil
}

// byLabel returns the names and cells of a row, if a label names each cell.
func (h *head) byLabel(labels []token, r token) (names, cells []string, err *Error) {
	for _, m := range slices.Backward(labels) {
		if names, cells = m.constants, r.cells; slices.Contains(names, "") { // then empty cells count
			cells, _ = m.constantsSep.split(nil, sample(r.text))
			cells = cells[:max(len(withoutPadding(cells)), min(len(cells), len(names)))]
		}
		couldBeTower := len(cells) == 3 && r.sep.isAngle(cells[2]) && !h.isOpen()
		switch {
		case len(cells) != len(names) && m.headsConstants():
			return nil, nil, faultAt(r.line, "%s has %s, but the names above it are %d", r.quoted(), english.Count(len(cells), "value"), len(names))
		case len(cells) != len(names): // it is about something else
		case m.kind == commentRow && couldBeTower:
			return nil, nil, faultAt(r.line, `%s could be a tower, or the constants that a comment names; write each as "R = 10", or remove the comment`, r.quoted())
		default:
			return names, cells, nil
		}
	}
	return nil, nil, nil
}

// byPosition returns the names that the contest's order gives a row's cells.
func (h *head) byPosition(labels []token, r token, below []token) ([]string, *Error) {
	done, width := len(h.placed), len(r.cells)
	if done > len(headNames) || !slices.Equal(h.placed, headNames[:done]) {
		return nil, faultAt(r.line, "%s has no name, and the constants above it are out of their usual order; name each of them", r.quoted())
	}
	isShortTower := width == 2 && share(below, 3) > 0.5
	startsOtherTable := (width == 2 || width == 4) && share(below, width) == 1
	if done == 0 && (isShortTower || startsOtherTable) {
		return nil, faultAt(r.line, `%s is neither "N R G P" nor a tower "X Y O"; a table with other columns needs a header that names x, y and orientation`, r.quoted())
	}
	for _, m := range labels {
		if reordersConstants(m.remark) {
			return nil, faultAt(m.line, `%s lists the constants out of their usual order; put them as "N R G P", or their names alone on the line above`, quote(trimBlanks(m.remark)))
		}
	}
	return headNames[done:min(len(headNames), done+width)], nil
}
