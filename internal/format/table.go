package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A table says where the columns under a header are.
type table struct {
	sep     separator
	names   []string
	columns [3]int // by part
	named   int    // how many of the parts the header has
	fault   string // why the header cannot be used, if it cannot
	filled  int    // the width up to the last column that has a name
	unnamed int    // how many numbers each row has after that

	// R and pandas leave out of the header a first column that counts the rows.
	counted   bool
	countFrom int
}

// asHeader tries the row as a header with each separator, and returns the reading
// that names the most parts. A comment may be one too, as numpy writes it.
func (r row) asHeader() *table {
	best := new(table)
	for _, sep := range separators {
		if t := newTable(sep, sep.names(r.text[:min(len(r.text), 4*sampleBytes)])); t.named > best.named {
			best = t
		}
	}
	if r.isComment() && best.named < 3 {
		return row{text: r.comment}.asHeader()
	}
	return best
}

var anticlockwise = newPattern(`(?i)(anti|counter)[- ]?clockwise|\bccw\b`)

func newTable(sep separator, names []string) *table {
	t := &table{sep: sep, names: names, filled: len(withoutPadding(names))}
	for part, columns := range findColumns(names) {
		name := partNames[part]
		if len(columns) == 0 {
			t.fault = "the header has no column named " + name + "; it needs x, y and orientation"
			continue
		}
		t.columns[part] = columns[0]
		if t.named++; len(columns) > 1 {
			t.fault = fmt.Sprintf("both %s and %s could be the %s column; rename or remove one", quote(names[columns[0]]), quote(names[columns[1]]), name)
		}
	}
	if t.fault == "" && anticlockwise().MatchString(names[t.columns[partOrientation]]) {
		t.fault = "the orientations are anticlockwise; give them clockwise"
	}
	return t
}

// startsTable reports whether a row names the columns of those below. It also
// learns from them the table's separator, and whether a column counts the rows.
func (r token) startsTable(below []token) bool {
	t := r.header()
	if t.named < 2 || len(below) == 0 {
		return t.named >= 2 && r.kind != commentRow
	}
	next := below[0]
	if next.header().named >= t.named || t.named < 3 && next.numbers == 0 {
		return false // a title that happens to speak of x and y
	}
	if len(t.names) == next.numbers {
		t.sep = next.sep // "x y o" over rows with commas, or the reverse
	}
	t.findCount(r, below)
	mayBeProse := r.kind == commentRow || t.sep == spaces && len(t.names) > 3
	fitsExactly := t.counted || len(t.cells(next.text)) == len(t.names)
	return !mayBeProse || t.named == 3 && fitsExactly
}

// cells returns those at the start of a row.
func (t *table) cells(text string) []string {
	cells, _ := t.sep.split(nil, text[:min(len(text), 4*sampleBytes)])
	return cells
}

// findCount finds out whether the rows start with a count that the header leaves
// out. An x can count too, or be split as in 1,500, so there must be another sign.
func (t *table) findCount(header token, rows []token) {
	if t.cells(rows[0].text)[0] == "1" {
		t.countFrom = 1
	}
	indentedByPandas := header.text[0] == ' ' && t.sep == spaces
	for i, r := range rows {
		cells := t.cells(r.text)
		if len(cells) != len(t.names)+1 || t.fits(cells) || cells[0] != strconv.Itoa(t.countFrom+i) {
			break
		}
		quotedByR := r.text[0] == '"'
		otherwiseWrong := i > 0 && t.sep != comma && !t.sep.isAngle(cells[t.columns[partOrientation]])
		t.counted = t.counted || indentedByPandas || quotedByR || otherwiseWrong
	}
}

// complete checks the header, and learns the rest from the rows that follow it.
// It returns how many of them to pass over for a row of units.
func (t *table) complete(header token, rows []token) (units int, err *Error) {
	if t.fault != "" {
		return 0, faultAt(header.line, "%s", t.fault)
	}
	err = checkUnits(header.line, t.pick(t.names))
	for i, r := range rows {
		cells := t.cells(r.text)
		if r.kind == commentRow || !t.fits(cells) {
			continue
		}
		if picked := t.pick(cells); areUnits(picked) {
			units, err = i+1, cmp.Or(err, checkUnits(r.line, picked))
			continue
		}
		t.unnamed = t.sep.countNumbers(cells[t.filled:])
		break
	}
	return units, err
}

// areUnits reports whether the cells are a row of units, such as "m,m,deg".
func areUnits(cells [3]string) bool {
	return cells != [3]string{} && !slices.ContainsFunc(cells[:], func(cell string) bool {
		return parseLabel(cell).unit == "" && strings.Trim(cell, "-[]()") != "" || hasDigit(cell)
	})
}

// checkUnits refuses units in which the numbers cannot be taken as they stand.
func checkUnits(line int, cells [3]string) *Error {
	switch x, y := parseLabel(cells[partX]).unit, parseLabel(cells[partY]).unit; {
	case parseLabel(cells[partOrientation]).unit == "rad":
		return faultAt(line, "the orientations are in radians; give them in degrees")
	case x != "" && y != "" && x != y:
		return faultAt(line, "x is in %s and y is in %s; give both in one unit", x, y)
	}
	return nil
}

// fits reports whether a row has a cell under each name, and none beyond the
// header. That holds for unused columns too: with a cell too few or too many,
// there is no telling which ones have slid.
func (t *table) fits(cells []string) bool {
	if len(cells) <= len(t.names) {
		return len(cells) >= t.filled
	}
	// Empty cells past the header are harmless, unless the last column may be empty too.
	return len(withoutPadding(cells)) <= t.filled && slices.Contains(t.columns[:], t.filled-1)
}

// pick returns a row's x, y and orientation.
func (t *table) pick(cells []string) [3]string {
	return [3]string{cells[t.columns[partX]], cells[t.columns[partY]], cells[t.columns[partOrientation]]}
}
