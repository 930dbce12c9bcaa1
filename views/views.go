// Package views renders the form, the history, and the pages of a job and of an
// upload, from what it is handed. Its subpackages draw the map, the plots and the
// lesson. None of them holds a limit, reads the database or runs the solver.
package views

import (
	"embed"
	"fmt"
	"strings"
	"time"
)

//go:generate go tool templ generate

// Static holds the style sheets, scripts and icon, under static/.
//
//go:embed static
var Static embed.FS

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

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
