package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"energygen/internal/english"
)

// A title is a line above the towers that is neither numbers nor a header.
type title struct {
	number int
	text   string
}

// maxPreamble is the most lines above the towers. Each is tried in many ways,
// and some look ahead, so without a limit a long text would be slow to refuse.
const maxPreamble = 1000

// readLayout reads what stands above the towers, works out from it how they
// are laid out, and reads them. It returns false if it meets no numbers.
func (r *reader) readLayout() bool {
	var titles []title
	for lines := 0; r.going() && r.next(); lines++ {
		if lines == maxPreamble {
			r.stop(fmt.Sprintf("the first %s are titles or comments, which is the limit", english.Count(maxPreamble, "line")))
			return true
		}
		if sep, ok := declaredSeparator(r.line); ok {
			r.candidates = []separator{sep}
			continue
		}
		if h, ok := r.header(); ok {
			r.readTable(h)
			return true
		}
		comment, isComment := r.comment()
		if names, sep := constantNames(r.line); names != nil && r.countLine == 0 {
			r.readNamedConstants(names, sep)
			continue
		}
		if isComment {
			r.checkCommentedNames(comment)
			continue
		}

		sep, cells := detect(r.line, r.candidates)
		switch {
		case r.countLine != 0:
			r.readRows(false)
			return true
		case !looksLikeData(sep, cells) || r.headerFollows() && sep.countNumbers(cells) < 3:
			titles = append(titles, title{r.number, r.line})
		case len(cells) == 3:
			r.checkTitles(titles)
			r.readRows(true)
			return true
		default:
			if inRows := r.readHead(); !inRows {
				return true
			}
		}
	}
	return r.countLine != 0 || len(r.problems) > 0
}

// declaredSeparator reads Excel's "sep=;" line.
func declaredSeparator(line string) (separator, bool) {
	rest, ok := strings.CutPrefix(strings.ToLower(strings.TrimLeft(sample(line), `" `)), "sep=")
	if !ok || rest == "" || !slices.Contains(separators, separator(rest[0])) {
		return 0, false
	}
	return separator(rest[0]), true
}

// header reports whether the current line names a table's columns. So may a
// comment, as numpy writes its header, if the row below is just as wide.
func (r *reader) header() (header, bool) {
	comment, isComment := r.comment()
	h := findHeader(r.line, r.candidates)
	if isComment && h.named < 3 {
		h = findHeader(comment, r.candidates)
	}
	if h.named < 2 {
		return h, false
	}
	ahead := r.scanner
	if !ahead.rowWithin(maxPreamble) {
		return h, !isComment
	}
	if below := findHeader(ahead.line, r.candidates); below.named >= h.named {
		return h, false // a title that happens to speak of x and y
	}
	sep, cells := detect(ahead.line, r.candidates)
	if h.width == 3 && h.named == 3 && len(cells) == 3 && (isComment || !strings.ContainsRune(ahead.line, rune(h.sep))) {
		h.sep = sep // "x y o" over rows with commas, or the reverse
	}
	cells, _ = h.sep.split(nil, sample(ahead.line))
	if isComment || h.sep == spaces && h.width > 3 { // these may be mere prose
		return h, h.named == 3 && len(cells) == h.width
	}
	return h, true
}

// checkCommentedNames refuses a comment that lists the constants in an order
// that is not the contest's, since it may or may not describe the line below.
func (r *reader) checkCommentedNames(comment string) {
	if names, _ := constantNames(comment); len(names) == 4 && !slices.Equal(names, headNames) {
		r.stop(fmt.Sprintf("the comment %s lists the constants out of their usual order, N R G P; take away the # if it describes the next line", quote(comment)))
	}
}

// headerFollows reports whether one of the next few rows is a full header.
func (r *reader) headerFollows() bool {
	ahead := r.scanner
	for range maxProblems {
		if ahead.nextRow() && findHeader(ahead.line, r.candidates).named == 3 {
			return true
		}
	}
	return false
}

// looksLikeData tells a row of numbers, mistyped or not, from a title.
func looksLikeData(sep separator, cells []string) bool {
	numbers := sep.countNumbers(cells)
	switch {
	case numbers >= 3, 2*numbers > len(cells):
		return true
	case !slices.ContainsFunc(cells, isWord):
		return slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") || isMissing(cell) })
	case len(cells) == 3 && numbers == 1:
		// "Tower survey 2026" is a title, and "zero zero 90" is not.
		last, err := Integer("", cells[2])
		return sep != spaces || sep.isNumber(cells[0]) || err == nil && last%90 == 0
	}
	return false
}

// isWord reports whether a cell has more letters than a slip of the hand makes.
func isWord(cell string) bool {
	letters, digits := 0, 0
	for _, r := range cell {
		if unicode.IsDigit(r) {
			digits++
		} else if unicode.IsLetter(r) || r > unicode.MaxASCII {
			letters++
		}
	}
	return (letters >= 3 || letters == 2 && digits == 0) && !isMissing(cell)
}

// isMissing recognises what programs write for a number that they lack.
func isMissing(cell string) bool {
	words := []string{"nan", "na", "n/a", "inf", "infinity", "null", "none"}
	return isSheetError(cell) || slices.Contains(words, strings.ToLower(strings.TrimLeft(cell, "+-")))
}

// checkTitles refuses a title that may be a header in words that are not known:
// the columns of the bare table below it could be in any order.
func (r *reader) checkTitles(titles []title) {
	for _, t := range titles {
		sep, cells := detect(t.text, r.candidates)
		rowSep, _ := detect(r.line, r.candidates)
		named := findHeader(t.text, r.candidates).named
		if len(cells) == 3 && (sep == rowSep && sep != spaces || named > 0) || named >= 2 {
			r.problems = append(r.problems, Problem{t.number, fmt.Sprintf(
				"%s looks like a header, but does not say which column is which; name them x, y and orientation", quote(trimBlanks(t.text)))})
		}
	}
}

// readNamedConstants reads the row of values below a row of their names.
func (r *reader) readNamedConstants(names []string, sep separator) {
	if !r.nextRow() {
		r.stop("the names of the constants have no values below them")
		return
	}
	if !slices.Contains(names, "") {
		sep, _ = detect(r.line, r.candidates) // the values may be typed another way than the names
	}
	cells := r.cells(nil, sep)
	for len(cells) > len(names) && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) != len(names) {
		r.stop(fmt.Sprintf("%s has %s, but the names above it are %d", quote(trimBlanks(r.line)), english.Count(len(cells), "value"), len(names)))
		return
	}
	for i, name := range names {
		if name != "" {
			r.setConstant(name, cells[i], sep)
		}
	}
}
