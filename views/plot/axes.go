// Package plot draws a job's curve, and the average of many.
package plot

import (
	"fmt"
	"math"
	"strconv"

	"energygen/views/link"
)

// axes place values in a plot whose x is P/G, and whose y runs from 0 to 1.
type axes struct {
	width, height float64 // of the whole drawing
	top           float64 // the space above the axes, for a caption and a legend
	from, to      float64 // P/G at the two ends
}

// The margins on the other sides, for the labels.
const plotLeft, plotRight, plotBottom = 36, 14, 38

func (a axes) right() float64  { return a.width - plotRight }
func (a axes) bottom() float64 { return a.height - plotBottom }

func (a axes) viewBox() string { return fmt.Sprintf("0 0 %.0f %.0f", a.width, a.height) }

// x places a value of P/G, or the axis's end for one beyond it.
func (a axes) x(ratio float64) float64 {
	return plotLeft + min(max((ratio-a.from)/(a.to-a.from), 0), 1)*(a.right()-plotLeft)
}

func (a axes) y(value float64) float64 { return a.bottom() - value*(a.bottom()-a.top) }

// ticks returns round values of P/G that are far enough apart for their labels.
func (a axes) ticks() (ticks []float64) {
	const labelWidth = 55
	step := roundUp((a.to - a.from) * labelWidth / (a.right() - plotLeft))
	for i := math.Ceil(a.from / step); i*step <= a.to; i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

// roundUp returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= x {
			return digit * power
		}
	}
	return 10 * power
}

// rough writes a value to a few digits, without an exponent.
func rough(x float64) string { return link.Exact(toDigits(x, 4)) }

// toDigits rounds a value to that many significant digits.
func toDigits(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.*g", digits, x), 64) // it was just written as a float
	return rounded
}
