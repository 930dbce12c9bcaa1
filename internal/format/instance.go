package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"energygen/internal/english"
	"energygen/internal/solver"
)

// A reader gathers an instance, and the faults in it, by a layout.
type reader struct {
	count, countLine int            // N and where it stands, or 0
	met              int            // towers, with or without faults
	towers           []solver.Tower // those without
	lines            []int32        // where each of them stands
	sums             [3]int64       // of each part
	marks            marks
	problems         []Problem
	stopped          bool // a fault has made the rest of the file meaningless
}

// read returns the instance in text, and the constants that text itself gives.
func (l layout) read(text string, given solver.Constants) (in *solver.Instance, own solver.Constants, err *Error) {
	var r reader
	own = r.readConstants(l.constants, given)
	s := scanner{rest: text}
	for range l.first {
		s.next()
	}
	if l.table != nil {
		r.readTable(&s, l.table)
	} else {
		r.readPlain(&s, l)
	}
	more := len(r.problems) >= maxProblems
	if r.going() {
		r.checkWhole(l, s.depth)
	}
	if r.problems = append(r.problems, r.marks.unsettled()...); len(r.problems) == 0 {
		return &solver.Instance{Constants: own.With(given), Towers: r.towers}, own, nil
	}
	slices.SortStableFunc(r.problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	return nil, own, &Error{Problems: r.problems[:min(len(r.problems), maxProblems)], More: more || len(r.problems) > maxProblems}
}

// going reports whether it is worth reading on.
func (r *reader) going() bool { return !r.stopped && len(r.problems) < maxProblems }

func (r *reader) fault(line int, cause string, args ...any) {
	r.problems = append(r.problems, Problem{line, fmt.Sprintf(cause, args...)})
}

func (r *reader) readConstants(stated []statement, given solver.Constants) (own solver.Constants) {
	var count int64
	values := map[string]*int64{"N": &count, "R": &own.R, "G": &own.G, "P": &own.P}
	overridden := map[string]bool{"R": given.R != 0, "G": given.G != 0, "P": given.P != 0}
	lines := make(map[string]int)
	for _, s := range stated {
		value, ok := r.integer(s.name, s.cell, s.in)
		switch err := validateConstant(s.name, value); {
		case !ok:
		case lines[s.name] != 0 && value != *values[s.name]:
			r.fault(s.in.line, "%s is given twice: as %d here, and as %d on line %d", s.name, value, *values[s.name], lines[s.name])
		case err != nil && !overridden[s.name]:
			r.fault(s.in.line, "%v", err)
			if s.name == "N" {
				r.stopped = true
			}
		}
		*values[s.name], lines[s.name] = value, s.in.line
	}
	r.count, r.countLine = int(count), lines["N"]
	missing := slices.DeleteFunc([]string{"R", "G", "P"}, func(name string) bool { return lines[name] != 0 || overridden[name] })
	if len(missing) > 0 {
		r.fault(0, `this lists only towers, so it needs R, G and P, and lacks %s: give them along with it (on the form, or as the flags -r, -g and -p), or put a line "N R G P" above the towers`, strings.Join(missing, ", "))
	}
	return own
}

const threeValues = "a tower has 3: x, y and orientation"

// readPlain reads towers that have no header.
func (r *reader) readPlain(s *scanner, l layout) {
	var left []string // of a tower that runs on into the next row
	var last row
	for at, ok := s.next(); ok && r.going(); at, ok = s.next() {
		if at.isComment() || r.hidesTowers(at) {
			continue
		}
		if at.sep = l.seps[0]; len(l.seps) > 1 {
			at.sep = at.split(l.seps).sep
		}
		at = at.whole(last.cells)
		cells, skipped := at.cells[min(l.skip, len(at.cells)):], l.skip > 0
		last, l.skip = at, 0
		switch {
		case l.running:
			cells = slices.Insert(cells, 0, left...)
		case skipped && len(cells)%3 != 0:
			r.fault(at.line, `%s has %s too many; the first line should be "N R G P"`, at.quoted(), english.Count(len(cells)%3, "value"))
			r.stopped = true
		case len(cells)%3 != 0 || len(cells) != 3 && !l.several && !skipped:
			r.badRow(at, len(cells), threeValues)
			continue
		}
		for ; len(cells) >= 3 && r.going(); cells = cells[3:] {
			r.addTower(at, [3]string(cells))
		}
		left = slices.Clone(cells[:len(cells)%3])
	}
	if len(left) > 0 && r.going() && r.countTower(last) {
		r.fault(last.line, "the last tower has %s, but %s", english.Count(len(left), "value"), threeValues)
	}
}

// readTable reads the towers below a header.
func (r *reader) readTable(s *scanner, t *table) {
	var buffer []string
	for at, ok := s.next(); ok && r.going(); at, ok = s.next() {
		at.sep = t.sep
		if at.isComment() {
			r.checkComment(at, t)
			continue
		}
		buffer, _ = t.sep.split(buffer[:0], at.text)
		cells, count := buffer, ""
		if t.counted {
			count, cells = cells[0], cells[1:]
		}
		switch {
		case r.hidesTowers(at):
		case !t.fits(cells):
			r.badRow(at, len(cells), "the header names "+strconv.Itoa(t.filled)+"; name every column, an index too")
		case t.counted && count != strconv.Itoa(t.countFrom+r.met):
			r.fault(at.line, "%s should be row %d, as the first column counts them; if it is an index, name it", at.quoted(), t.countFrom+r.met)
			r.stopped = true
		case t.sep.countNumbers(cells[t.filled:]) != t.unnamed:
			r.fault(at.line, "%s differs from the first row in the columns that have no name; name them, or mend the row", at.quoted())
		case slices.ContainsFunc(cells, labelsTotals):
			r.fault(at.line, "%s looks like a row of totals; remove it, or rename it if it is a tower", at.quoted())
		default:
			r.addTower(at, t.pick(cells))
		}
	}
}

// hidesTowers refuses a quoted cell that runs over lines which look like towers:
// it is more likely two stray quotes than a note of several lines.
func (r *reader) hidesTowers(at row) bool {
	hides := strings.Contains(at.text, "\n") && at.towerLines() > 1
	if hides {
		r.fault(at.line, "a quote opens here and takes in a tower below; close or remove it")
		r.stopped = true
	}
	return hides
}

// checkComment refuses a line like "#3,0,0,90" under "id,x,y,o", which is
// either a tower with a name or one that has been commented out.
func (r *reader) checkComment(at row, t *table) {
	text := trimBlanks(at.text)
	cells := t.cells(text[1:])
	if slices.Contains(t.columns[:], 0) || strings.HasPrefix(text, "# ") || len(cells) <= slices.Max(t.columns[:]) {
		return
	}
	if picked := t.pick(cells); t.sep.countNumbers(picked[:]) == 3 {
		r.fault(at.line, `%s could be a comment or a tower; put its first cell in quotes, or start a comment with "# "`, at.quoted())
	}
}

var totalWords = []string{"total", "totals", "subtotal", "sum", "summe", "gesamt", "average", "avg", "mean", "σ", "∑"}

// labelsTotals reports whether a cell is like "Total" or "North Total". A sum of
// orientations is a multiple of 90 too, so such a row would pass for a tower.
func labelsTotals(cell string) bool {
	if cell == "" || len(cell) > 24 || isDigit(cell[len(cell)-1]) {
		return false
	}
	words := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) })
	return len(words) > 0 && (slices.Contains(totalWords, words[0]) || slices.Contains(totalWords, words[len(words)-1]))
}

