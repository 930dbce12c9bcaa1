package format

import "strings"

// A scanner steps through the lines of plain text. Copy it to look ahead.
type scanner struct {
	rest   string // from the start of the current line
	line   string // the current line
	number int    // of the current line, from 1
	length int    // of the current row, which a quoted cell can make longer than the line
}

func newScanner(text string) scanner { return scanner{rest: text, length: -1} }

// next moves to the next line that is not blank, an empty row or a code fence.
func (s *scanner) next() bool {
	for s.length < len(s.rest) {
		s.number += 1 + strings.Count(s.rest[:max(s.length, 0)], "\n")
		s.rest = s.rest[s.length+1:]
		s.line = firstLine(s.rest)
		s.length = len(s.line)
		if strings.TrimLeft(s.line, " \t,;\"") != "" && !isFence(s.line) {
			return true
		}
	}
	return false
}

// isFence recognises the lines around a block of code in Markdown.
func isFence(line string) bool {
	language, ok := strings.CutPrefix(trimBlanks(line), "```")
	return ok && !strings.ContainsAny(language, "0123456789")
}

// nextRow is next, and also passes over comments.
func (s *scanner) nextRow() bool { return s.rowWithin(len(s.rest)) }

// rowWithin is nextRow, but gives up after that many lines.
func (s *scanner) rowWithin(lines int) bool {
	for ; lines > 0 && s.next(); lines-- {
		if _, isComment := s.comment(); !isComment {
			return true
		}
	}
	return false
}

// comment returns the text of the current line, if that is a comment.
func (s *scanner) comment() (string, bool) {
	line := trimBlanks(s.line)
	if !strings.HasPrefix(line, "#") || isSheetError(line) || isOverflow(line) {
		return "", false
	}
	return strings.TrimLeft(line, "# "), true
}

// isOverflow reports whether a row starts with the ##### that a spreadsheet
// shows for a number too wide for its cell.
func isOverflow(line string) bool {
	rest := strings.TrimLeft(line, "#")
	return len(line)-len(rest) >= 3 && strings.IndexAny(rest, "\t,;") == 0 && strings.ContainsAny(rest, "0123456789")
}

// cells splits the current row into buffer.
func (s *scanner) cells(buffer []string, sep separator) []string {
	buffer, s.length = sep.split(buffer[:0], s.rest)
	return buffer
}
