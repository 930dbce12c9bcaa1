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

// A head gathers the constants that stand above the towers.
type head struct {
	stated []statement
	placed []string // those that stood in rows of numbers, in their order
}

// hasAll reports whether R, G and P are all among the names.
func hasAll(names []string) bool {
	return slices.Contains(names, "R") && slices.Contains(names, "G") && slices.Contains(names, "P")
}

// isOpen reports whether "N R G P" has begun, and must go on in the next row.
func (h *head) isOpen() bool {
	var names []string
	for _, s := range h.stated {
		names = append(names, s.name)
	}
	return slices.Contains(h.placed, "N") && !hasAll(names)
}

// assignment matches "R = 10" or "Range (m): 10", or R and 10 in two cells.
var assignment = newPattern(`^[\s|]*(?:"?([A-Za-z][A-Za-z ()]*)"?\s*[=:,;|\t]|([NRGPnrgp]) )\s*"?([-+.]?\d[^\s,;|"#]*(?:,\d+)*)["\s,;|]*`)

// assign takes a row of assignments to constants, and reports whether it is one.
func (h *head) assign(r row) (bool, *Error) {
	r.sep = spaces
	rest, found := r.text, 0
	for ; found < len(headNames); found++ {
		match := assignment().FindStringSubmatch(sample(rest))
		if match == nil || constantName(match[1]+match[2]) == "" {
			break
		}
		h.stated = append(h.stated, statement{constantName(match[1] + match[2]), match[3], r})
		rest = rest[len(match[0]):]
	}
	if found > 0 && rest != "" && rest[0] != '#' {
		return false, faultAt(r.line, `%s seems to give a constant, but holds more; write it as "R = 10", or start a comment with #`, r.quoted())
	}
	return found > 0, nil
}

// constantNames reads a remark that is a list of constants, such as "N,R,G,P" or
// "name: G". It returns the constant in each column, or nil for another remark.
// Beside all of R, G and P there may be other columns, which have "".
func constantNames(remark string) (names []string, sep separator) {
	if _, after, _ := strings.Cut(remark, ":"); trimBlanks(after) != "" {
		remark = after
	}
	for _, sep := range separators {
		names = nil
		for _, cell := range withoutPadding(sep.names(remark)) {
			names = append(names, constantName(cell))
		}
		if !slices.Contains(names, "") || sep != spaces && hasAll(names) {
			return names, sep
		}
	}
	return nil, 0
}

// namesColumns reports whether a row is a header for the constants below it.
func namesColumns(r row) bool {
	names, _ := constantNames(r.remark())
	return r.sep != 0 && hasAll(names)
}

// take takes the constants from the first of the rows, which has these remarks
// above it. It returns how many cells they are; any others are towers.
func (h *head) take(above, rows []row) (int, *Error) {
	r := rows[0]
	if hasAll(h.placed) && slices.Contains(h.placed, "N") {
		return 0, nil
	}
	remarks := append(slices.Clone(above), r.beside())
	names, cells, err := h.labelled(remarks, r)
	if err != nil {
		return 0, err
	}
	taken := len(r.cells)
	if names == nil {
		if hasAll(h.placed) || len(r.cells) == 3 && !h.isOpen() {
			return 0, nil
		}
		if names, err = h.byPosition(remarks, rows); err != nil {
			return 0, err
		}
		cells, taken = r.cells, len(names)
	}
	for _, m := range remarks {
		// What stands above the first number is more likely about the whole file.
		if (len(h.placed) > 0 || m.line == r.line) && contradicts(m.remark(), names) {
			return 0, faultAt(m.line, `%s names another constant than %s, which is what %s would be read as; write each as "R = 10"`,
				quote(m.remark()), strings.Join(names, " "), quote(strings.Join(r.cells[:taken], " ")))
		}
	}
	for i, name := range names {
		if name != "" {
			h.stated, h.placed = append(h.stated, statement{name, cells[i], r}), append(h.placed, name)
		}
	}
	return taken, nil
}

// labelled returns the names and cells of a row if a remark names each cell.
func (h *head) labelled(remarks []row, r row) (names, cells []string, err *Error) {
	for _, m := range slices.Backward(remarks) {
		names, sep := constantNames(m.remark())
		if cells = r.cells; slices.Contains(names, "") {
			cells, _ = sep.split(nil, sample(r.text))
			cells = cells[:max(len(withoutPadding(cells)), min(len(cells), len(names)))]
		}
		switch {
		case len(cells) != len(names) && namesColumns(m):
			return nil, nil, faultAt(r.line, "%s has %s, but the names above it are %d", r.quoted(), english.Count(len(cells), "value"), len(names))
		case len(cells) != len(names): // it is about something else
		case m.sep == 0 && len(cells) == 3 && r.sep.isAngle(cells[2]) && !h.isOpen():
			return nil, nil, faultAt(r.line, `%s could be a tower, or the constants that a comment names; write each as "R = 10", or remove the comment`, r.quoted())
		default:
			return names, cells, nil
		}
	}
	return nil, nil, nil
}

// byPosition returns the names that the contest's order gives the first row's cells.
func (h *head) byPosition(remarks, rows []row) ([]string, *Error) {
	r, done := rows[0], len(h.placed)
	if done > len(headNames) || !slices.Equal(h.placed, headNames[:done]) {
		return nil, faultAt(r.line, "%s has no name, and the constants above it are out of their usual order; name each of them", r.quoted())
	}
	if width := len(r.cells); done == 0 && (width == 2 && share(rows[1:], 3) > 0.5 || (width == 2 || width == 4) && share(rows[1:], width) == 1) {
		return nil, faultAt(r.line, `%s is neither "N R G P" nor a tower "X Y O"; a table with other columns needs a header that names x, y and orientation`, r.quoted())
	}
	for _, m := range remarks {
		places, letters := mentions(m.remark())
		// "Range of towers" is prose.
		if isOrder := isList(m.remark()) && (len(places) >= 3 || letters >= 2); (isOrder || letters >= 4 && !hasDigit(m.remark())) && !slices.IsSorted(places) {
			return nil, faultAt(m.line, `%s lists the constants out of their usual order; put them as "N R G P", or their names alone on the line above`, quote(trimBlanks(m.remark())))
		}
	}
	return headNames[done:min(len(headNames), done+len(r.cells))], nil
}

// mentions returns the usual place of each constant that a remark speaks of, in
// the order that it first does, and how often it uses their letters.
func mentions(remark string) (places []int, letters int) {
	for _, word := range words(remark) {
		place := slices.Index(headNames, constantName(word))
		if place >= 0 && len(word) == 1 {
			letters++
		}
		if place >= 0 && !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	return places, letters
}

// contradicts reports whether a remark speaks of constants, by letter or in a
// few words, and of none of these.
func contradicts(remark string, names []string) bool {
	places, letters := mentions(strings.ReplaceAll(remark, "towers", ""))
	return places != nil && (letters > 0 || len(words(remark)) <= 3) &&
		!slices.ContainsFunc(places, func(place int) bool { return slices.Contains(names, headNames[place]) })
}
