// Package svg has what the map, the plots and the lesson's graphs share: colours, and the measures of text.
package svg

import (
	"fmt"
	"strings"
	"unicode"
)

// Colours for a drawing that stands alone.
const (
	Ink    = "#1d2329"
	Paper  = "#ffffff"
	Accent = "#0f6596"
)

// Pixels writes a coordinate.
func Pixels(x float64) string { return fmt.Sprintf("%.1f", x) }

// LineHeight suits a drawing's text, which is 12 pixels high. letterWidth is a generous guess at its mean width.
const LineHeight, letterWidth = 18, 7

// Wrap breaks a text between words into lines that fit a width in pixels, which SVG does not do.
// The lines are fit for an SVG file even if the text is a name that somebody sent.
func Wrap(text string, width float64) (lines []string) {
	for _, word := range strings.Fields(strings.Map(forXML, text)) {
		last := len(lines) - 1
		if last >= 0 && TextWidth(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// forXML replaces a character that XML forbids, even when it is escaped. One of
// them is enough to keep a file from opening.
func forXML(r rune) rune {
	if r < ' ' && !unicode.IsSpace(r) || r == 0xFFFE || r == 0xFFFF {
		return unicode.ReplacementChar
	}
	return r
}

// TextWidth guesses how many pixels a text takes.
func TextWidth(text string) float64 { return letterWidth * float64(len([]rune(text))) }
