package main

import (
	"os"
	"runtime/debug"

	"energygen/internal/memory/hugepage"
)

// This file holds every setting of the Go runtime that the command changes.

// tuneRuntime sets how often garbage is collected.
//
// The heap is a few large arrays without pointers, so collecting it costs next to
// nothing. Collecting it often lets each phase reuse the last one's memory, which
// lowers the peak and spares page faults. A curve makes garbage for a long time,
// and so would use all the slack that it is given: it gets less.
//
// GOGC overrides this. The large arrays also ask for huge pages, unless
// GODEBUG=disablethp=1 is set: see package hugepage.
func tuneRuntime(curve bool) {
	switch {
	case os.Getenv("GOGC") != "":
	case curve:
		debug.SetGCPercent(5)
	default:
		debug.SetGCPercent(20)
	}
}

// primeHeap asks for huge pages under the heap that an input of some bytes is
// going to need. With a few hundred thousand towers, most arrays are too small to
// fill huge pages of their own, and page faults would take a tenth of the time.
// A smaller input would waste too much of its last huge page.
func primeHeap(input int) {
	if input >= 2<<20 {
		hugepage.Prime(20 << 20)
	}
}
