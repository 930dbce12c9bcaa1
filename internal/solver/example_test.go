package solver_test

import (
	"context"
	"fmt"
	"log"

	"energygen/internal/solver"
)

// threeTowers has one pair, whose towers start a half turn apart. The third
// tower is out of range.
func threeTowers() *solver.Instance {
	return &solver.Instance{
		Constants: solver.Constants{R: 10, G: 10, P: 15},
		Towers:    []solver.Tower{{X: 0, Y: 0, Initial: 0}, {X: 2, Y: 2, Initial: 2}, {X: 100, Y: 100, Initial: 2}},
	}
}

func ExampleSolve() {
	solution, err := solver.Solve(context.Background(), threeTowers(), solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("energy:", solution.Energy)
	for i, tower := range solution.Towers {
		fmt.Printf("tower %d: %d degrees, tied with %v\n", i+1, tower.Optimal.Degrees(), tower.Also.Degrees())
	}
	// Output:
	// energy: 35
	// tower 1: 0 degrees, tied with [90 180 270]
	// tower 2: 0 degrees, tied with [90 180 270]
	// tower 3: 180 degrees, tied with []
}

// A field finds its pairs once, and can then be solved at any G and P.
func ExampleField_Solve() {
	ctx := context.Background()
	field, err := solver.Prepare(ctx, threeTowers(), solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range []int64{15, 25} {
		solution, err := field.Solve(ctx, 10, p, solver.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("P = %d: energy %d after %d quarter turns\n", p, solution.Energy, solution.QuarterTurns)
	}
	// Output:
	// P = 15: energy 35 after 2 quarter turns
	// P = 25: energy 55 after 0 quarter turns
}

func ExampleTrace() {
	curve, err := solver.Trace(context.Background(), threeTowers(), solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, piece := range curve.Pieces {
		fmt.Printf("from P/G = %g: %d quarter turns\n", piece.Start.Float(), piece.QuarterTurns)
	}
	// Output:
	// from P/G = 0: 2 quarter turns
	// from P/G = 2: 0 quarter turns
}
