package web

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"energygen/internal/harness"
)

func TestTheMainPathInFirefoxAndWebKit(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("Chromium's tests take the server down the same path")
	}
	for engine, open := range map[string]func(*testing.T) *window{"Firefox": openFirefox, "WebKit": openWebKit} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			a, w := newIdleApp(t, Config{LoopbackOnly: true}), open(t)

			// Paste, and watch the job end.
			w.visit(a.URL)
			w.press("#text", strings.ReplaceAll(sample, "\n", enterKey))
			w.click("#solve")
			w.sees("#underway", "Next in the queue")
			w.until(`window.samePage = true`)
			a.work()
			w.sees("#energy", "35")

			// Move the slider.
			const second = `#world [data-tower="2"] title`
			w.until(drawn)
			w.sees(second, "turns from 180° to 0°")
			w.press("#piece", rightArrowKey)
			w.sees(second, "stays at 180°")
			w.until(`location.search == "?piece=2" && window.samePage`)

			// Download.
			w.click("#result-csv")
			w.saved("Sample-1-result.csv", a.get("/jobs/1/result.csv").Body)

			// Upload a zip.
			zip := filepath.Join(t.TempDir(), "round.zip")
			must(t, os.WriteFile(zip, harness.Zip("north.in", samples[1], "south.in", samples[2]), 0o600))
			w.visit(a.URL)
			w.press("#file", zip)
			w.sees("#chosen", "round.zip") // which moves the button
			w.click("#solve")
			w.sees("#job-2", "2,998")
			w.sees("#job-3", "4,002")

			// Search.
			w.visit(a.URL + "/jobs")
			w.press("[name=q]", "south")
			w.until(`$("#job-3") && !$("#job-1") && !$("#job-2")`)

			// Delete, and undo.
			w.visit(a.URL + "/jobs/1")
			w.click("#delete")
			w.until(`$("#undo") && !$("#job-1")`)
			a.get("/api/jobs/1").is(http.StatusNotFound)
			w.click("#undo")
			w.sees("#job-1", "Sample 1")
		})
	}
}
