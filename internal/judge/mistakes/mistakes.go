// Package mistakes holds wrong solutions of Energy Generation, and tests that
// catch them. They are guesses at what people get wrong, not a study of real
// submissions.
//
// A mistake is a function from an instance to the number that a program with
// that one fault would print. It can name the cause of a wrong answer, and show
// what a test set would let through. Only instances within the contest's limits
// are taken, so a set of towers is one machine word and a solve takes microseconds.
//
// Some mistakes can be made in several ways, which print different numbers: an
// edge that goes one way may go either way. These are the mistake's variants. A
// test set catches a mistake only if it catches every variant.
//
// A few mistakes have too many variants to list, such as a flow whose result
// depends on the order of its search. The usual variants then stand for the rest.
// They count for what a test set catches, but are never named as a cause.
package mistakes

import (
	"slices"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/solver/textbook"
)

// A Mistake is one way to get the problem wrong.
type Mistake struct {
	// Name identifies the mistake in the API and in file names. It never changes.
	Name string
	// Title says in a few words what the program does. It can follow a colon.
	Title string
	// Lesson says in a sentence why that is wrong, or what is right.
	Lesson string
	// Test catches the mistake's first variant, with as few towers as any test can.
	Test Test

	moreTests []Test // catch the variants that Test lets through

	// A mistake has either one answer, or up to 64 variants with an answer each.
	answer   func(*field) int64
	variants func(*field) []int64
	// unpredictable says that the variants are only examples of what may be printed.
	unpredictable bool
}

// Tests returns a few small tests that together catch every variant of the mistake.
func (m *Mistake) Tests() []Test { return append([]Test{m.Test}, m.moreTests...) }

// answers returns what each variant of the mistake prints.
func (m *Mistake) answers(f *field) []int64 {
	if m.variants != nil {
		return m.variants(f)
	}
	return []int64{m.answer(f)}
}

func (m *Mistake) countVariants() int { return len(m.answers(newField(m.Test.Instance))) }

// A Test is an instance with its right answer. Tests are shared: do not change one.
type Test struct {
	Instance *solver.Instance
	Answer   int64
}

func newTest(in *solver.Instance) Test { return Test{in, newField(in).right} }

func test(r, g, p int64, towers rows) Test { return newTest(generate.Literal(r, g, p, towers)) }

type rows = generate.Rows

