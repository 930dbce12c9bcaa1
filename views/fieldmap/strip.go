package fieldmap

import (
	"slices"
	"strconv"
	"strings"

	"energygen/internal/solver"
)

// A strip is a row of square cells, one for each tower, with an arrow in each.
const (
	stripCell   = 10 // in the units of its paths
	stripPixels = 14 // on the page, where there is room
)

// stripArrows outlines each orientation's arrow from the top left of its cell.
var stripArrows = [4]string{"m5 1.5 3 6.5-3-1.5-3 1.5z", "m8.5 5-6.5 3 1.5-3-1.5-3z", "m5 8.5 3-6.5-3 1.5-3-1.5z", "m1.5 5 6.5 3-1.5-3 1.5-3z"}

const stripSquare = "h10v10h-10z"

// stripPath draws a shape in the cell of each tower that has an orientation.
func stripPath(orientations []solver.Orientation, which solver.Orientation, shape string) string {
	path := make([]byte, 0, 2048) // enough for any strip, and on the stack
	for i, o := range orientations {
		if o == which {
			path = append(append(strconv.AppendInt(append(path, 'M'), int64(stripCell*i), 10), " 0"...), shape...)
		}
	}
	return string(path)
}

// orientationList is a strip's text alternative.
func orientationList(orientations []solver.Orientation) string {
	if len(orientations) > 10 && slices.Min(orientations) == slices.Max(orientations) {
		return "all at " + Degrees(orientations[0])
	}
	words := make([]string, len(orientations))
	for i, o := range orientations {
		words[i] = Degrees(o)
	}
	return strings.Join(words, " ")
}
