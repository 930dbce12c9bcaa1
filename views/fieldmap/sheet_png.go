package fieldmap

import (
	"image"
	"image/color"
	"image/draw"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"energygen/views/fieldmap/scene"
)

// PictureFile returns a scene's picture on white, with a legend and a caption
// under it. size is that of the picture's view, which may have fewer pixels.
func PictureFile(picture *image.Paletted, size scene.Size, caption []string) (*image.Paletted, error) {
	s := newSheet(size, orientationKeys(), caption)
	scale := float64(picture.Rect.Dx()) / s.width
	at := func(x, y float64) image.Point { return image.Pt(int(scale*x), int(scale*y)) }

	// The picture's pixels keep their places in the palette. Its first colour is
	// the ground, and the greys after its last smooth the edges of the letters.
	palette := slices.Clone(picture.Palette)
	palette[0] = color.White
	for grey := 0; grey < 0xff; grey += 0x11 {
		palette = append(palette, color.Gray{Y: uint8(grey)})
	}
	file := image.NewPaletted(image.Rectangle{Max: at(s.width, s.height)}, palette)
	copy(file.Pix, picture.Pix)

	face, err := typeface(12 * scale)
	if err != nil {
		return nil, err
	}
	write := func(text string, start image.Point) {
		pen := font.Drawer{Dst: file, Src: image.Black, Face: face, Dot: fixed.P(start.X, start.Y)}
		pen.DrawString(text)
	}
	for o, k := range s.keys {
		square := image.Rectangle{at(k.x, k.symbolTop()), at(k.x+symbolSize, k.symbolTop()+symbolSize)}
		draw.Draw(file, square, image.NewUniform(scene.Colours[o]), image.Point{}, draw.Src)
		write(k.text, at(k.textLeft(), k.y))
	}
	for _, line := range s.caption {
		write(line.text, at(sheetMargin, line.y))
	}
	return file, nil
}

// typeface returns the Go font at a size in pixels. It has Latin, Greek and
// Cyrillic letters, and draws a box for any other.
func typeface(size float64) (font.Face, error) {
	regular, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, err
	}
	const dotsPerInch = 72 // at which a point is a pixel
	return opentype.NewFace(regular, &opentype.FaceOptions{Size: size, DPI: dotsPerInch})
}
