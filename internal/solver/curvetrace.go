package solver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"energygen/internal/parallel"
	"energygen/internal/solver/flow"
	"energygen/internal/solver/parametric"
)

// Trace returns the curve of an instance, whose own G and P make no difference.
// Every piece has been proved optimal; if a proof fails, the error is ErrProof.
// Other errors are as for Solve, and so is the memory that it reserves.
func Trace(ctx context.Context, in *Instance, opt Options) (*Curve, error) {
	field, err := Prepare(ctx, in, opt)
	if err != nil {
		return nil, err
	}
	return field.Trace(ctx, opt)
}

// traceUnits is the whole of the meter's count for one bit.
const traceUnits = 1_000_000

// Trace returns the field's curve. Of the options it uses Meter, and up to two
// Cores: one for each bit of the Gray code.
func (f *Field) Trace(ctx context.Context, opt Options) (*Curve, error) {
	opt.fillDefaults()
	var steps [2]parametric.Steps
	opt.Meter.begin(Tracing, len(steps)*traceUnits)
	err := parallel.For(ctx, opt.Cores, len(steps), func(bit int) (err error) {
		start := make([]flow.Side, len(f.sites))
		for v, s := range f.sites {
			start[v] = [2]flow.Side{flow.Sink, flow.Source}[gray(s.initial())>>bit&1]
		}
		steps[bit], err = parametric.Trace(ctx, f.graph, start, func(share float64) { opt.Meter.add(int(share * traceUnits)) })
		return err
	})
	if errors.Is(err, parametric.ErrProof) {
		return nil, fmt.Errorf("%w: %w", ErrProof, err)
	} else if err != nil {
		return nil, err
	}
	return f.assemble(ctx, steps)
}

// assemble merges the two bits' steps into pieces, and scores those from the rules.
func (f *Field) assemble(ctx context.Context, steps [2]parametric.Steps) (*Curve, error) {
	ratios, total := []parametric.Ratio{{Move: 0, Edge: 1}}, 0
	for _, byRatio := range steps {
		ratios = slices.AppendSeq(ratios, maps.Keys(byRatio))
		for _, step := range byRatio {
			total += len(step.Flips)
		}
	}
	slices.SortFunc(ratios, parametric.Ratio.Compare)

	curve := &Curve{Towers: len(f.sites), Changes: make([]Change, 0, total)}
	score, codes := newRunningScore(f), make([]Orientation, len(f.sites))
	for i, r := range slices.Compact(ratios) {
		for bit, byRatio := range steps {
			score.leads[bit] += int64(byRatio[r].Lead)
			for _, v := range byRatio[r].Flips {
				codes[v] ^= 1 << bit
			}
		}
		before := len(curve.Changes)
		for _, byRatio := range steps {
			for _, v := range byRatio[r].Flips {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				if to := gray(codes[v]); to != score.standing[v] {
					score.turn(v, to)
					curve.Changes = append(curve.Changes, Change(f.sites[v].tower())<<2|Change(to))
				}
			}
		}
		if i == 0 || len(curve.Changes) > before { // flips at one ratio can undo each other
			slices.Sort(curve.Changes[before:])
			curve.Pieces = append(curve.Pieces, score.piece(ratioOf(r), len(curve.Changes)))
		}
	}
	return curve, curve.check(f.Pairs())
}

// ratioOf returns the P/G at which a move, which costs P, and an edge, which
// costs 2G, stand in the ratio r.
func ratioOf(r parametric.Ratio) Ratio {
	if r.Edge%2 == 0 {
		return Ratio{r.Move, r.Edge / 2}
	}
	return Ratio{2 * r.Move, r.Edge}
}

// check ties the scores to the proved cuts. Every pair must agree on the first
// piece, no tower turn on the last, and each piece take over from the one
// before it exactly where the cuts said.
func (c *Curve) check(pairs int64) error {
	if first, last := c.Pieces[0], c.Pieces[len(c.Pieces)-1]; first.Interaction != 2*pairs || last.QuarterTurns != 0 {
		return fmt.Errorf("%w: the curve runs from %+v to %+v", ErrProof, first, last)
	}
	for i, piece := range c.Pieces[1:] {
		saved, lost := c.Pieces[i].QuarterTurns-piece.QuarterTurns, c.Pieces[i].Interaction-piece.Interaction
		if saved <= 0 || saved*piece.Start.P != lost*piece.Start.G {
			return fmt.Errorf("%w: %+v does not meet %+v", ErrProof, c.Pieces[i], piece)
		}
	}
	return nil
}

// A runningScore keeps a field's totals, by the particle table, as its towers
// turn one at a time.
type runningScore struct {
	*Field
	standing                  []Orientation // by node
	facing                    [4]int64      // how many towers have each orientation
	leads                     [2]int64      // for each bit: see parametric.Step
	quarterTurns, interaction int64
}

// newRunningScore starts with every tower at 0 degrees, where every pair agrees.
func newRunningScore(f *Field) *runningScore {
	s := &runningScore{Field: f, standing: make([]Orientation, len(f.sites)), interaction: 2 * f.Pairs()}
	s.facing[0] = int64(len(f.sites))
	for _, site := range f.sites {
		s.quarterTurns += int64(site.initial().QuarterTurns(0))
	}
	return s
}

func (s *runningScore) turn(v int32, to Orientation) {
	own, from := s.sites[v], s.standing[v]
	before, after := &yields[from], &yields[to]
	var gained int64
	for _, w := range s.graph.Neighbours(v) {
		other, q := s.standing[w]&3, quadrantOf(s.sites[w].x-own.x, s.sites[w].y-own.y)&3
		gained += int64(after[other][q] - before[other][q])
	}
	s.interaction += 2 * gained // each partner gains as much
	s.quarterTurns += int64(own.initial().QuarterTurns(to) - own.initial().QuarterTurns(from))
	s.facing[from]--
	s.facing[to]++
	s.standing[v] = to
}

// piece returns the piece on which the towers stand as they do now.
func (s *runningScore) piece(start Ratio, changes int) Piece {
	x, y, towers := s.facing[0]-s.facing[2], s.facing[1]-s.facing[3], float64(len(s.standing))
	return Piece{
		Start: start, QuarterTurns: s.quarterTurns, Interaction: s.interaction, Changes: changes,
		Alignment: math.Sqrt(float64(x*x+y*y)) / towers,
		Order:     math.Sqrt(float64(s.leads[0]*s.leads[0]+s.leads[1]*s.leads[1])/2) / towers,
		HasOrder:  true,
	}
}
