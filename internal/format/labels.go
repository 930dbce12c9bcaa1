package format

import (
	"math"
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
	name, bracketed, _ := strings.Cut(strings.Replace(strings.ToLower(sample(cell)), "[", "(", 1), "(")
	outside := len(strings.FieldsFunc(name, isBreak))
	for i, word := range strings.FieldsFunc(name+" "+bracketed, isBreak) {
		if unit, ok := units[word]; ok {
			l.unit = unit
		} else if i < outside && !slices.Contains(fillers, word) {
			l.name += word
		}
	}
	if l.name == "" && l.unit == "deg" && bracketed == "" {
		l.name = "degrees"
	}
	return l
}

// The three parts of a tower, in the contest's order.
const (
	partX = iota
	partY
	partOrientation
)

var partNames = [3]string{"x", "y", "orientation"}

// spellings lists each part's names, in groups. A later group counts only if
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

// names splits a row of names. A unit in brackets stays with its name.
func (sep separator) names(text string) (names []string) {
	cells, _ := sep.split(nil, text)
	for _, cell := range cells {
		if last := len(names) - 1; sep == spaces && last >= 0 && strings.IndexAny(cell, "([") == 0 {
			names[last] += " " + cell
		} else {
			names = append(names, cell)
		}
	}
	return names
}

// defaultNames are the headers that R and pandas give three columns that have no
// names. A nameless first column holds the rows' numbers.
var defaultNames = [][]string{
	{"V1", "V2", "V3"}, {"", "V1", "V2", "V3"},
	{"X1", "X2", "X3"}, {"", "X1", "X2", "X3"},
	{"", "0", "1", "2"},
}

// findColumns returns, for each part, the places of the cells that name it best.
func findColumns(cells []string) (columns [3][]int) {
	for _, names := range defaultNames {
		if x := len(names) - 3; slices.EqualFunc(names, withoutPadding(cells), strings.EqualFold) {
			return [3][]int{{x}, {x + 1}, {x + 2}}
		}
	}
	best := [3]int{math.MaxInt, math.MaxInt, math.MaxInt}
	for i, cell := range cells {
		name := parseLabel(cell).name
		if name == "rotation" && len(cells) > 3 {
			continue // beside other columns it is more likely a change of orientation, as in the result CSV
		}
		for part, groups := range spellings {
			switch rank := slices.IndexFunc(groups, func(group []string) bool { return slices.Contains(group, name) }); {
			case rank == best[part]:
				columns[part] = append(columns[part], i)
			case 0 <= rank && rank < best[part]:
				columns[part], best[part] = []int{i}, rank
			}
		}
	}
	return columns
}

// headNames are the values that the contest's format starts with.
var headNames = []string{"N", "R", "G", "P"}

var constantWords = map[string]string{
	"n": "N", "towers": "N", "numbertowers": "N",
	"r": "R", "range": "R", "radius": "R",
	"g": "G", "interaction": "G", "interactionenergy": "G",
	"p": "P", "passive": "P", "passiveenergy": "P",
}

// constantName returns "N", "R", "G" or "P" for text that names one, or else "".
func constantName(text string) string { return constantWords[parseLabel(text).name] }