// All lists the known mistakes.
var All = []Mistake{
	{
		Name:   "exactly-r-left-out",
		Title:  "towers exactly R apart are left out",
		Lesson: "The range includes its edge, so test dx² + dy² ≤ R², not <.",
		Test:   test(5, 1, 1, rows{{0, 0, 0}, {3, 4, 0}}),
		answer: withShorterRange(func(dx, dy, r int64) bool { return dx*dx+dy*dy < r*r }),
	},
	{
		Name:   "root-rounded-down",
		Title:  "the square root is rounded down",
		Lesson: "A distance kept in an integer lets in towers just past R, so compare dx² + dy² with R² and take no root.",
		Test:   test(2, 1, 1, rows{{0, 0, 0}, {2, 2, 0}}),
		answer: withLongerRange(func(dx, dy, r int64) bool { return dx*dx+dy*dy < (r+1)*(r+1) }),
	},
	{
		Name:   "root-rounded",
		Title:  "the square root is rounded to the nearest integer",
		Lesson: "A rounded distance lets in towers up to R + ½ apart, so compare dx² + dy² with R² and take no root.",
		Test:   test(1, 1, 1, rows{{0, 0, 0}, {1, 1, 0}}),
		answer: withLongerRange(func(dx, dy, r int64) bool { return dx*dx+dy*dy <= r*r+r }),
	},
	{
		Name:   "r-not-squared",
		Title:  "R is not squared",
		Lesson: "dx² + dy² is the square of the distance, so compare it with R², not with R.",
		Test:   test(3, 1, 1, rows{{0, 0, 0}, {1, 2, 0}}),
		answer: withShorterRange(func(dx, dy, r int64) bool { return dx*dx+dy*dy <= r }),
	},
	{
		Name:   "manhattan-distance",
		Title:  "distance is measured as |dx| + |dy|",
		Lesson: "The range is a circle, and Manhattan distance misses the towers near its diagonals.",
		Test:   test(3, 1, 1, rows{{0, 0, 0}, {2, 2, 0}}),
		answer: withShorterRange(func(dx, dy, r int64) bool { return dx+dy <= r }),
	},
	{
		Name:   "square-range",
		Title:  "the distances in x and in y are each compared with R",
		Lesson: "The range is a circle, and the corners of the square around it are more than R away.",
		Test:   test(3, 1, 1, rows{{0, 0, 0}, {3, 3, 0}}),
		answer: withLongerRange(func(dx, dy, r int64) bool { return max(dx, dy) <= r }),
	},
	{
		Name:   "range-doubled",
		Title:  "towers up to 2R apart count as a pair",
		Lesson: "It is not enough that two ranges touch: each tower must stand within R of the other.",
		Test:   test(2, 1, 1, rows{{0, 0, 0}, {1, 3, 0}}),
		answer: withLongerRange(func(dx, dy, r int64) bool { return dx*dx+dy*dy <= 4*r*r }),
	},
	{
		Name:   "shared-axis-paired",
		Title:  "towers that share x or y count as a pair",
		Lesson: "Particles go into open quadrants, so towers in one row or column never interact, however close.",
		Test:   test(1, 1, 1, rows{{0, 0, 0}, {0, 1, 0}}),
		answer: func(f *field) int64 { return f.withPairs(f.partners, f.aligned, inCircle) },
	},
	{
		Name:   "pair-yields-g",
		Title:  "a pair yields G in place of 2G",
		Lesson: "Each tower of a pair yields G or −G, so the pair is worth 2G.",
		Test:   test(2, 1, 1, rows{{0, 0, 0}, {1, 1, 0}}),
		answer: func(f *field) int64 { return f.withPairYield(f.pairYield / 2) },
	},
	{
		Name:   "pair-counted-twice",
		Title:  "a pair yields 4G in place of 2G",
		Lesson: "A loop that meets each pair from both ends must add G each time, not 2G.",
		Test:   test(2, 2, 1, rows{{0, 0, 0}, {1, 1, 0}}),
		answer: func(f *field) int64 { return f.withPairYield(f.pairYield * 2) },
	},
	{
		Name:   "plain-binary",
		Title:  "orientations are written in plain binary, not Gray code",
		Lesson: "A quarter turn must change exactly one bit, so write 0, 90, 180 and 270 as 00, 01, 11 and 10.",
		Test:   test(2, 1, 1, rows{{0, 0, 0}, {1, 1, 270}}),
		answer: func(f *field) int64 {
			m := f.model
			m.start[1] ^= m.start[0] // which swaps the codes of 180 and 270
			return f.solve(m)
		},
	},
	{
		Name:   "half-turn-as-quarter",
		Title:  "a half turn is priced as a quarter turn",
		Lesson: "A tower yields 0 after a quarter turn, but −P after a half turn.",
		Test:   test(2, 1, 1, rows{{0, 0, 0}, {1, 1, 180}}),
		answer: (*field).withFlatPrice,
	},
	{
		Name:   "one-tower-at-a-time",
		Title:  "towers are turned one at a time, in order, while that helps",
		Lesson: "A group can gain by turning together when none of its towers gains alone, which a minimum cut sees and local search does not.",
		Test:   test(2, 1, 1, rows{{0, 0, 0}, {1, 1, 90}, {2, 2, 0}}),
		answer: func(f *field) int64 {
			return f.ceiling() - f.cost(f.sweep(f.start, byQuarters), f.everyone(), byQuarters)
		},
	},
	{
		Name:   "best-turn-first",
		Title:  "the single turn that gains most is made, until none gains",
		Lesson: "The way to the optimum can begin with a turn that loses, so a greedy climb stops short where a minimum cut does not.",
		Test:   test(2, 2, 1, rows{{0, 0, 0}, {1, 1, 0}, {2, 2, 90}, {3, 3, 90}}),
		answer: func(f *field) int64 { return f.ceiling() - f.cost(f.climb(), f.everyone(), byQuarters) },
	},
	{
		Name:   "all-or-nothing",
		Title:  "only leaving all towers, or turning all the same way, is tried",
		Lesson: "The optimum often turns some towers and leaves others, or turns two groups different ways.",
		Test:   test(2, 1, 1, rows{{0, 0, 0}, {1, 1, 90}, {3, 3, 180}}),
		answer: func(f *field) int64 { return f.ceiling() - f.allOrNothing(f.everyone()) },
	},
	{
		Name:   "all-or-nothing-by-group",
		Title:  "each connected group is either left or turned all the same way",
		Lesson: "Even among connected towers, it can pay to mend some pairs and leave others as they are.",
		Test:   test(2, 1, 3, rows{{0, 0, 0}, {1, 1, 90}, {2, 2, 270}}),
		answer: func(f *field) int64 {
			energy := f.ceiling()
			for group := range f.groups() {
				energy -= f.allOrNothing(group)
			}
			return energy
		},
	},
	{
		Name:   "capacity-g",
		Title:  "a pair's edge has capacity G, though the total counts 2G",
		Lesson: "A bit in which a pair differs costs each of its towers G, so the edge needs 2G in each direction.",
		Test:   test(2, 1, 2, rows{{0, 0, 0}, {1, 1, 90}}),
		answer: func(f *field) int64 { return f.withPairCapacity(f.pairYield / 2) },
	},
	{
		Name:   "edge-added-twice",
		Title:  "a pair's edge is added twice, though the total counts it once",
		Lesson: "A loop that meets each pair from both ends must add one arc of 2G each time, not an edge that goes both ways.",
		Test:   test(2, 1, 3, rows{{0, 0, 0}, {1, 1, 90}}),
		answer: func(f *field) int64 { return f.withPairCapacity(f.pairYield * 2) },
	},
	{
		Name:      "one-way-edge",
		Title:     "a pair's edge goes only one way",
		Lesson:    "A pair loses 2G whichever of its towers is on the source's side, so give it an arc of 2G in each direction.",
		Test:      test(2, 1, 1, rows{{0, 0, 180}, {1, 1, 0}}),
		moreTests: []Test{test(2, 1, 1, rows{{0, 0, 0}, {1, 1, 180}})},
		variants:  (*field).withOneWayEdges,
	},
	{
		Name:      "one-bit-cut",
		Title:     "only one of the two bits is cut",
		Lesson:    "An orientation has two bits, and each needs a graph and a minimum cut of its own.",
		Test:      test(2, 2, 1, rows{{0, 0, 0}, {1, 1, 90}}),
		moreTests: []Test{test(2, 2, 1, rows{{0, 0, 0}, {1, 1, 270}})},
		variants:  (*field).withOneCut,
	},
	{
		Name:          "no-reverse-arcs",
		Title:         "the flow has no reverse arcs",
		Lesson:        "An early path can block later ones, so whatever you send along an arc, add to the capacity of its reverse.",
		Test:          blockingTests[0],
		moreTests:     blockingTests[1:],
		variants:      (*field).withoutReverseArcs,
		unpredictable: true,
	},
	{
		Name:          "infinity-too-small",
		Title:         "the number that stands for infinity is too small",
		Lesson:        "One edge can carry 2,000 and a whole flow 25,000, so make infinity far larger than both.",
		Test:          test(2, most, most, rows{{0, 0, 0}, {1, 1, 180}}),
		moreTests:     []Test{fullestEdge, dearestCuts},
		variants:      (*field).withSmallInfinity,
		unpredictable: true,
	},
}

