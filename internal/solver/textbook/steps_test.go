package textbook

import (
	"fmt"
	"slices"
	"testing"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// checkFeasible returns an error unless a flow keeps to the network's arcs and
// their capacities, and loses nothing at any tower.
func checkFeasible(net *Network, f *Flow) error {
	var surplus [nodes]int64
	for _, a := range net.AllArcs() {
		if f.On(a) > net.Capacity(a) {
			return fmt.Errorf("%v carries %d", a, f.On(a))
		}
		surplus[a.From] -= f.On(a)
		surplus[a.To] += f.On(a)
	}
	if want := [nodes]int64{Source: -f.Value, Sink: f.Value}; surplus != want {
		return fmt.Errorf("a flow of %d leaves %v at the nodes", f.Value, surplus)
	}
	return nil
}

// checkSteps returns an error unless each step is a feasible flow, greater than
// the last, and the last fills the cut.
func checkSteps(c *Cut) error {
	last := c.FlowAfter(0)
	for step := range len(c.Paths) {
		f := c.FlowAfter(step + 1)
		if err := checkFeasible(&c.Network, f); err != nil || f.Value <= last.Value {
			return fmt.Errorf("step %d goes from %d to %d: %w", step+1, last.Value, f.Value, err)
		}
		last = f
	}
	var severed int64
	for _, a := range c.AllArcs() {
		if c.Severs(a) {
			severed += c.Capacity(a)
		}
	}
	counted := c.Changed().Size()*c.TowerCapacity + c.Differing()*c.PairCapacity
	if last.Value != c.Cost || severed != c.Cost || counted != c.Cost {
		return fmt.Errorf("the flow is %d, the cost %d, the cut's arcs %d and their count %d", last.Value, c.Cost, severed, counted)
	}
	return nil
}

func TestEachStepIsAFeasibleFlowAndTheLastEqualsTheSolversCut(t *testing.T) {
	t.Parallel()
	for i := range 200 {
		in := anyInstance(i)
		solution, err := solver.Solve(t.Context(), in, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		w := Solve(in)
		w.Follow(solution.Towers)
		for bit := range w.Cuts {
			if err := checkSteps(&w.Cuts[bit]); err != nil {
				t.Fatalf("%v, bit %d: %v", in, bit, err)
			}
		}
		for tower, outcome := range solution.Towers {
			if w.Final(tower) != outcome.Optimal {
				t.Fatalf("%v: tower %d ends at %d, want %d", in, tower, w.Final(tower), outcome.Optimal)
			}
		}
	}
}

func TestAPathAgainstTheFlowUsesAReverseArc(t *testing.T) {
	t.Parallel()
	// A chain whose first path, from tower 0 to tower 1, takes the only sink that tower 2 has.
	w := Solve(generate.Literal(2, 1, 2, generate.Rows{{1, 1, 180}, {2, 2, 0}, {3, 3, 180}, {0, 0, 0}}))
	c := &w.Cuts[0]
	if got, want := c.Undoings(1), []Undoing{{Arc{1, 0}, 2}}; c.Undoings(0) != nil || !slices.Equal(got, want) {
		t.Errorf("the paths %v undo %v, want %v", c.Paths, got, want)
	}
}
