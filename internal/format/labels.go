package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A label is a column's name, reduced to what matters: "Tower X (m)" is x in m.
type label struct{ name, unit string }

// fillers are words that add nothing to a column's name.
var fillers = []string{"coord", "coordinate", "pos", "position", "tower", "i", "in", "of", "value"}

// units maps the spellings of units to one each.
var units = map[string]string{
	"m": "m", "metres": "m", "meters": "m", "km": "km", "cm": "cm", "mm": "mm", "ft": "ft", "px": "px",
	"unit": "units", "units": "units",
	"°": "deg", "deg": "deg", "degree": "deg", "degrees": "deg",
	"rad": "rad", "radian": "rad", "radians": "rad",
}

func parseLabel(cell string) label {
	var l label
	isBreak := func(r rune) bool { return r <= unicode.MaxASCII && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	name, bracketed := strings.ToLower(sample(cell)), ""
	if at := strings.IndexAny(name, "(["); at >= 0 {
		name, bracketed = name[:at], name[at:]
	}
	for _, word := range strings.FieldsFunc(name, isBreak) {
		if unit, ok := units[word]; ok {
			l.unit = unit
		} else if !slices.Contains(fillers, word) {
			l.name += word
		}
	}
	for _, word := range strings.FieldsFunc(bracketed, isBreak) {
		if unit, ok := units[word]; ok {
			l.unit = unit
		}
	}
	if l.name == "" && l.unit == "deg" && bracketed == "" {
		l.name = "degrees"
	}
	return l
}

// The three values of a tower, in the contest's order.
const (
	fieldX = iota
	fieldY
	fieldOrientation
)

var fieldNames = [3]string{"x", "y", "orientation"}

// spellings lists each field's names, in groups. A later group counts only if
// no column has a name from an earlier one.
var spellings = [3][][]string{
	{{"x", "xi", "xcoord", "xpos", "posx", "xcoordinate"}, {"east", "easting"}},
	{{"y", "yi", "ycoord", "ypos", "posy", "ycoordinate"}, {"north", "northing"}},
	{
		{"initial", "initialorientation", "initialangle", "startorientation", "startingorientation", "startangle"},
		{"o", "oi", "orientation", "orient", "angle"},
		{"direction", "heading", "bearing", "theta", "θ", "degrees"},
		{"rotation"},
	},
}

// A header says where a table's columns are.
type header struct {
	sep     separator
	columns [3]int // by field; -1 if the header lacks it
	width   int
	filled  int    // the width up to the last column that has a name
	named   int    // how many of the fields it has
	fault   string // why it cannot be used, if it cannot
}

// findHeader tries a line as a header with each separator, and returns the
// reading that names the most fields.
func findHeader(line string, candidates []separator) header {
	var best header
	for _, sep := range candidates {
		cells, _ := sep.split(nil, line[:min(len(line), 4*sampleBytes)])
		if h := newHeader(sep, cells); h.named > best.named {
			best = h
		}
	}
	return best
}

func newHeader(sep separator, cells []string) header {
	if sep == spaces {
		cells = joinUnits(cells)
	}
	h := header{sep: sep, width: len(cells)}
	labels := make([]label, len(cells))
	for i, cell := range cells {
		if labels[i] = parseLabel(cell); cell != "" {
			h.filled = i + 1
		}
	}
	var found [3]label
	for field := range spellings {
		columns := columnsFor(field, labels)
		if len(columns) == 0 {
			h.columns[field] = -1
			h.fault = fmt.Sprintf("the header has no column named %s; it needs x, y and orientation", fieldNames[field])
			continue
		}
		h.columns[field], found[field] = columns[0], labels[columns[0]]
		h.named++
		if len(columns) > 1 {
			h.fault = fmt.Sprintf("both %s and %s could be the %s column; rename or remove one",
				quote(cells[columns[0]]), quote(cells[columns[1]]), fieldNames[field])
		}
	}
	if h.fault == "" {
		h.fault = unitFault(found)
	}
	if h.fault == "" && anticlockwise.MatchString(cells[h.columns[fieldOrientation]]) {
		h.fault = "the orientations are anticlockwise; give them clockwise"
	}
	return h
}

var anticlockwise = regexp.MustCompile(`(?i)(anti|counter)[- ]?clockwise|\bccw\b`)

// joinUnits gives a unit in brackets back to the name that a space cut it from.
func joinUnits(cells []string) []string {
	joined := cells[:0]
	for _, cell := range cells {
		if last := len(joined) - 1; last >= 0 && strings.IndexAny(cell, "([") == 0 && len(joined[last]) < sampleBytes {
			joined[last] += " " + cell
		} else {
			joined = append(joined, cell)
		}
	}
	return joined
}

func columnsFor(field int, labels []label) (columns []int) {
	for _, group := range spellings[field] {
		if group[0] == "rotation" && len(labels) > 3 {
			break // beside other columns it is more likely a change of orientation, as in the result CSV
		}
		for i, l := range labels {
			if slices.Contains(group, l.name) {
				columns = append(columns, i)
			}
		}
		if len(columns) > 0 {
			break
		}
	}
	return columns
}

// unitFault says why numbers in these units cannot be taken as they stand.
func unitFault(fields [3]label) string {
	x, y := fields[fieldX].unit, fields[fieldY].unit
	switch {
	case fields[fieldOrientation].unit == "rad":
		return "the orientations are in radians; give them in degrees"
	case x != "" && y != "" && x != y:
		return fmt.Sprintf("x is in %s and y is in %s; give both in one unit", x, y)
	}
	return ""
}
