package diagram

import (
	"iter"
	"math"
	"slices"

	"energygen/internal/solver/textbook"
)

// A column lists its towers from the top: those on the source's side of the cut,
// and then those on the sink's.
type column struct{ upper, lower []int }

// columns are the towers whose bit starts as 1, and those whose bit starts as 0.
type columns [2]column

func newColumns(cut *textbook.Cut) (towers columns) {
	for i, all := range []textbook.Set{cut.Ones, textbook.All(cut.Towers) &^ cut.Ones} {
		towers[i] = column{slices.Collect((all & cut.SourceSide).Each), slices.Collect((all &^ cut.SourceSide).Each)}
	}
	return towers
}

// spacer returns the height, in rows, that parts the two sides.
func (c column) spacer() float64 {
	if len(c.upper) == 0 || len(c.lower) == 0 {
		return 0
	}
	return cutGap
}

// rows returns the column's height.
func (c column) rows() float64 { return float64(len(c.upper)+len(c.lower)) + c.spacer() }

// places yields each tower, and how many rows below the column's middle it stands.
func (c column) places() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i, tower := range slices.Concat(c.upper, c.lower) {
			row := float64(i) + 0.5 - c.rows()/2
			if i >= len(c.upper) {
				row += c.spacer()
			}
			if !yield(tower, row) {
				return
			}
		}
	}
}

// gap returns how many rows below the column's middle the two sides meet.
func (c column) gap() float64 { return float64(len(c.upper)) + c.spacer()/2 - c.rows()/2 }

// untangle swaps towers of one column and one side, for as long as that helps.
func (towers columns) untangle(cut *textbook.Cut) {
	pairs := slices.DeleteFunc(cut.AllArcs(), func(a textbook.Arc) bool { return a.IsTerminal() || a.From > a.To })
	for least, improved := towers.tangle(pairs), true; improved; {
		improved = false
		for _, group := range [][]int{towers[0].upper, towers[0].lower, towers[1].upper, towers[1].lower} {
			for i := range group {
				for j := range i {
					group[i], group[j] = group[j], group[i]
					if tangle := towers.tangle(pairs); tangle < least-0.01 {
						least, improved = tangle, true
					} else {
						group[i], group[j] = group[j], group[i]
					}
				}
			}
		}
	}
}

// tangle says how hard the pairs' edges are to follow: how often they cross, and
// how far they go up and down.
func (towers columns) tangle(pairs []textbook.Arc) (tangle float64) {
	const rowsPerCrossing = 3
	// Going down the left column and up the right one, two edges cross if their ends alternate.
	var rows, around [DetailedUpTo]float64
	for i, c := range towers {
		for tower, row := range c.places() {
			rows[tower], around[tower] = row, []float64{row, 2*DetailedUpTo - row}[i]
		}
	}
	for i, a := range pairs {
		tangle += math.Abs(rows[a.From] - rows[a.To])
		side := func(tower int) float64 { return (around[tower] - around[a.From]) * (around[tower] - around[a.To]) }
		for _, b := range pairs[:i] {
			if side(b.From)*side(b.To) < 0 {
				tangle += rowsPerCrossing
			}
		}
	}
	return tangle
}
