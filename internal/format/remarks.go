package format

import (
	"slices"
	"strings"
	"unicode"
)

// A remark is a title or a comment. It is passed over only if it could not be
// data, and does not say that the numbers stand in another order.

// remark returns what a title or a comment says.
func (r row) remark() string {
	if r.sep == 0 {
		return r.comment
	}
	return sample(r.text)
}

// beside returns the comment at the end of a row, as a row of its own.
func (r row) beside() row { return row{line: r.line, comment: r.comment} }

func words(remark string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(remark, "e.g.", ""), func(r rune) bool { return !unicode.IsLetter(r) })
}

// isList reports whether a remark could be a list of names.
func isList(remark string) bool { return len(words(remark)) <= 7 && !hasDigit(remark) }

// isTitle reports whether the first of the rows is a title. Among the
// constants, a word is more likely a mistyped one.
func (h *head) isTitle(above, rows []row) bool {
	r := rows[0]
	names, _ := constantNames(r.remark())
	isHeader := func(below row) bool { return findHeader(below.text).named == 3 }
	switch {
	case len(above) > 0 && namesColumns(above[len(above)-1]), r.towerLines() > 0:
		return false
	case names != nil, inputLabel().MatchString(r.remark()):
		return true
	case !couldBeData(r) && (len(h.placed) == 0 || strings.HasSuffix(trimBlanks(r.text), ":")):
		return true
	}
	// Above a header it cannot be a tower, but a lone number is N.
	return (r.numbers != 1 || len(r.cells) != 1) && slices.ContainsFunc(ahead(rows[1:]), isHeader)
}

var year = newPattern(`^[12]\d\d\d$`)

// couldBeData tells a row of numbers, mistyped or not, from a title.
func couldBeData(r row) bool {
	if !slices.ContainsFunc(r.cells, isWord) {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return hasDigit(cell) || isMissing(cell) })
	}
	last := r.cells[len(r.cells)-1]
	if r.numbers == 1 { // "zero zero 90" is a tower, and "Tower survey 1980" is not
		return len(r.cells) == 3 && (r.sep != spaces && r.sep != bar || r.sep.isNumber(r.cells[0]) || r.sep.isAngle(last) && !year().MatchString(last))
	}
	// Several words may stand for one value: "5 7 not known".
	values := slices.CompactFunc(slices.Clone(r.cells), func(a, b string) bool { return !r.sep.isNumber(a) && !r.sep.isNumber(b) })
	return len(values) == 3 && (len(r.cells) == 3 || r.sep.isNumber(r.cells[0]) || r.sep.isAngle(last))
}

// isWord reports whether a cell has more letters than a slip of the hand makes.
func isWord(cell string) bool {
	letters := 0
	for _, r := range cell {
		if unicode.IsLetter(r) || r > unicode.MaxASCII {
			letters++
		}
	}
	return (letters >= 3 || letters == 2 && !hasDigit(cell)) && !isMissing(cell)
}

// isMissing recognises what programs write for a number that they lack.
func isMissing(cell string) bool {
	words := []string{"nan", "na", "n/a", "inf", "infinity", "null", "none"}
	return isSheetError(cell) || slices.Contains(words, strings.ToLower(strings.TrimLeft(cell, "+-")))
}

// checkColumns refuses a remark that gives towers without a header other columns
// than x, y and orientation, or calls a whole row one of them. Where towers come
// without constants, a title may also be a header in words that are not known.
func checkColumns(remarks []row, first row, isBare bool) *Error {
	for _, m := range append(remarks, first.beside()) {
		text := m.remark()
		name := parseLabel(text[strings.IndexByte(text, ':')+1:]).name
		if m.sep == 0 && (name == "o" || slices.Contains(partNames[:], name)) && (name != "x" || m.line != first.line || len(first.cells) > 1) {
			return faultAt(m.line, transposed)
		}
		named := findHeader(m.text).named
		isHeader := isBare && m.sep != 0 && (named >= 2 || len(m.cells) == 3 && (named > 0 || m.sep == first.sep && m.sep != spaces))
		if isHeader || isList(text) && reordersColumns(words(text)) {
			return faultAt(m.line, "%s looks like a header, but does not say which column is which; make it just the names x, y and orientation, in the columns' order", quote(trimBlanks(text)))
		}
	}
	return nil
}

func reordersColumns(words []string) bool {
	labels := parseLabels(words)
	xs, ys, os := columnsFor(partX, labels), columnsFor(partY, labels), columnsFor(partOrientation, labels)
	if len(xs) != 1 || len(ys) != 1 {
		return false
	}
	x, y, o := xs[0], ys[0], append(os, len(words))[0]
	return y == x-1 || y == x+1 && (o < x || len(words) == 3 && x > 0) || x < o && o < y
}
