package mistakes

import (
	"energygen/internal/solver"
	"energygen/internal/solver/textbook"
)

// This file has the mistakes that try stances in place of cutting.

// A price says how many times P some towers lose, given the towers that changed
// each bit.
type price func(first, second textbook.Set) int64

func byQuarters(first, second textbook.Set) int64 { return first.Size() + second.Size() }
func flat(first, second textbook.Set) int64       { return (first | second).Size() }

// cost returns what a stance loses within a group: by its towers' turns, and by
// the pairs among them.
func (m *model) cost(s textbook.Stance, group textbook.Set, turns price) int64 {
	var differing int64
	for _, ones := range s {
		for tower := range (ones & group).Each {
			differing += (m.partners[tower] & group &^ ones).Size()
		}
	}
	return m.p*turns((s[0]^m.start[0])&group, (s[1]^m.start[1])&group) + m.pairYield*differing
}

// share returns the terms of a group's cost that depend on one tower.
func (m *model) share(s textbook.Stance, tower int, group textbook.Set, turns price) int64 {
	var differing int64
	for _, ones := range s {
		if ones.Has(tower) {
			ones = ^ones
		}
		differing += (m.partners[tower] & group & ones).Size()
	}
	return m.p*turns((s[0]^m.start[0])&textbook.Only(tower), (s[1]^m.start[1])&textbook.Only(tower)) + m.pairYield*differing
}

// bestTurn returns s with one tower turned the way that gains most, and the
// gain. Of equal turns it takes the first, and it takes none that gains nothing.
func (m *model) bestTurn(s textbook.Stance, tower int, turns price) (best textbook.Stance, gain int64) {
	best = s
	before := m.share(s, tower, m.everyone(), turns)
	for _, o := range solver.Orientations {
		turned := s.With(textbook.Only(tower), o)
		if saved := before - m.share(turned, tower, m.everyone(), turns); saved > gain {
			best, gain = turned, saved
		}
	}
	return best, gain
}

// sweep gives each tower in order its best turn, until none has one.
func (m *model) sweep(s textbook.Stance, turns price) textbook.Stance {
	for {
		before := s
		for tower := range m.towers {
			s, _ = m.bestTurn(s, tower, turns)
		}
		if s == before {
			return s
		}
	}
}

// climb makes the best turn of any tower, until there is none.
func (m *model) climb() textbook.Stance {
	for s := m.start; ; {
		best, most := s, int64(0)
		for tower := range m.towers {
			if turned, gain := m.bestTurn(s, tower, byQuarters); gain > most {
				best, most = turned, gain
			}
		}
		if best == s {
			return s
		}
		s = best
	}
}

// allOrNothing returns the least cost of leaving a group, or turning it all one way.
func (m *model) allOrNothing(group textbook.Set) int64 {
	least := m.cost(m.start, group, byQuarters)
	for _, o := range solver.Orientations {
		least = min(least, m.cost(m.start.With(group, o), group, byQuarters))
	}
	return least
}

// exhaustiveUpTo is the largest group in which withFlatPrice tries every stance.
const exhaustiveUpTo = 8

// withFlatPrice returns the optimum if every turn cost P. That price ties the
// two bits together, so cuts cannot find it. Small groups are searched in full.
// A larger one gets the best of a few local searches, which may fall short of
// that optimum but is never below the right one.
func (f *field) withFlatPrice() int64 {
	tried := []textbook.Stance{f.sweep(f.best, flat), f.sweep(f.start, flat)}
	for _, o := range solver.Orientations {
		tried = append(tried, f.sweep(f.start.With(f.everyone(), o), flat))
	}
	energy := f.ceiling()
	for group := range f.groups() {
		least := f.cost(tried[0], group, flat)
		for _, s := range tried[1:] {
			least = min(least, f.cost(s, group, flat))
		}
		if group.Size() <= exhaustiveUpTo {
			least = f.exhaust(f.start, 0, group, least)
		}
		energy -= least
	}
	return energy
}

// exhaust returns the least that the towers of rest can add to the cost of those
// already placed, at the flat price, or bound if that is less.
func (m *model) exhaust(s textbook.Stance, placed, rest textbook.Set, bound int64) int64 {
	if rest == 0 {
		return 0
	}
	tower := rest.First()
	for _, o := range solver.Orientations {
		turned := s.With(textbook.Only(tower), o)
		if own := m.share(turned, tower, placed, flat); own < bound {
			bound = own + m.exhaust(turned, placed|textbook.Only(tower), rest&^textbook.Only(tower), bound-own)
		}
	}
	return bound
}
