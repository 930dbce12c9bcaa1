package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"energygen/internal/solver"
)

const (
	quietFor     = time.Second // a run shorter than this shows no progress
	refreshEvery = 200 * time.Millisecond
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// showProgress keeps one line of a terminal up to date with the meter. The
// function that it returns stops that, and clears the line.
func showProgress(terminal io.Writer, meter *solver.Meter) (hide func()) {
	stop, stopped := make(chan struct{}), make(chan struct{})
	show := func(text string) { _, _ = fmt.Fprintf(terminal, "\r%-40s\r", text) }
	go func() {
		defer close(stopped)
		for wait := quietFor; ; wait = refreshEvery {
			select {
			case <-time.After(wait):
				now := meter.Progress()
				show(fmt.Sprintf("%s: %.0f%%", now.Phase, 100*now.Share))
			case <-stop:
				if wait != quietFor {
					show("")
				}
				return
			}
		}
	}()
	return func() {
		close(stop)
		<-stopped
	}
}
