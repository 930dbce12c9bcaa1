package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"energygen/internal/english"
)

// constantName returns "N", "R", "G" or "P" for a word that names one, or else "".
func constantName(word string) string {
	return constantWords[parseLabel(word).name]
}

var constantWords = map[string]string{
	"n": "N", "towers": "N",
	"r": "R", "range": "R", "radius": "R",
	"g": "G", "interaction": "G",
	"p": "P", "passive": "P",
}

// constantNames reads a line such as "N,R,G,P". It returns the constant that each
// column holds, or "" for any other column. For another kind of line it returns nil.
func constantNames(line string) (names []string, sep separator) {
	for _, sep := range separators {
		cells, _ := sep.split(nil, sample(line))
		names = make([]string, len(cells))
		for i, cell := range cells {
			names[i] = constantName(cell)
		}
		isProse := sep == spaces && slices.Contains(names, "")
		if sorted := strings.Join(slices.Sorted(slices.Values(names)), ""); !isProse && (sorted == "GNPR" || sorted == "GPR") {
			return names, sep
		}
	}
	return nil, 0
}

// readNamedConstants reads the row of values below a row of their names.
func (r *reader) readNamedConstants(names []string, sep separator) {
	r.hasHead = true
	if !r.nextRow() {
		r.stop("the names of the constants have no values below them")
		return
	}
	if !slices.Contains(names, "") {
		sep, _ = detect(r.line, r.candidates) // the values may be typed another way than the names
	}
	cells := r.cells(nil, sep)
	for len(cells) > len(names) && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) != len(names) {
		r.stop(fmt.Sprintf("%s has %s, but the names above it are %d", quote(trimBlanks(r.line)), english.Count(len(cells), "value"), len(names)))
		return
	}
	for i, name := range names {
		if name != "" {
			r.setConstant(name, cells[i], sep)
		}
	}
}

// assignment matches "R = 10" at the start of a line, or R and 10 in two cells.
var assignment = regexp.MustCompile(`^[ \t]*([NRGPnrgp])[ \t]*[=:,; \t][ \t]*([+-]?\d+(?:\.\d+)?)[,; \t]*`)

// readAssignments reads the current line if it is nothing but assignments to constants.
func (r *reader) readAssignments() bool {
	var found [][]string
	for rest := r.line; rest != ""; {
		match := assignment.FindStringSubmatch(sample(rest))
		if match == nil || len(found) == len(headNames) {
			return false
		}
		found, rest = append(found, match), rest[len(match[0]):]
	}
	for _, match := range found {
		r.setConstant(strings.ToUpper(match[1]), match[2], spaces)
	}
	return true
}
