package plot

import (
	"math"

	"energygen/views/link"
)

// A span is a range of P/G, with the arithmetic that zooming needs.
type span link.Range

func (r span) width() float64  { return r.To - r.From }
func (r span) middle() float64 { return (r.From + r.To) / 2 }

// clamp returns the value of the range that is nearest to x.
func (r span) clamp(x float64) float64 { return min(max(x, r.From), r.To) }

// part returns a part of the range with about that width, as nearly centred on a
// value as fits. It is never so narrow that the axis's labels could not tell its
// values apart, and its ends are round, for the sake of the address.
func (r span) part(centre, width float64) span {
	width = max(width, r.clamp(centre)/50, r.width()/10_000)
	if width > 0.9*r.width() {
		return r
	}
	from := min(max(centre-width/2, r.From), r.To-width)
	step := roundUp(width / 100)
	return span{nearestMultiple(from, step), nearestMultiple(from+width, step)}
}

// nearestMultiple rounds x to a multiple of a round step. It gives 0.3 where plain
// arithmetic would give 0.30000000000000004.
func nearestMultiple(x, step float64) float64 { return toDigits(step*math.Round(x/step), 12) }
