package judge

import (
	"strings"
	"testing"

	"energygen/internal/judge/runner"
	"energygen/internal/solver"
)

// uncut returns N·P + 2G·M, which is the answer if both cuts cost nothing.
func uncut(in *solver.Instance) int64 {
	return right(eachTower(in, func(_ int, t *solver.Tower) { t.Initial = 0 }))
}

func TestFaultsAreLocatedOrLeftOpen(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name    string
		program Program
		want    Place
	}{
		{"the constant term is N·G", printing(func(in *solver.Instance) int64 { return right(in) + int64(len(in.Towers))*(in.G-in.P) }), Setup},
		{"the constant term is P", printing(func(in *solver.Instance) int64 { return right(in) - int64(len(in.Towers)-1)*in.P }), Setup},
		{"each tower has an edge too many", printing(func(in *solver.Instance) int64 { return right(in) - lowBits(in.Towers) }), Prices},
		{"the first tower is the sink", printing(func(in *solver.Instance) int64 { return right(in) - in.P*lowBits(in.Towers[:1]) }), Setup},
		{"a tower is its own partner", printing(func(in *solver.Instance) int64 { return right(in) + int64(len(in.Towers))*2*in.G }), Pairs},
		{"a strict test of the range", printing(mistaken("exactly-r-left-out")), Pairs},
		{"towers in one row are paired", printing(mistaken("shared-axis-paired")), Pairs},
		{"an edge goes one way", printing(mistaken("one-way-edge")), Prices},
		{"plain binary", printing(mistaken("plain-binary")), Prices},
		{"a pair yields G", printing(mistaken("pair-yields-g")), Prices},
		{"a local search", printing(mistaken("one-tower-at-a-time")), Search},
		{"no reverse arcs", printing(withoutUndoing), Search},
		{"a hang on an amount of 1", behaving(func(in *solver.Instance) runner.Run {
			if in.P == 1 && right(in) < uncut(in) {
				return runner.Run{TooSlow: true}
			}
			return printed(right(in))
		}), Search},
		{"a total of 16 bits", printing(func(in *solver.Instance) int64 { return int64(int16(right(in))) }), Size},
		{"an array for 40 towers", behaving(func(in *solver.Instance) runner.Run {
			if len(in.Towers) > 40 {
				return runner.Run{Crash: "signal: segmentation fault"}
			}
			return printed(right(in))
		}), Size},

		// Each of these could be a fault of the graph or of the flow.
		{"no flow at all", printing(uncut), ""},
		{"the cuts are added", printing(func(in *solver.Instance) int64 { return 2*uncut(in) - right(in) }), ""},
		{"the cuts cost 1 at most", printing(func(in *solver.Instance) int64 { return max(right(in), uncut(in)-1) }), ""},
		{"the first tower is passed over", printing(func(in *solver.Instance) int64 {
			if len(in.Towers) == 1 {
				return in.P
			}
			rest := without(in, 0, 1)
			return uncut(in) - uncut(rest) + right(rest)
		}), ""},
		{"an odd flow is rounded down", printing(func(in *solver.Instance) int64 {
			return right(in) + (uncut(in)-right(in))%2
		}), ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if result := judged(t, c.program, 1, 2); result.Place != c.want || len(result.Facts) == 0 {
				t.Errorf("want %q with facts, got:\n%s", c.want, result.Report())
			}
		})
	}
}

func TestAnotherOrderOfTheConstantsIsNamed(t *testing.T) {
	t.Parallel()
	for want, read := range map[string]func(a, b, c int64) solver.Constants{
		"N R P G": func(r, p, g int64) solver.Constants { return solver.Constants{R: r, G: g, P: p} },
		"N G R P": func(g, r, p int64) solver.Constants { return solver.Constants{R: r, G: g, P: p} },
		"N G P R": func(g, p, r int64) solver.Constants { return solver.Constants{R: r, G: g, P: p} },
		"N P R G": func(p, r, g int64) solver.Constants { return solver.Constants{R: r, G: g, P: p} },
		"N P G R": func(p, g, r int64) solver.Constants { return solver.Constants{R: r, G: g, P: p} },
	} {
		misreading := func(answer func(*solver.Instance) int64) Program {
			return printing(func(in *solver.Instance) int64 {
				return answer(&solver.Instance{Constants: read(in.R, in.G, in.P), Towers: in.Towers})
			})
		}
		if result := judged(t, misreading(right), 1, 2); result.Place != Setup || !strings.Contains(result.Report(), "it reads "+want) {
			t.Errorf("%s:\n%s", want, result.Report())
		}
		// The order is named only if nothing else is wrong.
		if result := judged(t, misreading(mistaken("exactly-r-left-out")), 1, 2); result.Order != "" {
			t.Errorf("%s, with a second fault:\n%s", want, result.Report())
		}
	}
}

// lowBits counts the bits that are 0 in the towers' orientations.
func lowBits(towers []solver.Tower) (count int64) {
	for _, t := range towers {
		count += int64(t.Initial.QuarterTurns(2))
	}
	return count
}
