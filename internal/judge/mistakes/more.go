package mistakes

import (
	"fmt"
	"slices"
)

// A NamedTest is a test with a name for its files, which says what it is for.
type NamedTest struct {
	Name string
	Test
}

// NamedTests returns the mistake's Tests, each named after the mistake.
func (m *Mistake) NamedTests() (named []NamedTest) {
	for i, test := range m.Tests() {
		named = append(named, NamedTest{m.Name, test})
		if len(m.moreTests) > 0 {
			named[i].Name = fmt.Sprintf("%s-%d", m.Name, i+1)
		}
	}
	return named
}

// MoreTests returns a few small tests that close every hole in the set: each
// mistake that gets through, and each limit that is not reached. It returns none
// if there is no hole.
func (s *Survey) MoreTests() (more []NamedTest) {
	h := holes{passing: make([]variantSet, len(All)), reached: slices.Clone(s.reached)}
	for i := range All {
		h.passing[i] = s.passing(i)
	}
	// The variants that we try of an unpredictable mistake are not all there are,
	// so it gets all of its tests, whether or not each closes a hole that we see.
	var candidates []NamedTest
	for i, m := range All {
		switch {
		case h.passing[i] != 0 && m.unpredictable:
			more = append(more, m.NamedTests()...)
		case h.passing[i] != 0:
			candidates = append(candidates, m.NamedTests()...)
		}
	}
	for _, test := range more {
		h.closeWith(test.Test)
	}
	for _, test := range append(candidates, limitTests...) {
		if h.closeWith(test.Test) {
			more = append(more, test)
		}
	}
	return more
}

// holes are what a growing set of tests still lacks.
type holes struct {
	passing []variantSet // for each of All
	reached []bool       // for each of Limits
}

// closeWith takes away the holes that a test closes, and reports whether there were any.
func (h *holes) closeWith(test Test) (closed bool) {
	found := Examine(test.Instance)
	for i, caught := range found.caught {
		closed = closed || h.passing[i]&caught != 0
		h.passing[i] &^= caught
	}
	for i, reached := range found.reached {
		closed = closed || reached && !h.reached[i]
		h.reached[i] = h.reached[i] || reached
	}
	return closed
}
