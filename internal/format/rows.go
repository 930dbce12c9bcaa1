package format

import "strings"

// A row is a line of text, or several that a quoted cell joins, or one
// innermost list in brackets.
type row struct {
	line int // where it starts, from 1
	text string

	// These are set by split. A comment alone on its line has no cells.
	sep     separator
	cells   []string
	numbers int // how many of the cells are
	comment string
}

// sampleBytes is how much of a row is looked at to tell what kind it is.
const sampleBytes = 4096

func sample(text string) string { return text[:min(len(text), sampleBytes)] }

func (r row) quoted() string { return quote(trimBlanks(r.text)) }

// isComment reports whether the row is nothing but a comment.
func (r row) isComment() bool {
	text := trimBlanks(r.text)
	return strings.HasPrefix(text, "#") && !isSheetError(text)
}

// sheetError matches what a spreadsheet shows for a broken cell, or for a number
// too wide for its cell. Neither may pass for a comment.
var sheetError = newPattern(`^#((N/A|NV|N/D|NAME|NOM)\??([ \t,;]|$)|[^a-z\s,;]{3,10}!|##+[\t,;].*\d)`)

func isSheetError(text string) bool {
	return strings.HasPrefix(text, "#") && sheetError().MatchString(text[:min(len(text), 80)])
}

// A scanner cuts plain text into rows.
type scanner struct {
	rest   string
	passed int // line ends before rest
	depth  int // of the brackets that are open
}

// next returns the next row that holds anything.
func (s *scanner) next() (row, bool) {
	for s.rest != "" {
		r := row{line: s.passed + 1}
		text, after, isList := s.cutList()
		if !isList {
			end := rowEnd(s.rest)
			text, after = s.rest[:end], s.rest[end:]
		}
		after = strings.TrimPrefix(after, "\n")
		s.passed += strings.Count(s.rest[:len(s.rest)-len(after)], "\n")
		if s.rest, r.text = after, text; !isBlank(text) {
			return r, true
		}
	}
	return row{}, false
}

// isBlank recognises an empty row, a table's rule and Markdown's code fence.
func isBlank(text string) bool {
	text = strings.TrimLeft(text, " \t,;\"")
	if text == "" || isDigit(text[len(text)-1]) {
		return text == ""
	}
	isRule := strings.Trim(text, "-=+|: ") == "" && (strings.Contains(text, "--") || strings.ContainsAny(text, "=|"))
	return isRule || strings.HasPrefix(text, "```") && !hasDigit(text)
}

// rowEnd returns the first line end in text that is not in a quoted cell.
func rowEnd(text string) int {
	const stops = " \t,;|\n"
	for at := 0; at < len(text); at++ {
		switch b := text[at]; {
		case b == '\n':
			return at
		case b == '#' && (at == 0 || strings.HasPrefix(text[at:], "# ")):
			comment, _, _ := strings.Cut(text[at:], "\n")
			return at + len(comment)
		case b == '"' && (at == 0 || strings.IndexByte(stops, text[at-1]) >= 0):
			if _, after, ok := cutQuoted(text[at:], stops); ok {
				at = len(text) - len(after) - 1
			}
		}
	}
	return len(text)
}

const opening, closing = "[({", "])}"

// listName matches what may stand before a list: "towers = np.array".
var listName = newPattern(`^ *(\w+ *= *)?([\w.]*array)?`)

// cutList cuts an innermost list from the start of the rest, with the
// brackets and commas around it. A line of outer brackets is an empty list.
func (s *scanner) cutList() (list, after string, ok bool) {
	text := s.rest
	if 'A' <= text[0] {
		if at := strings.IndexAny(text[:min(len(text), 60)], opening+"\n"); at > 0 {
			text = text[len(listName().FindString(text[:at])):]
		}
	}
	text, opened := skipBrackets(text, opening)
	if opened > 0 {
		if end := strings.IndexAny(text, opening+closing+"#"); end >= 0 && strings.IndexByte(closing, text[end]) >= 0 {
			list, text = strings.TrimSpace(strings.ReplaceAll(text[:end], "\n", " ")), text[end:]
			// One number in brackets is an accountant's way to write a negative.
			if !strings.ContainsAny(list, ",; \t") {
				return "", "", false
			}
		}
	}
	after, closed := skipBrackets(text, closing)
	depth := s.depth + opened - closed
	if opened+closed == 0 || depth < 0 || after != "" && strings.IndexByte(opening+"#\n", after[0]) < 0 {
		return "", "", false
	}
	s.depth = depth
	return list, after, true
}

// skipBrackets passes over these brackets and what separates them, and counts them.
func skipBrackets(text, brackets string) (after string, count int) {
	for ; text != "" && !isDigit(text[0]); text = text[1:] {
		if strings.IndexByte(brackets, text[0]) >= 0 {
			count++
		} else if strings.IndexByte(" \t,;", text[0]) < 0 {
			break
		}
	}
	return text, count
}
