package main

import (
	"runtime"

	"energygen/internal/jobs"
	"energygen/internal/memory/hugepage"
)

const (
	// spareThreads lets requests run at once while solves keep every core busy.
	// Without them, each step of a request would wait out a 10 ms time slice.
	spareThreads = 4
	ballastBytes = 28 << 20
)

// ballast is never touched, so it makes the heap larger without using memory.
var ballast []byte

// tuneRuntime holds every setting of the Go runtime that the server changes. It
// returns the number of cores, which GOMAXPROCS no longer tells afterwards.
func tuneRuntime(queue jobs.Config) (cores int) {
	// Each large solve starts a goroutine for every core. With a thread for each of
	// those, the system shares out the cores, and it runs a request's thread promptly.
	cores = runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(cores*queue.WideSolves() + spareThreads)

	// The collector runs whenever the heap has doubled. Ours is so small that, under
	// a load of small jobs, this would be fifty times a second.
	ballast = make([]byte, ballastBytes)

	// The heap grows by about this much between collections. Huge pages spare it most
	// of its page faults. GODEBUG=disablethp=1 turns them off.
	hugepage.Prime(2 * len(ballast))
	return cores
}
