package judge

import "time"

// habits sum up all the runs of a program so far.
type habits struct {
	first         *Trial
	outputsDiffer bool
	answersDiffer bool // the right ones

	// Of the runs that were not stopped:
	longest           time.Duration // by the clock
	leastCPU, mostCPU time.Duration
}

func (h *habits) add(t *Trial) {
	if h.first == nil {
		h.first = t
	}
	h.outputsDiffer = h.outputsDiffer || t.Stdout != h.first.Stdout
	h.answersDiffer = h.answersDiffer || t.Solution.Energy != h.first.Solution.Energy
	if t.stopped() {
		return
	}
	if h.longest == 0 || t.CPU < h.leastCPU {
		h.leastCPU = t.CPU
	}
	h.longest, h.mostCPU = max(h.longest, t.Elapsed), max(h.mostCPU, t.CPU)
}

// sameOutput reports whether the input has had no effect on the output.
func (h *habits) sameOutput() bool { return h.answersDiffer && !h.outputsDiffer }

// patience returns how long to wait for a run before taking it to hang: several
// times the longest run that ended, but never more than the limit.
func (h *habits) patience(limit time.Duration) time.Duration {
	if h.longest == 0 {
		return limit
	}
	return min(max(4*h.longest, 100*time.Millisecond), limit)
}

// slowsDown reports whether some runs that ended came near the limit while others
// were quick. Such a program is slow, where another that is stopped hangs.
func (h *habits) slowsDown(limit time.Duration) bool {
	return h.mostCPU > max(limit/20, 50*time.Millisecond) && h.mostCPU > 4*h.leastCPU
}
