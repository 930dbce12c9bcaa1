package mistakes

import (
	"slices"

	"energygen/internal/solver"
	"energygen/internal/solver/textbook"
)

// This file has the mistakes that try stances in place of cutting.

// A price says how many times P a tower loses by a half turn. A quarter turn always loses P.
type price int64

const (
	byQuarters price = 2
	flat       price = 1
)

// cost returns what a stance loses within a group: by its towers' turns, and by
// the pairs among them.
func (m *model) cost(s textbook.Stance, group textbook.Set, turns price) int64 {
	var differing int64
	for _, ones := range s {
		for tower := range (ones & group).Each {
			differing += (m.partners[tower] & group &^ ones).Size()
		}
	}
	first, second := (s[0]^m.start[0])&group, (s[1]^m.start[1])&group // the towers that changed each bit
	return m.p*((first^second).Size()+int64(turns)*(first&second).Size()) + m.pairYield*differing
}

// facing returns a tower's orientation in a stance. It undoes the Gray code.
func facing(s textbook.Stance, tower int) solver.Orientation {
	first, second := s[0]>>tower&1, s[1]>>tower&1
	return solver.Orientation(first<<1 | (first ^ second))
}

// shares returns, for each orientation that one tower can take, the terms of a
// group's cost that depend on it.
func (m *model) shares(s textbook.Stance, tower int, group textbook.Set, turns price) (shares [4]int64) {
	partners := m.partners[tower] & group
	// What the tower's pairs lose if its first bit is 0 or 1, and likewise its second.
	first0, first1 := m.pairYield*(partners&s[0]).Size(), m.pairYield*(partners&^s[0]).Size()
	second0, second1 := m.pairYield*(partners&s[1]).Size(), m.pairYield*(partners&^s[1]).Size()
	shares = [4]int64{first0 + second0, first0 + second1, first1 + second1, first1 + second0} // 00, 01, 11 and 10
	initial := facing(m.start, tower)
	shares[(initial+1)%4] += m.p
	shares[(initial+2)%4] += m.p * int64(turns)
	shares[(initial+3)%4] += m.p
	return shares
}

// bestTurn returns s with one tower turned the way that gains most, and the
// gain. Of equal turns it takes the first, and it takes none that gains nothing.
func (m *model) bestTurn(s textbook.Stance, tower int, turns price) (best textbook.Stance, gain int64) {
	shares := m.shares(s, tower, m.everyone(), turns)
	least := min(shares[0], shares[1], shares[2], shares[3])
	if gain = shares[facing(s, tower)] - least; gain > 0 {
		s = s.With(textbook.Only(tower), solver.Orientation(slices.Index(shares[:], least)))
	}
	return s, gain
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
	var gains [textbook.MaxTowers]int64
	for s, stale := m.start, m.everyone(); ; {
		for tower := range stale.Each {
			_, gains[tower] = m.bestTurn(s, tower, byQuarters)
		}
		chosen := slices.Index(gains[:], slices.Max(gains[:]))
		if gains[chosen] == 0 {
			return s
		}
		s, _ = m.bestTurn(s, chosen, byQuarters)
		stale = textbook.Only(chosen) | m.partners[chosen] // no other tower's gain has changed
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
	for o, own := range m.shares(s, tower, placed, flat) {
		if own < bound {
			turned := s.With(textbook.Only(tower), solver.Orientation(o))
			bound = own + m.exhaust(turned, placed|textbook.Only(tower), rest&^textbook.Only(tower), bound-own)
		}
	}
	return bound
}
