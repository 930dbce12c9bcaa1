package flow

import (
	"context"
	"errors"
	"runtime/debug"
)

// The share of the supply that the greedy pass leaves tells how narrow the edges
// are, and so how far the rest must go. These are the least shares at which a
// method is tried. Near each, it costs about the same as the next method does.
const (
	boykovKolmogorovShare = 0.125
	pseudoflowShare       = 0.04
)

// Between these shares, a large and broad graph gets a warm start. Below them
// the greedy pass has done its job. Above them, too many edges are too narrow
// for the current that the warm start would send.
const leastWarmShare, mostWarmShare, leastWarmNodes = 0.005, 0.095, 32_000

// errGaveUp means that a method has done as much work as it is allowed.
var errGaveUp = errors.New("the flow travels too far to be moved path by path")

// maxFlow moves flow until no excess can reach a deficit. It returns Source
// for each node that an excess can reach, Sink for each that can reach a
// deficit, and Free for the rest.
func (net *Network[F]) maxFlow(ctx context.Context, cores int) ([]Side, error) {
	supplied := net.uncancelled()
	if err := net.greedyPass(ctx); err != nil {
		return nil, err
	}
	left := float64(net.uncancelled()) / float64(max(supplied, 1))
	if left >= boykovKolmogorovShare {
		trees := newBoykovKolmogorov(net)
		if err := trees.run(ctx, cores); !errors.Is(err, errGaveUp) {
			return trees.side, err
		}
	}
	warm := leastWarmShare <= left && left < mostWarmShare && net.Nodes() >= leastWarmNodes && net.broad()
	if warm {
		if err := net.warmStart(ctx); err != nil {
			return nil, err
		}
		debug.FreeOSMemory() // or the next step's arrays would come on top of the warm start's
	}
	whole := Subnetwork[F]{net, NewSubgraph(net.Nodes())}
	var err error
	switch {
	case warm:
		err = whole.Pseudoflow(ctx, 0)
	case pseudoflowShare <= left && left < boykovKolmogorovShare:
		err = whole.Pseudoflow(ctx, nearLabel)
	default:
		err = whole.PushRelabel(ctx)
	}
	if err != nil {
		return nil, err
	}
	sides := make([]Side, net.Nodes())
	_, err = whole.MarkSides(ctx, sides)
	return sides, err
}
