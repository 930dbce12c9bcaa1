package mistakes

import (
	"slices"

	"energygen/internal/solver"
)

// This file spares a survey most of its work, which is in the flows that search
// by depth and have no reverse arcs. A survey reports only the variant of a mistake
// that the fewest tests catch. Once more tests have caught every search by depth
// than some search by breadth, it does not matter how many more.

// Skim is Examine without the searches by depth, which then count as not caught.
func Skim(in *solver.Instance) Findings { return examine(in, true) }

// safeLead is a lead that the tests still to come are unlikely to undo.
const safeLead = 8

// CanSkim reports whether it is likely to be enough to Skim the next test.
func (s *Survey) CanSkim() bool { return s.lead() >= safeLead }

// Exact reports whether the survey says just what it would if no test had been
// skimmed. If not, it must be made again with Examine alone.
func (s *Survey) Exact() bool { return !s.skimmed || s.lead() > 0 }

// lead returns how many more tests have caught the rarest search by depth than
// the rarest by breadth.
func (s *Survey) lead() int {
	variants := s.catchers[slices.IndexFunc(All, func(m Mistake) bool { return m.Name == "no-reverse-arcs" })]
	return rarest(variants[breadthVariants:]).Count - rarest(variants[:breadthVariants]).Count
}
