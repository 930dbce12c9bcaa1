package model

import "time"

// A Pace is how quickly an upload's jobs have been ending. It goes by the clock and not
// by their solve times, so it allows for the turns that other uploads take.
type Pace struct {
	total int64 // the work of the jobs that had not ended when counting began
	// The pace is measured from the first of these to the last. The middle one takes
	// the place of the first once it is paceWindow old.
	from, next, latest milestone
}

// A milestone is how much work had been done at a moment.
type milestone struct {
	at   time.Time
	done int64
}

const (
	paceWindow = 20 * time.Second
	// leastPaced is how long jobs must have been ending for their pace to mean anything.
	leastPaced = 2 * time.Second
)

func newPace(now time.Time) Pace {
	start := milestone{at: now}
	return Pace{from: start, next: start, latest: start}
}

// workOf says how a job's time grows with its towers. Storing a job takes about as
// long as solving a hundred towers.
func workOf(towers int) int64 { return int64(towers) + 100 }

func (p *Pace) expect(towers int) { p.total += workOf(towers) }

func (p *Pace) end(towers int, now time.Time) {
	if p.latest.at.Sub(p.next.at) >= paceWindow {
		p.from, p.next = p.next, p.latest
	}
	p.latest = milestone{now, p.latest.done + workOf(towers)}
}

// Left returns about how long the other jobs will take. It returns false while too
// little is known, and once the time that it gave has passed.
func (p Pace) Left(now time.Time) (time.Duration, bool) {
	took := p.latest.at.Sub(p.from.at)
	if took < leastPaced {
		return 0, false
	}
	times := float64(p.total-p.latest.done) / float64(p.latest.done-p.from.done)
	left := time.Duration(times*float64(took)) - now.Sub(p.latest.at)
	return left, left > 0
}
