package solver

import (
	"errors"
	"slices"
	"testing"

	"energygen/internal/solver/flow"
)

func TestProofRejectsASpoiledAnswer(t *testing.T) {
	t.Parallel()
	in := &Instance{Constants{R: 10, G: 3, P: 5}, []Tower{{0, 0, 0}, {2, 2, 0}, {4, 1, 2}, {50, 50, 1}}}
	opt := Options{MaxPairs: DefaultMaxPairs, Cores: 1}
	sites, graph, err := findPairs(t.Context(), in, opt)
	if err != nil {
		t.Fatal(err)
	}
	f := &task{&Field{sites, graph}, opt, in.Constants}
	cuts, err := f.cut(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if solution, err := f.prove(t.Context(), cuts); err != nil || solution.Energy != 28 {
		t.Fatalf("the true answer: got %+v, %v", solution, err)
	}

	var spoiled [][2]flow.Cut
	for bit := range cuts {
		weakFlow := cuts
		weakFlow[bit].Bound--
		spoiled = append(spoiled, weakFlow)
		for v := range sites {
			turned := cuts
			turned[bit].Sides = slices.Clone(cuts[bit].Sides)
			turned[bit].Sides[v] *= -1
			spoiled = append(spoiled, turned)
		}
	}
	for _, cuts := range spoiled {
		if solution, err := f.prove(t.Context(), cuts); solution != nil || !errors.Is(err, ErrProof) {
			t.Errorf("%+v: got %+v, %v", cuts, solution, err)
		}
	}
}
