package main

import (
	"fmt"
	"io"
	"os"
	"time"
)

const refreshEvery = 100 * time.Millisecond

// A progress keeps one line of a terminal up to date. Anywhere else it writes nothing.
type progress struct {
	terminal io.Writer
	shownAt  time.Time
}

func newProgress(stderr io.Writer) *progress {
	if file, ok := stderr.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			return &progress{terminal: file}
		}
	}
	return &progress{terminal: io.Discard}
}

// show replaces the line, unless it has only just been replaced.
func (p *progress) show(line string) {
	if time.Since(p.shownAt) >= refreshEvery {
		p.showNow(line)
	}
}

func (p *progress) showNow(line string) {
	p.shownAt = time.Now()
	_, _ = fmt.Fprintf(p.terminal, "\r%-70s\r", line)
}

func (p *progress) hide() {
	p.showNow("")
	p.shownAt = time.Time{}
}
