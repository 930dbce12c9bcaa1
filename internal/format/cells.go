package format

import (
	"slices"
	"strings"

	"energygen/internal/solver"
)

// A separator stands between the cells of a row.
type separator byte

const (
	tab       separator = '\t'
	semicolon separator = ';'
	comma     separator = ','
	bar       separator = '|' // which may also stand at both ends of a row
	spaces    separator = ' ' // any run of spaces and tabs
)

// separators lists them in the order of preference.
var separators = []separator{tab, semicolon, comma, bar, spaces}

// maxCells bounds a row, and so the memory for one: the largest instance on a
// single line, and one more cell to show that a row is too long.
const maxCells = 4 + 3*solver.MaxTowers + 1

func trimBlanks(text string) string { return strings.Trim(text, " \t") }

// split appends the cells of text to cells, without their quotes. It also
// returns the comment that follows them.
func (sep separator) split(cells []string, text string) (_ []string, comment string) {
	padding, stops := " \t", string(sep)
	switch sep {
	case spaces:
		stops = " \t#"
	case tab:
		padding = " "
	case bar:
		text = strings.TrimSuffix(strings.TrimPrefix(trimBlanks(text), "|"), "|")
	default:
	}
	for {
		text = strings.TrimLeft(text, padding)
		cell, after, quoted := cutQuoted(text, stops)
		if !quoted {
			cell, after = sep.cutPlain(text, stops)
		}
		if quoted || cell != "" || sep != spaces {
			cells = append(cells, trimBlanks(cell))
		}
		if after == "" || after[0] == '#' || len(cells) == maxCells {
			return cells, strings.TrimLeft(after, "# ")
		}
		text = after[1:]
	}
}

// cutPlain cuts a cell that has no quotes from the start of text. What comes
// after it starts with a separator or a comment.
func (sep separator) cutPlain(text, stops string) (cell, after string) {
	from := 0
	if isSheetError(text) {
		from = len(text) - len(strings.TrimLeft(text, "#"))
	}
	end := len(text)
	if at := strings.IndexAny(text[from:], stops); at >= 0 {
		end = from + at
	}
	// Except between spaces, a # may be part of a name: "Mast #3", "#ff0000".
	if at := strings.IndexByte(text[:end], '#'); at >= 0 {
		if strings.HasPrefix(text[at:], "# ") && trimBlanks(text[max(at-1, 0):at]) == "" || sep.isNumber(trimBlanks(text[:at])) {
			end = at
		}
	}
	return text[:end], text[end:]
}

// cutQuoted cuts a cell in double quotes from the start of text. A quote that
// is not closed just before one of the stops is ordinary text.
func cutQuoted(text, stops string) (cell, after string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	for end := 1; ; end += 2 {
		at := strings.IndexByte(text[end:], '"')
		if at < 0 {
			return "", "", false
		}
		if end += at; strings.HasPrefix(text[end:], `""`) {
			continue
		}
		if after = text[end+1:]; stops[0] != ' ' {
			after = strings.TrimLeft(after, " ")
		}
		return text[1:end], after, after == "" || after[0] == '#' || strings.IndexByte(stops, after[0]) >= 0
	}
}

// filled drops the empty cells at both ends of a row, which spreadsheets add.
// Between tabs it drops all of them, since tabs also line columns up.
func (sep separator) filled(cells []string) []string {
	if sep == tab {
		return slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	}
	start := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	return withoutPadding(cells[max(start, 0):])
}

// withoutPadding drops the empty cells at the end of a row.
func withoutPadding(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// split returns the row with the filled cells of its start, under that one of
// the candidates which makes the largest share of them numbers.
func (r row) split(candidates []separator) row {
	if r.isComment() {
		r.comment = strings.TrimLeft(sample(r.text), "# \t")
		return r
	}
	best := -1.0
	for _, sep := range candidates {
		cells, comment := sep.split(nil, sample(r.text))
		if len(cells) < 2 && sep != spaces {
			continue
		}
		cells = sep.filled(cells)
		numbers := sep.countNumbers(cells)
		if share := float64(numbers) / float64(max(len(cells), 1)); share > best {
			r.sep, r.cells, r.numbers, r.comment, best = sep, cells, numbers, comment, share
		}
		if best == 1 {
			break
		}
	}
	return r
}

// whole returns the row with all its filled cells, which it keeps in buffer.
func (r row) whole(buffer []string) row {
	buffer, _ = r.sep.split(buffer[:0], r.text)
	r.cells = r.sep.filled(buffer)
	return r
}

// towerLines counts those lines of a row that could each be a tower.
func (r row) towerLines() (count int) {
	for text := range strings.SplitSeq(r.text, "\n") {
		if (row{text: strings.ReplaceAll(text, `"`, "")}).split(separators).numbers >= 3 {
			count++
		}
	}
	return count
}
