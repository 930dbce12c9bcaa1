package flow_test

import (
	"context"
	"fmt"
	"log"

	"energygen/internal/solver/flow"
)

// Three nodes lie on a path, and the middle one starts on the other side from its
// neighbours. Moving it costs 3, which is less than cutting two edges at 2 each.
func ExampleMinCut() {
	ctx := context.Background()
	// Node 0 is joined to Later[0:1], node 1 to Later[1:2], and node 2 to no later node.
	path, err := flow.NewGraph(ctx, 1, flow.Edges{First: []int32{0, 1, 2, 2}, Later: []int32{1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	cut, err := flow.MinCut(ctx, flow.Problem{
		Graph:    path,
		Start:    []flow.Side{flow.Source, flow.Sink, flow.Source},
		MoveCost: 3,
		EdgeCost: 2,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost:", cut.Bound)
	fmt.Println("the middle node moves:", cut.Sides[1] == flow.Source)
	// Output:
	// cost: 3
	// the middle node moves: true
}
