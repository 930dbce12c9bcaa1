package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"energygen/internal/english"
	"energygen/internal/solver"
)

// A reader gathers an instance, and the faults in it, from any supported layout.
type reader struct {
	scanner
	candidates []separator // those that the next row may use
	buffer     []string

	own         solver.Constants // as the file states them
	count       int              // N as the file states it, or 0
	countLine   int              // the line that states the constants, or 0
	hasHead     bool             // all the constants have been read, so the towers come next
	headIsSplit bool             // and they stood on several lines

	towers   []solver.Tower // those without faults
	lines    []int32        // where each of them stands
	rows     int            // towers met, with or without faults
	problems []Problem
	stopped  bool // a fault has made the rest of the file meaningless
	marks    marks
	sums     sums
}

func readAny(data []byte, given solver.Constants) (*solver.Instance, error) {
	text, err := plainText(data)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(text) == "" {
		return nil, refuse(Empty, "the input is empty")
	}
	r := &reader{scanner: newScanner(text), candidates: separators}
	if !r.readLayout() {
		return nil, cmp.Or(recognise(texts, sample(text)), refuse(Prose, "the input has no numbers to read"))
	}
	in := &solver.Instance{Constants: r.own.With(given), Towers: r.towers}
	more := len(r.problems) >= maxProblems
	if r.going() {
		r.checkWhole(in)
	}
	r.problems = append(r.problems, r.marks.unsettled()...)
	if len(r.problems) == 0 {
		return in, nil
	}
	if err := recognise(texts, sample(text)); err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	more = more || len(r.problems) > maxProblems
	return nil, &Error{Problems: r.problems[:min(len(r.problems), maxProblems)], More: more}
}

// going reports whether it is worth reading on.
func (r *reader) going() bool { return !r.stopped && len(r.problems) < maxProblems }

// fault notes a problem on the current line.
func (r *reader) fault(cause string) { r.faultAt(r.number, cause) }

func (r *reader) faultAt(line int, cause string) {
	r.problems = append(r.problems, Problem{line, cause})
}

// stop is fault for a problem that ends the reading.
func (r *reader) stop(cause string) {
	r.fault(cause)
	r.stopped = true
}

// checkWhole looks for the faults that no single row shows.
func (r *reader) checkWhole(in *solver.Instance) {
	switch {
	case r.rows < r.count && r.headIsSplit:
		r.faultAt(r.countLine, fmt.Sprintf("N is %s and this line is taken to end R G P, which leaves only %s", english.Number(r.count), english.Count(r.rows, "tower")))
	case r.rows < r.count:
		r.faultAt(r.countLine, fmt.Sprintf("N is %s, but the input ends after %s", english.Number(r.count), english.Count(r.rows, "tower")))
	case r.rows == 0:
		r.faultAt(0, "the table has no towers")
	}
	if missing := missingConstants(in.Constants); missing != "" && !r.hasHead {
		r.faultAt(0, fmt.Sprintf(`a bare table of towers needs R, G and P, and this lacks %s: give them along with it (as fields, or the flags -r, -g and -p), or put a line "N R G P" above the towers`, missing))
	} else if err := in.Constants.Validate(); err != nil {
		for cause := range strings.SplitSeq(err.Error(), "\n") {
			r.faultAt(r.countLine, cause)
		}
	}
	if len(r.marks.unsettled()) > 0 {
		return // the positions are not known for sure
	}
	for _, again := range repeats(r.towers, maxProblems+1) {
		t := r.towers[again.later]
		r.faultAt(int(r.lines[again.later]), fmt.Sprintf("a second tower stands at (%d, %d); the first is on line %d", t.X, t.Y, r.lines[again.earlier]))
	}
}

// setConstant takes the file's N, R, G or P.
func (r *reader) setConstant(name, cell string, sep separator) {
	r.countLine = r.number
	value, ok := r.integer(name, cell, sep)
	if !ok {
		value = 1 // the fault is noted; this keeps it from being noted twice
	}
	switch name {
	case "N":
		if err := solver.ValidateCount(value); err != nil {
			r.stop(err.Error())
		} else if ok {
			r.count = int(value)
		}
	case "R":
		r.own.R = value
	case "G":
		r.own.G = value
	case "P":
		r.own.P = value
	}
}

// countRow counts one more tower, and reports whether there is room for it.
func (r *reader) countRow() bool {
	r.rows++
	switch {
	case r.count > 0 && r.rows > r.count:
		r.stop(fmt.Sprintf("N on line %d is %s, but more follows the last tower: %s", r.countLine, english.Number(r.count), quote(trimBlanks(r.line))))
	case r.rows > solver.MaxTowers:
		r.stop("there are more than " + english.Count(solver.MaxTowers, "tower") + ", which is the limit")
	}
	return !r.stopped
}

// badRow counts a row that has the wrong number of values.
func (r *reader) badRow(found int, wanted string) {
	if r.countRow() {
		r.fault(fmt.Sprintf("%s has %s, but %s", quote(trimBlanks(r.line)), english.Count(found, "value"), wanted))
	}
}

// addTower takes a tower's x, y and orientation.
func (r *reader) addTower(cells [3]string, sep separator) {
	if !r.countRow() {
		return
	}
	var values [3]int64
	before := len(r.problems)
	for field, cell := range cells {
		name := fieldNames[field]
		value, _ := r.integer(name, cell, sep)
		switch {
		case field == fieldOrientation && value%90 != 0:
			r.fault(fmt.Sprintf("orientation %s is not a multiple of 90 degrees", quote(cell)))
		case field != fieldOrientation && max(value, -value) > solver.MaxCoordinate:
			r.fault(fmt.Sprintf("%s %s is outside the limit of ±%s", name, quote(cell), english.Number(solver.MaxCoordinate)))
		}
		values[field] = value
	}
	if r.sums.add(values) && r.count == 0 {
		r.fault(quote(trimBlanks(r.line)) + totalsAdvice)
	}
	if len(r.problems) == before {
		r.towers = append(r.towers, solver.Tower{
			X: int32(values[fieldX]), Y: int32(values[fieldY]), Initial: orientationOf(values[fieldOrientation]),
		})
		r.lines = append(r.lines, int32(r.number))
	}
}

// integer returns a cell's value, or notes why it has none.
func (r *reader) integer(name, cell string, sep separator) (int64, bool) {
	if cell == "" {
		r.fault(name + " is empty")
		return 0, false
	}
	describe := func(err error) string { return fmt.Sprintf("%s %s %v", name, quote(cell), err) }
	n, degrees, ok := sep.numeral(cell)
	if !ok || degrees && name != fieldNames[fieldOrientation] {
		r.fault(describe(errNotNumber))
		return 0, false
	}
	if name == fieldNames[fieldOrientation] && n.fraction == "000" {
		n.doubtful = false // nobody means 90,000 degrees
	}
	read := r.marks.interpret(n, sep, func() Problem { return Problem{r.number, describe(n.doubt())} })
	value, err := read.integer()
	if err != nil {
		if read.doubtful {
			err = n.doubt()
		}
		r.fault(describe(err))
	}
	return value, err == nil
}