// countTower counts one more tower, and reports whether there is room for it.
func (r *reader) countTower(at row) bool {
	switch r.met++; {
	case r.count > 0 && r.met > r.count:
		r.fault(at.line, "N on line %d is %s, but more follows the last tower: %s", r.countLine, english.Number(r.count), at.quoted())
	case r.met > solver.MaxTowers:
		r.fault(at.line, "there are more than %s, which is the limit", english.Count(solver.MaxTowers, "tower"))
	default:
		return true
	}
	r.stopped = true
	return false
}

// badRow counts a row that has the wrong number of values.
func (r *reader) badRow(at row, found int, wanted string) {
	if r.countTower(at) {
		r.fault(at.line, "%s has %s, but %s", at.quoted(), english.Count(found, "value"), wanted)
	}
}

// addTower takes a tower's x, y and orientation.
func (r *reader) addTower(at row, cells [3]string) {
	if !r.countTower(at) {
		return
	}
	var values [3]int64
	before, sums := len(r.problems), r.sums
	for part, cell := range cells {
		value, _ := r.integer(partNames[part], cell, at)
		switch {
		case part == partOrientation && r.met == 1 && cells == [3]string{"0", "1", "2"}:
			r.fault(at.line, "%s is no tower, as 2 is not a multiple of 90 degrees; if it is the header that pandas writes, remove it or make it x, y, o", at.quoted())
		case part == partOrientation && value%90 != 0:
			r.fault(at.line, "orientation %s is not a multiple of 90 degrees", quote(cell))
		case part != partOrientation && max(value, -value) > solver.MaxCoordinate:
			r.fault(at.line, "%s %s is outside the limit of ±%s", partNames[part], quote(cell), english.Number(solver.MaxCoordinate))
		}
		values[part] = value
		r.sums[part] += value
	}
	// Below 360 degrees a sum is no sign: three corners of a square add up to the fourth.
	if values == sums && values[partOrientation] >= 360 && r.count == 0 {
		r.fault(at.line, "%s looks like a row of totals; remove it", at.quoted())
	}
	if len(r.problems) == before {
		r.towers = append(r.towers, solver.Tower{X: int32(values[partX]), Y: int32(values[partY]), Initial: orientationOf(values[partOrientation])})
		r.lines = append(r.lines, int32(at.line))
	}
}

