package scene

import (
	"image"
	"image/color"
	"math"
)

// Colours are the picture's, by orientation. They differ in lightness and on
// the blue-yellow axis, so that they stay apart for colour-blind readers.
var Colours = [4]color.NRGBA{
	{0xf5, 0xcf, 0x47, 0xff},
	{0xd1, 0x55, 0x1f, 0xff},
	{0x3b, 0x45, 0xa8, 0xff},
	{0x7c, 0xc4, 0xe8, 0xff},
}

// PictureBytes returns the most memory that a Picture of this size takes: a
// colour and a count of votes for each pixel, at twice the width and height.
func (s Size) PictureBytes() int64 { return 2 * int64(2*s.Width) * int64(2*s.Height) }

// Picture draws each tower in view as a dot in the colour of its orientation,
// the initial one if before is set. Where dots overlap, the majority wins.
func (f Solved) Picture(v View, before bool) *image.Paletted {
	// While single dots can be told apart, twice the pixels keep them round.
	const sharpUpTo = 50_000
	count := f.count(v)
	if count <= sharpUpTo {
		v.Width, v.Height = 2*v.Width, 2*v.Height
	}
	palette := color.Palette{color.NRGBA{}}
	for _, c := range Colours {
		palette = append(palette, c)
	}
	picture := image.NewPaletted(image.Rect(0, 0, v.Width, v.Height), palette)

	// Each pixel runs the Boyer-Moore majority vote: it keeps one colour, and
	// that colour's lead over all the others.
	lead := make([]uint8, len(picture.Pix))
	dots, inView := dotsOf(f.dotRadius(v, count)), v.reach(0)
	for i, t := range f.Towers {
		if !inView(t) {
			continue
		}
		colour := 1 + uint8(f.Outcomes[i].Optimal)
		if before {
			colour = 1 + uint8(t.Initial)
		}
		centre := v.place(t)
		x, y := int(subpixels*centre.X), int(subpixels*centre.Y)
		for _, offset := range dots[x%subpixels][y%subpixels] {
			p := image.Pt(x/subpixels, y/subpixels).Add(offset)
			if !p.In(picture.Rect) {
				continue
			}
			switch at := picture.PixOffset(p.X, p.Y); {
			case lead[at] == 0:
				picture.Pix[at], lead[at] = colour, 1
			case picture.Pix[at] != colour:
				lead[at]--
			case lead[at] < math.MaxUint8:
				lead[at]++
			}
		}
	}
	return picture
}

// dotRadius returns a radius at which the dots all but cover the ground that
// the towers stand on. A coarse grid measures that ground.
func (f Solved) dotRadius(v View, count int) float64 {
	const cell, largest = 32, 14
	columns := v.Width/cell + 1
	used, ground := make([]bool, columns*(v.Height/cell+1)), 0
	inView := v.reach(0)
	for _, t := range f.Towers {
		if !inView(t) {
			continue
		}
		p := v.place(t)
		if at := int(p.Y)/cell*columns + int(p.X)/cell; !used[at] {
			used[at], ground = true, ground+cell*cell
		}
	}
	spacing := math.Sqrt(float64(ground) / float64(max(count, 1)))
	if spacing < 6 { // single dots cannot be seen, and gaps would only look like noise
		return max(spacing, 1)
	}
	return min(0.5*spacing, largest)
}

// subpixels is how finely a dot's centre is placed within a pixel. On whole
// pixels, the gaps between a lattice's dots would add up to a grid of lines.
const subpixels = 4

// dotsOf returns the pixels of a dot, as offsets from the pixel of its centre, for
// each place that the centre can have there.
func dotsOf(radius float64) (dots [subpixels][subpixels][]image.Point) {
	reach := int(radius) + 1
	for place := range subpixels * subpixels {
		x, y := place%subpixels, place/subpixels
		for dy := -reach; dy <= reach; dy++ {
			for dx := -reach; dx <= reach; dx++ {
				if math.Hypot(float64(dx)+0.5-(float64(x)+0.5)/subpixels, float64(dy)+0.5-(float64(y)+0.5)/subpixels) <= radius {
					dots[x][y] = append(dots[x][y], image.Pt(dx, dy))
				}
			}
		}
	}
	return dots
}
