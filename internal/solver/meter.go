package solver

import "sync"

// A Phase is one step of a solve.
type Phase uint8

// The phases, in order.
const (
	Sorting Phase = iota
	CountingPairs
	Reserving // only with Options.Reserve
	ListingPairs
	Cutting
	Proving
	Tracing // only for the curve
)

func (p Phase) String() string {
	return [...]string{"sorting towers", "counting pairs", "waiting for memory", "listing pairs", "finding the two cuts", "proving the answer", "tracing the curve"}[p]
}

// Progress is how far a solve has come.
type Progress struct {
	Phase Phase
	// Share is the part of the phase's work that is done, from 0 to 1. It counts
	// towers dealt with, or surplus settled; it is no forecast of time.
	Share float64
}

// A Meter lets another goroutine watch a solve. The zero value is ready, and a
// nil Meter records nothing. It serves any number of solves, one at a time.
type Meter struct {
	mu          sync.Mutex
	phase       Phase
	done, total int
	cuts        [2]float64
}

// Progress returns the current reading.
func (m *Meter) Progress() Progress {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.phase == Cutting {
		return Progress{Cutting, (m.cuts[0] + m.cuts[1]) / 2}
	}
	return Progress{m.phase, float64(m.done) / float64(max(m.total, 1))}
}

func (m *Meter) begin(phase Phase, towers int) {
	m.update(func() { m.phase, m.done, m.total, m.cuts = phase, 0, towers, [2]float64{} })
}

func (m *Meter) add(towers int) { m.update(func() { m.done += towers }) }

// cutReached never moves the reading back, though a cut that changes method
// starts counting again.
func (m *Meter) cutReached(cut int, share float64) {
	m.update(func() { m.cuts[cut] = max(m.cuts[cut], share) })
}

func (m *Meter) update(change func()) {
	if m != nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		change()
	}
}
