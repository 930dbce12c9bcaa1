package solver

import (
	"context"
	"fmt"

	"energygen/internal/solver/flow"
)

// A Field is towers with their pairs. Pairs depend on the towers and R alone,
// so one field serves every G and P. It never changes: any number of goroutines
// may use it at once, and a call that is cancelled does it no harm.
type Field struct {
	sites []site      // sites[v] is the tower at node v
	graph *flow.Graph // an edge for each pair
}

// Prepare finds the pairs of an instance. The field keeps no hold on the
// instance, nor on its G and P.
//
// Prepare returns ctx's error soon after ctx ends, and a PairLimitError if there
// are too many pairs.
func Prepare(ctx context.Context, in *Instance, opt Options) (*Field, error) {
	if err := opt.prepare(in); err != nil {
		return nil, err
	}
	sites, graph, err := findPairs(ctx, in, opt)
	if err != nil {
		return nil, err
	}
	return &Field{sites, graph}, nil
}

// Towers returns the number of towers.
func (f *Field) Towers() int { return len(f.sites) }

// Pairs returns the number of pairs.
func (f *Field) Pairs() int64 { return f.graph.Edges() }

// Solve returns what the function Solve does for these towers at g and p. Those
// may pass MaxG and MaxP, as long as no sum can overflow, and p may be 0.
//
// Of the options it uses Cores and Meter. The meter starts again at Cutting.
func (f *Field) Solve(ctx context.Context, g, p int64, opt Options) (*Solution, error) {
	t, err := f.at(g, p, opt)
	if err != nil {
		return nil, err
	}
	cuts, err := t.cut(ctx)
	if err != nil {
		return nil, err
	}
	return t.prove(ctx, cuts)
}

// A task is one use of a field, at one G and P.
type task struct {
	*Field
	Options
	Constants // without R, which has done its part
}

// mostEnergy bounds P times the towers, and G times the pairs. No sum in a
// solve is more than a few times theirs.
const mostEnergy = 1 << 58

// at checks g and p, and fills in the options' defaults.
func (f *Field) at(g, p int64, opt Options) (*task, error) {
	if g < 1 || p < 0 || g > mostEnergy/(f.Pairs()+1) || p > mostEnergy/int64(f.Towers()) {
		return nil, fmt.Errorf("this field cannot be solved at G = %d and P = %d", g, p)
	}
	opt.fillDefaults()
	if f.graph.Small() {
		opt.Cores = 1
	}
	return &task{f, opt, Constants{G: g, P: p}}, nil
}
