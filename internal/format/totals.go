package format

import (
	"slices"
	"strings"
	"unicode"
)

// A sum of orientations is a multiple of 90 too, so a spreadsheet's row of
// totals would pass for a tower. It is known by its label, or by its numbers.

const totalsAdvice = " looks like a row of totals; remove it"

var totalWords = []string{"total", "totals", "subtotal", "sum", "summe", "gesamt", "average", "avg", "mean", "σ", "∑"}

// labelsTotals reports whether a cell is like "Total" or "North Total".
func labelsTotals(cell string) bool {
	const longest = 24
	if cell == "" || len(cell) > longest || isDigit(cell[len(cell)-1]) {
		return false
	}
	words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) })
	return len(words) > 0 && (slices.Contains(totalWords, words[0]) || slices.Contains(totalWords, words[len(words)-1]))
}

// sums adds up the values of the towers read so far.
type sums [3]int64

// add takes in a tower's values, and reports whether they are the sums of all
// before. Below 360 degrees that is no sign: three corners of a square add up
// to the fourth.
func (s *sums) add(values [3]int64) (areTotals bool) {
	areTotals = *s == values && values[fieldOrientation] >= 360
	for field, value := range values {
		s[field] += value
	}
	return areTotals
}
