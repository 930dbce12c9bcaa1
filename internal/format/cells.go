package format

import (
	"strings"

	"energygen/internal/solver"
)

// A separator stands between the cells of a row.
type separator byte

const (
	tab       separator = '\t'
	semicolon separator = ';'
	comma     separator = ','
	spaces    separator = ' ' // any run of spaces and tabs
)

// separators lists them in the order of preference.
var separators = []separator{tab, semicolon, comma, spaces}

// maxCells bounds a row, and so the memory for one: the largest instance on a
// single line, and one more cell to show that a row is too long.
const maxCells = 4 + 3*solver.MaxTowers + 1

func trimBlanks(text string) string { return strings.Trim(text, " \t") }

// split appends the cells of the row at the start of text to cells, without
// their quotes and any comment. It also returns the row's length, which passes
// the end of the line if a quoted cell does.
func (sep separator) split(cells []string, text string) (_ []string, length int) {
	padding, stops := " \t", string(sep)+"\n"
	switch sep {
	case spaces:
		stops = " \t\n#"
	case tab:
		padding = " "
	case semicolon, comma:
	}
	for rest := text; ; {
		rest = strings.TrimLeft(rest, padding)
		cell, after, quoted := cutQuoted(rest, stops)
		if !quoted {
			cell, after = sep.cutPlain(rest, stops)
		}
		if quoted || cell != "" || sep != spaces {
			cells = append(cells, trimBlanks(cell))
		}
		if after == "" || after[0] == '\n' || after[0] == '#' || len(cells) == maxCells {
			return cells, len(text) - len(after) + len(firstLine(after))
		}
		rest = after[1:]
	}
}

// cutPlain cuts a cell that has no quotes from the start of text. What comes
// after it starts with a separator, a line end or a comment.
func (sep separator) cutPlain(text, stops string) (cell, after string) {
	from := 0
	if isSheetError(text) {
		from = 1
	}
	end := len(text)
	if at := strings.IndexAny(text[from:], stops); at >= 0 {
		end = from + at
	}
	// Between other separators a # may be part of a name: "Mast #3", "#ff0000".
	if at := strings.IndexByte(text[:end], '#'); at >= 0 && sep != spaces {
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
		return text[1:end], after, after == "" || strings.IndexByte(stops+"#", after[0]) >= 0
	}
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// isSheetError reports whether text starts with what a spreadsheet shows for a
// broken cell, which must not pass for a comment.
func isSheetError(text string) bool {
	if !strings.HasPrefix(text, "#") {
		return false
	}
	name := text[1:min(len(text), 12)]
	if end := strings.IndexAny(name, " \t\n,;"); end >= 0 {
		name = name[:end]
	}
	name = strings.TrimRight(name, "!?")
	switch name {
	case "N/A", "NV", "N/D", "NAME", "NOM":
		return true
	}
	// #DIV/0!, #VALUE!, #REF! and their translations.
	return len(name) >= 3 && name == strings.ToUpper(name) && strings.HasPrefix(text[1+len(name):], "!")
}

// numeral parses a cell, with or without a unit of degrees.
func (sep separator) numeral(cell string) (n numeral, degrees, ok bool) {
	if cell != "" && !isDigit(cell[len(cell)-1]) {
		for _, unit := range []string{"°", "degrees", "deg"} {
			if bare, found := strings.CutSuffix(cell, unit); found {
				cell, degrees = trimBlanks(bare), true
				break
			}
		}
	}
	n, ok = parseNumeral(cell, sep == tab || sep == semicolon)
	return n, degrees, ok
}

func (sep separator) isNumber(cell string) bool {
	_, _, ok := sep.numeral(cell)
	return ok
}

// filled drops the empty cells at both ends of a row, which spreadsheets add.
// Between tabs it drops all of them, since tabs also line columns up.
func (sep separator) filled(cells []string) []string {
	kept, end := cells[:0], 0
	for _, cell := range cells {
		if cell != "" {
			kept = append(kept, cell)
			end = len(kept)
		} else if sep != tab && end > 0 {
			kept = append(kept, cell)
		}
	}
	return kept[:end]
}

// sampleBytes is how much of a line is looked at to tell what kind it is.
const sampleBytes = 4096

func sample(line string) string { return line[:min(len(line), sampleBytes)] }

// detect returns the separator under which the largest share of a line's cells
// are numbers, and those cells. Only the start of a long line counts.
func detect(line string, candidates []separator) (best separator, cells []string) {
	bestShare := -1.0
	for _, sep := range candidates {
		all, _ := sep.split(nil, sample(line))
		if len(all) < 2 && sep != spaces && len(candidates) > 1 {
			continue
		}
		all = sep.filled(all)
		if share := float64(sep.countNumbers(all)) / float64(max(len(all), 1)); share > bestShare {
			best, cells, bestShare = sep, all, share
		}
	}
	return best, cells
}

func (sep separator) countNumbers(cells []string) (count int) {
	for _, cell := range cells {
		if sep.isNumber(cell) {
			count++
		}
	}
	return count
}