// integer returns a cell's value, or notes why it has none.
func (r *reader) integer(name, cell string, at row) (int64, bool) {
	if cell == "" {
		r.fault(at.line, "%s is empty", name)
		return 0, false
	}
	problem := func(err error) Problem {
		return Problem{at.line, fmt.Sprintf("%s %s %v%s", name, quote(cell), err, r.once(wayOut(name, err)))}
	}
	isOrientation := name == partNames[partOrientation]
	n, degrees, ok := at.sep.numeral(cell)
	if !ok || degrees && !isOrientation {
		r.problems = append(r.problems, problem(errNotNumber))
		return 0, false
	}
	if isOrientation && n.fraction == "000" {
		n.doubtful = false // nobody means 90,000 degrees
	}
	read := r.marks.interpret(n, at.sep, func() Problem { return problem(n.doubt()) })
	value, err := read.integer()
	if err != nil {
		if read.doubtful {
			err = n.doubt()
		}
		r.problems = append(r.problems, problem(err))
	}
	return value, err == nil
}

// once returns advice the first time that it is given, and "" from then on.
func (r *reader) once(advice string) string {
	if slices.ContainsFunc(r.problems, func(p Problem) bool { return strings.HasSuffix(p.Cause, advice) }) {
		return ""
	}
	return advice
}

// checkWhole looks for the faults that no single row shows.
func (r *reader) checkWhole(l layout, openBrackets int) {
	switch {
	case openBrackets > 0:
		r.fault(0, "a bracket is never closed, so the list may have been cut short")
	case r.met < r.count:
		last := l.constants[len(l.constants)-1].in.line // which may have been meant as a tower
		r.fault(last, "N is %s, but the input ends after %s below this line", english.Number(r.count), english.Count(r.met, "tower"))
	case r.met == 0 && len(r.problems) == 0:
		r.fault(0, "the table has no towers")
	}
	if len(r.marks.unsettled()) > 0 {
		return // the positions are not known for sure
	}
	for _, again := range repeats(r.towers, maxProblems+1) {
		t := r.towers[again.later]
		r.fault(int(r.lines[again.later]), "a second tower stands at (%d, %d); the first is on line %d", t.X, t.Y, r.lines[again.earlier])
	}
}
