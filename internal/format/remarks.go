package format

import (
	"slices"
	"strings"
	"unicode"
)

// A remark is a title or a comment. These checks refuse a file whose remarks say
// that its numbers stand in another order than the one they would be read in.

func words(remark string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(remark, "e.g.", ""), func(r rune) bool { return !unicode.IsLetter(r) })
}

// isList reports whether a remark could be a list of names.
func isList(remark string) bool { return len(words(remark)) <= 7 && !hasDigit(remark) }

// mentions returns the constants that a remark speaks of, in the order that it
// first does, and how often it uses their letters.
func mentions(remark string) (names []string, letters int) {
	for _, word := range words(remark) {
		name := constantName(word)
		if name != "" && len(word) == 1 {
			letters++
		}
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names, letters
}

// reordersConstants reports whether a remark lists constants out of the order
// "N R G P". "Range of towers" is no list.
func reordersConstants(remark string) bool {
	names, letters := mentions(remark)
	listsThem := isList(remark) && (len(names) >= 3 || letters >= 2)
	spellsAll := letters >= 4 && !hasDigit(remark)
	usualOrder := func(a, b string) int { return slices.Index(headNames, a) - slices.Index(headNames, b) }
	return (listsThem || spellsAll) && !slices.IsSortedFunc(names, usualOrder)
}

// contradicts reports whether a remark speaks of constants, and of none of these.
func contradicts(remark string, names []string) bool {
	mentioned, letters := mentions(strings.ReplaceAll(remark, "towers", ""))
	isLabel := mentioned != nil && (letters > 0 || len(words(remark)) <= 3)
	return isLabel && !slices.ContainsFunc(mentioned, func(name string) bool { return slices.Contains(names, name) })
}

// checkColumns refuses a remark that gives towers without a header other columns
// than x, y and orientation, or calls a whole row one of them. Where towers are
// bare of constants, a title may also be a header in words that are not known.
func checkColumns(remarks []token, first token, isBare bool) *Error {
	for _, m := range append(remarks, first.beside()) {
		name := parseLabel(m.remark[strings.IndexByte(m.remark, ':')+1:]).name
		namesPart := name == "o" || slices.Contains(partNames[:], name)
		labelsLoneX := name == "x" && m.line == first.line && len(first.cells) == 1 // "0 # x"
		if m.kind == commentRow && namesPart && !labelsLoneX {
			return faultAt(m.line, transposed)
		}
		sharesSeparator := m.sep == first.sep && m.sep != spaces
		hasThreeNames := len(m.cells) == 3 && (m.header().named > 0 || sharesSeparator)
		isHeader := m.kind != commentRow && (m.header().named >= 2 || hasThreeNames)
		if isBare && isHeader || reordersColumns(m.remark) {
			return faultAt(m.line, "%s looks like a header, but does not say which column is which; make it just the names x, y and orientation, in the columns' order", quote(trimBlanks(m.remark)))
		}
	}
	return nil
}

// reordersColumns reports whether a remark lists x and y elsewhere than in the
// first two of three columns.
func reordersColumns(remark string) bool {
	columns, width := findColumns(words(remark)), len(words(remark))
	if !isList(remark) || len(columns[partX]) != 1 || len(columns[partY]) != 1 {
		return false
	}
	x, y, o := columns[partX][0], columns[partY][0], append(columns[partOrientation], width)[0]
	swapped, parted := y == x-1, x < o && o < y
	pushedBack := y == x+1 && (o < x || width == 3 && x > 0) // "angle x y", "id x y"
	return swapped || parted || pushedBack
}
