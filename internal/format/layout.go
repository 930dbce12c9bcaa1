package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"energygen/internal/english"
)

// A remark is a title or a comment above the towers.
type remark struct {
	number    int
	text      string
	isComment bool
}

// maxPreamble is the most lines above the towers. Each is tried in many ways,
// and some look ahead, so without a limit a long text would be slow to refuse.
const maxPreamble = 1000

// readLayout reads what stands above the towers, works out from it how they
// are laid out, and reads them. It returns false if it meets no numbers.
func (r *reader) readLayout() bool {
	var remarks []remark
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
		if names, sep := constantNames(r.line); names != nil && !r.hasHead {
			r.readNamedConstants(names, sep)
			continue
		}
		if comment, isComment := r.comment(); isComment {
			remarks = append(remarks, remark{r.number, comment, true})
			continue
		}
		if !r.hasHead && r.readAssignments() {
			continue
		}

		sep, cells := detect(r.line, r.candidates)
		switch {
		case r.hasHead:
			r.checkColumnOrder(remarks)
			r.readRows(false)
			return true
		case len(cells) == 1 && sep.isNumber(cells[0]) && r.headerFollows():
			r.setConstant("N", cells[0], sep)
		case !looksLikeData(sep, cells) || r.headerFollows() && sep.countNumbers(cells) < 3:
			remarks = append(remarks, remark{r.number, r.line, false})
		case len(cells) == 3:
			if r.checkTitles(remarks); len(r.problems) == 0 {
				r.checkColumnOrder(remarks)
			}
			r.readRows(true)
			return true
		default:
			_, beside, _ := strings.Cut(r.line, "#")
			r.checkConstantOrder(append(remarks, remark{r.number, beside, true}))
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
