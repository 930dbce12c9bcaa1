package solver

import (
	"cmp"
	"context"
	"runtime"

	"energygen/internal/memory/hugepage"
	"energygen/internal/parallel"
	"energygen/internal/solver/flow"
)

// Options tune a solve. None of them changes the answer.
type Options struct {
	// MaxPairs is the most pairs to accept; the default is DefaultMaxPairs.
	// Memory grows with it: see Memory.
	MaxPairs int64
	// Cores is how many goroutines may work at once; the default is GOMAXPROCS.
	Cores int
	// Meter, if not nil, is kept up to date.
	Meter *Meter
	// Reserve, if not nil, is told the solve's Memory once the pairs are
	// counted and before they are stored. It may wait, or refuse with an error.
	Reserve func(ctx context.Context, bytes int64) error
}

func (opt *Options) fillDefaults() {
	opt.MaxPairs = cmp.Or(opt.MaxPairs, DefaultMaxPairs)
	opt.Cores = cmp.Or(opt.Cores, runtime.GOMAXPROCS(0))
}

// prepare fills in the defaults, and checks the options and the instance.
func (opt *Options) prepare(in *Instance) error {
	opt.fillDefaults()
	return cmp.Or(in.Validate(), ValidateMaxPairs("the pair limit", opt.MaxPairs))
}

// Solve returns the orientations with the greatest energy. Of all that reach
// it they take the fewest quarter turns, and they are the same on every run.
// The solution has been proved optimal; if the proof fails, the error is ErrProof.
//
// Write an orientation as two bits in Gray code, so that two orientations differ
// in as many bits as there are quarter turns between them. A pair then yields
// 2G, less 2G for each bit in which its towers differ, and a tower yields P,
// less P for each bit that it changes. The bits never meet in one term, so each
// is a minimum cut of its own. docs/algorithm.md has the whole argument.
//
// Solve is short for Prepare and then Field.Solve, and returns their errors.
func Solve(ctx context.Context, in *Instance, opt Options) (*Solution, error) {
	g, p := in.G, in.P // the towers are not needed once they are sorted
	field, err := Prepare(ctx, in, opt)
	if err != nil {
		return nil, err
	}
	return field.Solve(ctx, g, p, opt)
}

// gray turns an orientation into its Gray code, and a Gray code back.
func gray(o Orientation) Orientation { return o ^ o>>1 }

// cut finds the minimum cut for each bit. A set bit is the source side.
func (t *task) cut(ctx context.Context) ([2]flow.Cut, error) {
	t.Meter.begin(Cutting, len(t.sites))
	var cuts [2]flow.Cut
	err := parallel.For(ctx, t.Cores, len(cuts), func(bit int) (err error) {
		start := hugepage.Make[flow.Side](len(t.sites))
		for v, s := range t.sites {
			start[v] = [2]flow.Side{flow.Sink, flow.Source}[gray(s.initial())>>bit&1]
		}
		cuts[bit], err = flow.MinCut(ctx, flow.Problem{
			Graph:    t.graph,
			Start:    start,
			MoveCost: t.P,
			EdgeCost: 2 * t.G,
			Cores:    (t.Cores + bit) / 2,
			Progress: func(share float64) { t.Meter.cutReached(bit, share) },
		})
		return err
	})
	return cuts, err
}

// choices reads each site's orientation, and its others, from the two cuts.
func choices(cuts [2]flow.Cut) []Choice {
	chosen := hugepage.Make[Choice](len(cuts[0].Sides))
	for v := range chosen {
		var code, tied Orientation
		for bit := range cuts {
			code |= Orientation(oneIf(cuts[bit].Sides[v] == flow.Source)) << bit
			tied |= Orientation(oneIf(cuts[bit].Tied[v])) << bit
		}
		chosen[v].Optimal = gray(code)
		// The cuts are independent, so any of the tied bits may flip.
		for flip := tied; flip != 0; flip = (flip - 1) & tied {
			chosen[v].Also |= 1 << gray(code^flip)
		}
	}
	return chosen
}
