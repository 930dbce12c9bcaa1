package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A title or a comment is passed over, but it may be someone's way of saying
// that the numbers below stand in an unusual order. These checks refuse such a
// file, since there is no telling whether to believe the remark.

// shortWords returns the words of a remark that could be a list of names: a few
// words, with no numbers among them.
func shortWords(remark string) []string {
	const most = 7
	words := strings.FieldsFunc(sample(remark), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) > most || strings.ContainsAny(remark, "0123456789") {
		return nil
	}
	return words
}

// checkConstantOrder looks at remarks above, or beside, a line "N R G P".
func (r *reader) checkConstantOrder(remarks []remark) {
	for _, m := range remarks {
		var places []int
		letters := 0
		for _, word := range shortWords(m.text) {
			if at := slices.Index(headNames, constantName(word)); at >= 0 {
				if places = append(places, at); len(word) == 1 {
					letters++
				}
			}
		}
		// "Range of towers" is prose.
		if (len(places) >= 3 || letters >= 2) && !slices.IsSorted(places) {
			r.faultAt(m.number, fmt.Sprintf(`%s lists the constants out of their usual order; put them as "N R G P", or their names alone on the line above`,
				quote(trimBlanks(m.text))))
		}
	}
}

// checkColumnOrder looks at remarks above towers that have no header.
func (r *reader) checkColumnOrder(remarks []remark) {
	for _, m := range remarks {
		words := shortWords(m.text)
		var labels []label
		for _, word := range words {
			labels = append(labels, parseLabel(word))
		}
		xs, ys, os := columnsFor(fieldX, labels), columnsFor(fieldY, labels), columnsFor(fieldOrientation, labels)
		if len(xs) != 1 || len(ys) != 1 {
			continue
		}
		x, y := xs[0], ys[0]
		if y == x-1 || y == x+1 && (len(os) > 0 && os[0] < x || len(words) == 3 && x > 0) {
			r.faultAt(m.number, unclearHeader(m.text))
		}
	}
}

// checkTitles refuses a title that may be the header of the bare table on the
// current line, in words that are not known.
func (r *reader) checkTitles(remarks []remark) {
	rowSep, _ := detect(r.line, r.candidates)
	for _, m := range remarks {
		sep, cells := detect(m.text, r.candidates)
		named := findHeader(m.text, r.candidates).named
		if !m.isComment && (len(cells) == 3 && (sep == rowSep && sep != spaces || named > 0) || named >= 2) {
			r.faultAt(m.number, unclearHeader(m.text))
		}
	}
}

func unclearHeader(text string) string {
	return quote(trimBlanks(text)) + " looks like a header, but does not say which column is which; make it just the names x, y and orientation, in the columns' order"
}
