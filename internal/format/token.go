package format

import (
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A rowKind says what a row looks like by itself, whatever stands around it.
type rowKind int

const (
	commentRow    rowKind = iota // "# seed 7"
	assignmentRow                // "R = 10"
	towerRow                     // three numbers or more, so "N R G P" too
	captionRow                   // it announces values: "N,R,G,P", "Sample Input 1", "Towers:"
	valuesRow                    // fewer numbers, or mistyped ones: "3", "5 7 not known"
	proseRow                     // "Tower survey 1980"
)

// A token is a row at the top of a file, with all that the layout asks about it.
type token struct {
	row
	kind   rowKind
	remark string        // what it says, as a title or a comment
	header func() *table // its best reading as a table's header, worked out when first asked for

	// If the remark is a list of constants, these are the one in each column, or
	// "" for another column, and what separates them.
	constants    []string
	constantsSep separator
}

const (
	maxPreamble = 1000 // the most rows above the towers
	lookahead   = 32   // how many rows show what the rest are like
)

// tokenize classifies the rows that decide the layout: those above the towers,
// and enough towers to look ahead from the first.
func tokenize(text string) (top []token) {
	s, towers := scanner{rest: text}, 0
	for r, ok := s.next(); ok && len(top) <= maxPreamble+lookahead && towers < 2*lookahead; r, ok = s.next() {
		t := classify(r.split(separators))
		if top = append(top, t); t.kind == towerRow {
			towers++
		}
	}
	return top
}

func classify(r row) token {
	t := token{row: r, remark: sample(r.text), header: sync.OnceValue(r.asHeader)}
	if r.isComment() {
		t.remark = r.comment
	}
	isTower := !r.isComment() && r.towerLines() > 0
	if !isTower {
		t.constants, t.constantsSep = constantNames(t.remark)
	}
	switch name, _, _ := cutAssignment(r.text); {
	case r.isComment():
		t.kind = commentRow
	case name != "":
		t.kind = assignmentRow
	case isTower:
		t.kind = towerRow
	case t.constants != nil, inputLabel().MatchString(t.remark):
		t.kind = captionRow
	case couldBeData(r):
		t.kind = valuesRow
	case strings.HasSuffix(trimBlanks(r.text), ":"):
		t.kind = captionRow
	default:
		t.kind = proseRow
	}
	return t
}

// beside returns the comment at the end of a row, as a row of its own.
func (t token) beside() token { return classify(row{line: t.line, text: "# ", comment: t.comment}) }

// headsConstants reports whether a row is a header for R, G and P below it.
func (t token) headsConstants() bool { return t.kind != commentRow && hasAll(t.constants) }

// assignment matches "R = 10" or "Range (m): 10", or R and 10 in two cells.
var assignment = newPattern(`^[\s|]*(?:"?([A-Za-z][A-Za-z ()]*)"?\s*[=:,;|\t]|([NRGPnrgp]) )\s*"?([-+.]?\d[^\s,;|"#]*(?:,\d+)*)["\s,;|]*`)

// cutAssignment cuts an assignment to a constant from the start of text. The name
// is "" if there is none.
func cutAssignment(text string) (name, cell, after string) {
	match := assignment().FindStringSubmatch(sample(text))
	if match == nil {
		return "", "", text
	}
	return constantName(match[1] + match[2]), match[3], text[len(match[0]):]
}

// constantNames reads a remark that is a list of constants, such as "N,R,G,P" or
// "name: G", and returns nil for any other. Beside all of R, G and P there may be
// other columns.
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

var year = newPattern(`^[12]\d\d\d$`)

// couldBeData tells a row of numbers, mistyped or not, from a title.
func couldBeData(r row) bool {
	if !slices.ContainsFunc(r.cells, isWord) {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return hasDigit(cell) || isMissing(cell) })
	}
	first, last := r.cells[0], r.cells[len(r.cells)-1]
	startsWithNumber, endsWithAngle := r.sep.isNumber(first), r.sep.isAngle(last)
	if r.numbers == 1 { // "zero zero 90" is a tower, and "Tower survey 1980" is not
		isSpreadsheet := r.sep != spaces && r.sep != bar
		return len(r.cells) == 3 && (isSpreadsheet || startsWithNumber || endsWithAngle && !year().MatchString(last))
	}
	// Several words may stand for one value: "5 7 not known".
	values := slices.CompactFunc(slices.Clone(r.cells), func(a, b string) bool { return !r.sep.isNumber(a) && !r.sep.isNumber(b) })
	return len(values) == 3 && (len(r.cells) == 3 || startsWithNumber || endsWithAngle)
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
