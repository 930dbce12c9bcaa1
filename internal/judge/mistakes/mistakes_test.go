package mistakes

import (
	"math"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"energygen/internal/english"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func proved(t *testing.T, in *solver.Instance) int64 {
	t.Helper()
	solution, err := solver.Solve(t.Context(), in, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solution.Energy
}

func TestRightAnswerIsTheSolvers(t *testing.T) {
	t.Parallel()
	rng := generate.New(1)
	for i := range 500 {
		in := generate.Aimed(rng, 1+i%solver.ContestTowers)
		if right, _ := Answers(in); right != proved(t, in) {
			t.Fatalf("%v: got %d, want %d", in, right, proved(t, in))
		}
	}
}

// rules score orientations the slow and plain way, as a second opinion.
type rules struct {
	*solver.Instance
	inRange    func(dx, dy, r float64) bool
	axesToo    bool
	pairYield  int64
	pairTurns  func(a, b solver.Orientation) int
	towerTurns func(a, b solver.Orientation) int
}

func rightRules(in *solver.Instance) rules {
	return rules{
		in, func(dx, dy, r float64) bool { return math.Sqrt(dx*dx+dy*dy) <= r }, false,
		2 * in.G, solver.Orientation.QuarterTurns, solver.Orientation.QuarterTurns,
	}
}

func (r rules) energy(final []solver.Orientation) (sum int64) {
	for i, a := range r.Towers {
		sum += r.P * int64(1-r.towerTurns(a.Initial, final[i]))
		for j, b := range r.Towers[:i] {
			dx, dy := math.Abs(float64(a.X-b.X)), math.Abs(float64(a.Y-b.Y))
			if (dx*dy != 0 || r.axesToo) && r.inRange(dx, dy, float64(r.R)) {
				sum += r.pairYield * int64(1-r.pairTurns(final[i], final[j]))
			}
		}
	}
	return sum
}

func (r rules) initial() (orientations []solver.Orientation) {
	for _, t := range r.Towers {
		orientations = append(orientations, t.Initial)
	}
	return orientations
}

func (r rules) tryAll() int64 {
	best, final := int64(math.MinInt64), r.initial()
	for code := range 1 << (2 * len(final)) {
		for i := range final {
			final[i] = solver.Orientation(code >> (2 * i) & 3)
		}
		best = max(best, r.energy(final))
	}
	return best
}

// improve tries every single turn, from the best so far or from where the round began.
func (r rules) improve(atOnce bool) int64 {
	for best := r.initial(); ; {
		began := best
		for i := range best {
			for _, o := range solver.Orientations {
				turned := slices.Clone(began)
				if atOnce {
					turned = slices.Clone(best)
				}
				if turned[i] = o; r.energy(turned) > r.energy(best) {
					best = turned
				}
			}
		}
		if slices.Equal(best, began) {
			return r.energy(best)
		}
	}
}

func (r rules) leaveOrAlign() int64 {
	best := r.energy(r.initial())
	for _, o := range solver.Orientations {
		best = max(best, r.energy(slices.Repeat([]solver.Orientation{o}, len(r.Towers))))
	}
	return best
}

func (r rules) leaveOrAlignGroups() (sum int64) {
	for rest := slices.Clone(r.Towers); len(rest) > 0; {
		size := 1
		for i := 0; i < size; i++ {
			for j := size; j < len(rest); j++ {
				if r.Paired(rest[i], rest[j]) {
					rest[size], rest[j] = rest[j], rest[size]
					size++
				}
			}
		}
		sum += rightRules(&solver.Instance{Constants: r.Constants, Towers: rest[:size]}).leaveOrAlign()
		rest = rest[size:]
	}
	return sum
}

func TestEachMistakeDoesWhatItSays(t *testing.T) {
	t.Parallel()
	ranged := func(inRange func(dx, dy, r float64) bool) func(rules) int64 {
		return func(r rules) int64 { r.inRange = inRange; return r.tryAll() }
	}
	binary := func(a, b solver.Orientation) int { return int((a^b)&1 + (a^b)>>1) }
	plainly := map[string]func(rules) int64{
		"exactly-r-left-out": ranged(func(dx, dy, r float64) bool { return math.Sqrt(dx*dx+dy*dy) < r }),
		"root-rounded-down":  ranged(func(dx, dy, r float64) bool { return math.Floor(math.Sqrt(dx*dx+dy*dy)) <= r }),
		"root-rounded":       ranged(func(dx, dy, r float64) bool { return math.Round(math.Sqrt(dx*dx+dy*dy)) <= r }),
		"r-not-squared":      ranged(func(dx, dy, r float64) bool { return dx*dx+dy*dy <= r }),
		"manhattan-distance": ranged(func(dx, dy, r float64) bool { return dx+dy <= r }),
		"square-range":       ranged(func(dx, dy, r float64) bool { return dx <= r && dy <= r }),
		"range-doubled":      ranged(func(dx, dy, r float64) bool { return math.Sqrt(dx*dx+dy*dy) <= 2*r }),
		"shared-axis-paired": func(r rules) int64 { r.axesToo = true; return r.tryAll() },
		"pair-yields-g":      func(r rules) int64 { r.pairYield = r.G; return r.tryAll() },
		"pair-counted-twice": func(r rules) int64 { r.pairYield = 4 * r.G; return r.tryAll() },
		"plain-binary":       func(r rules) int64 { r.pairTurns, r.towerTurns = binary, binary; return r.tryAll() },
		"half-turn-as-quarter": func(r rules) int64 {
			r.towerTurns = func(a, b solver.Orientation) int { return min(1, a.QuarterTurns(b)) }
			return r.tryAll()
		},
		"one-tower-at-a-time":     func(r rules) int64 { return r.improve(true) },
		"best-turn-first":         func(r rules) int64 { return r.improve(false) },
		"all-or-nothing":          rules.leaveOrAlign,
		"all-or-nothing-by-group": rules.leaveOrAlignGroups,
	}
	if len(plainly)+len(programs) != len(All) {
		t.Fatalf("%d mistakes, but %d second opinions", len(All), len(plainly)+len(programs))
	}
	rng := generate.New(2)
	for round := range 500 {
		in := generate.Aimed(rng, 1+round%5)
		_, wrong := Answers(in)
		for i, v := range Variants {
			if programs[v.Mistake.Name] != nil {
				continue // graph_test.go checks these
			}
			if want := plainly[v.Mistake.Name](rightRules(in)); wrong[i] != want {
				t.Fatalf("%s on %v: got %d, want %d", v.Mistake.Name, in, wrong[i], want)
			}
		}
	}
}

func TestLocalSearchesOnManyTowersDoWhatTheySay(t *testing.T) {
	t.Parallel()
	rng := generate.New(7)
	for round := range 45 {
		in := generate.Aimed(rng, 6+round)
		for name, atOnce := range map[string]bool{"one-tower-at-a-time": true, "best-turn-first": false} {
			if got, want := named(name).answer(newField(in)), rightRules(in).improve(atOnce); got != want {
				t.Fatalf("%s on %v: got %d, want %d", name, in, got, want)
			}
		}
	}
}

// Pages start a title with a capital, which would make "dx and dy" into "Dx and dy".
// So a title must begin with a capital already, or with a word: letters with a vowel.
func TestNoTitleIsMangledByACapital(t *testing.T) {
	t.Parallel()
	word := regexp.MustCompile(`^[a-z]*[aeiou][a-z]*,? `)
	isMangled := func(title string) bool { return english.Capital(title) != title && !word.MatchString(title) }
	for _, title := range []string{"dx and dy are swapped", "y is left out", "abs(dx) is left out"} {
		if !isMangled(title) {
			t.Errorf("%q passes for a safe title", title)
		}
	}
	for _, m := range All {
		if isMangled(m.Title) {
			t.Errorf("%s: a page would print %q", m.Name, english.Capital(m.Title))
		}
	}
}

// uncaught returns how many variants of a mistake pass all the tests.
func uncaught(m Mistake, tests ...Test) int {
	var variants int
	caught := make(map[int]bool)
	for _, test := range tests {
		answers := m.answers(newField(test.Instance))
		variants = len(answers)
		for variant, answer := range answers {
			if answer != test.Answer {
				caught[variant] = true
			}
		}
	}
	return variants - len(caught)
}

func TestEachMistakeIsCaughtByItsTestsAndByNoSmallerOne(t *testing.T) {
	t.Parallel()
	for _, m := range All {
		for _, test := range m.Tests() {
			if want := proved(t, test.Instance); test.Answer != want || !WithinContest(test.Instance) {
				t.Errorf("%s: the answer to %v is %d, want %d", m.Name, test.Instance, test.Answer, want)
			}
		}
		if n := uncaught(m, m.Tests()...); n > 0 {
			t.Errorf("%d variants of %s pass its tests", n, m.Name)
		}
		isCaughtBy := func(in *solver.Instance) bool {
			f := newField(in)
			return m.answers(f)[0] != f.right
		}
		if !isCaughtBy(m.Test.Instance) {
			t.Errorf("%s is not caught by its smallest test", m.Name)
		}
		rng := generate.New(3)
		for range 1000 {
			if in := generate.Aimed(rng, len(m.Test.Instance.Towers)-1); isCaughtBy(in) {
				t.Fatalf("%s is caught by the smaller %v", m.Name, in)
			}
		}
	}
}

// giving returns the mistakes that explain a lone answer.
func giving(in *solver.Instance, answer int64) []Mistake {
	var e Evidence
	e.add(Output{Given: true, Value: &answer}, Examine(in))
	return e.Explaining(1)
}

func TestOnlyAPredictableMistakeIsNamedAndOnlyOnce(t *testing.T) {
	t.Parallel()
	for _, m := range All {
		f := newField(m.Test.Instance)
		for _, answer := range slices.DeleteFunc(m.answers(f), func(answer int64) bool { return answer == f.right }) {
			named := slices.DeleteFunc(giving(m.Test.Instance, answer), func(g Mistake) bool { return g.Name != m.Name })
			if m.unpredictable && len(named) != 0 || !m.unpredictable && len(named) != 1 {
				t.Errorf("%s is named %d times for the answer %d", m.Name, len(named), answer)
			}
		}
	}
}

func TestNoMistakeGivesARightAnswerOrOneBeyondTheContest(t *testing.T) {
	t.Parallel()
	if blamed := giving(generate.Samples()[0], 35); blamed != nil {
		t.Errorf("the right answer is blamed on %v", blamed)
	}
	for _, in := range []*solver.Instance{
		generate.Literal(1001, 1, 1, rows{{0, 0, 0}}),
		generate.Literal(1, 1001, 1, rows{{0, 0, 0}}),
		generate.Literal(1, 1, 1001, rows{{0, 0, 0}}),
		generate.Literal(1, 1, 1, rows{{0, -1001, 0}}),
		generate.Literal(1, 1, 1, make(rows, 51)),
	} {
		if _, wrong := Answers(in); wrong != nil || in.BeyondContest(len(in.Towers), in.Extent()) == nil {
			t.Errorf("%v counts as within the contest's limits", in)
		}
	}
}

func TestPracticeCatchesEveryMistakeAndReachesEveryLimit(t *testing.T) {
	t.Parallel()
	tests := Practice()
	if len(tests) > 100 || !reflect.DeepEqual(tests, Practice()) {
		t.Errorf("want the same 100 tests or fewer on every call; got %d", len(tests))
	}
	for i, test := range tests {
		if !WithinContest(test.Instance) || test.Answer != proved(t, test.Instance) {
			t.Errorf("test %d is beyond the limits or has a wrong answer: %v", i, test)
		}
		if i > 0 && len(test.Instance.Towers) < len(tests[i-1].Instance.Towers) {
			t.Errorf("test %d is smaller than the one before", i)
		}
	}
	for _, m := range All {
		if n := uncaught(m, tests...); n > 0 {
			t.Errorf("%d variants of %s get through", n, m.Name)
		}
	}
	for _, limit := range Limits {
		if !slices.ContainsFunc(tests, func(test Test) bool { return limit.ReachedBy(test.Instance) }) {
			t.Errorf("no test reaches %s", limit.Title)
		}
	}
}

func TestAnInstanceReachesOnlyItsOwnLimits(t *testing.T) {
	t.Parallel()
	for want, in := range map[[6]string]*solver.Instance{
		{"n-min", "x-min", "y-max", "r-min", "g-max", "p-min"}: generate.Literal(1, 1000, 1, rows{{-1000, 1000, 0}}),
		{"x-max", "y-min", "r-max", "g-min", "p-max"}:          generate.Literal(1000, 1, 1000, rows{{1000, 999, 0}, {-999, -1000, 0}}),
	} {
		var got []string
		for _, limit := range Limits {
			if limit.ReachedBy(in) {
				got = append(got, limit.Name)
			}
		}
		if !slices.Equal(got, slices.DeleteFunc(want[:], func(name string) bool { return name == "" })) {
			t.Errorf("%v reaches %v, want %v", in, got, want)
		}
	}
}

func BenchmarkAnswersForFiftyTowers(b *testing.B) {
	rng := generate.New(1)
	instances := make([]*solver.Instance, 200)
	for i := range instances {
		instances[i] = generate.Aimed(rng, solver.ContestTowers)
	}
	for i := 0; b.Loop(); i++ {
		Answers(instances[i%len(instances)])
	}
}
