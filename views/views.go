// Package views renders the pages from what it is handed. It holds no limit,
// reads no database and runs nothing of the solver.
package views

import (
	"embed"
	"fmt"
	"strings"
	"time"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/internal/solver"
)

//go:generate go tool templ generate

// Static holds the style sheets, scripts and icon, under static/.
//
//go:embed static
var Static embed.FS

// number writes an integer with thousands separators and a true minus sign.
func number[N int | int32 | int64](n N) string {
	return strings.Replace(english.Number(n), "-", "−", 1)
}

// signed is number, with a plus before what is above zero.
func signed(n int64) string {
	if n > 0 {
		return "+" + number(n)
	}
	return number(n)
}

func degrees(o solver.Orientation) string { return [4]string{"0°", "90°", "180°", "270°"}[o] }

// degreeList writes numbers of degrees with commas between them.
func degreeList(list []int64) string {
	words := make([]string, len(list))
	for i, d := range list {
		words[i] = fmt.Sprintf("%d°", d)
	}
	return strings.Join(words, ", ")
}

// turn describes the way from one orientation to another.
func turn(from, to solver.Orientation) string {
	return map[int]string{0: "none", 90: "90° clockwise", 180: "half turn", -90: "90° anticlockwise"}[from.Rotation(to)]
}

func duration(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return fmt.Sprintf("%d µs", d.Microseconds())
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	default:
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
}

// JobPath returns the address of a job's page.
func JobPath(id int64) string { return fmt.Sprintf("/jobs/%d", id) }

// UploadPath returns the address of an upload's view of the history.
func UploadPath(id int64) string { return FilterURL("/jobs", model.Filter{Upload: id}) }

// capital starts a text of ours with a capital letter.
func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