// withShorterRange returns a solution that is right but for a test of distance that drops pairs.
func withShorterRange(inRange rangeTest) func(*field) int64 {
	return func(f *field) int64 { return f.withPairs(textbook.Graph{}, f.paired, inRange) }
}

// withLongerRange returns a solution that is right but for a test of distance that adds pairs.
func withLongerRange(inRange rangeTest) func(*field) int64 {
	return func(f *field) int64 { return f.withPairs(f.partners, f.beyond, inRange) }
}

// Tests returns the tests of all known mistakes.
func Tests() (tests []Test) {
	for _, m := range All {
		tests = append(tests, m.Tests()...)
	}
	return tests
}

// A Variant is one way to make a mistake, whose output can be predicted.
type Variant struct{ Mistake *Mistake }

// Variants lists those of each mistake in All, except the unpredictable mistakes.
var Variants = func() (variants []Variant) {
	for i, m := range All {
		if !m.unpredictable {
			variants = append(variants, slices.Repeat([]Variant{{&All[i]}}, m.countVariants())...)
		}
	}
	return variants
}()

// Answers returns the right answer to an instance, and what each of Variants
// prints for it. For an instance that is not WithinContest, wrong is nil.
func Answers(in *solver.Instance) (right int64, wrong []int64) {
	if !WithinContest(in) {
		return 0, nil
	}
	f := newField(in)
	wrong = make([]int64, 0, len(Variants))
	for _, m := range All {
		if !m.unpredictable {
			wrong = append(wrong, m.answers(f)...)
		}
	}
	return f.right, wrong
}
