package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"energygen/internal/english"
	"energygen/internal/generate"
	"energygen/internal/solver"
)

func (b *bench) curves(ctx context.Context) error {
	if err := smallCurves(ctx); err != nil {
		return err
	}
	for _, table := range []struct {
		columns []string
		towers  []int
		row     func(context.Context, workload, int) error
	}{
		{[]string{"curve", "a solve for each piece", "ratio"}, []int{100_000}, b.curveAgainstSolves},
		{[]string{"wall", "CPU", "memory", "one solve's memory", "memory ratio"}, []int{10_000, 100_000, 1_000_000}, b.curveCost},
	} {
		fmt.Println()
		heading(append([]string{"workload", "towers", "pieces"}, table.columns...)...)
		for _, w := range workloads[:2] { // sparse and lattice
			for _, towers := range table.towers {
				if err := table.row(ctx, w, towers); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// smallCurves times the fields whose curves the server traces on demand.
func smallCurves(ctx context.Context) error {
	heading("towers", "pairs", "pieces", "in process")
	for _, size := range [][2]int{{50, 8}, {1000, 8}, {1000, 100}, {1000, 1000}, {1000, 10_000}} {
		in := generate.Field(size[0], size[1], 1)
		field, err := solver.Prepare(ctx, in, solver.Options{})
		if err != nil {
			return err
		}
		var traced *solver.Curve
		each, err := timed(11, func() (err error) {
			traced, err = solver.Trace(ctx, in, solver.Options{})
			return err
		})
		if err != nil {
			return err
		}
		row(english.Number(size[0]), english.Number(field.Pairs()), english.Number(len(traced.Pieces)), millis(each))
	}
	return nil
}

// tracing returns the trials of one solve and of the curve, on a workload of a size.
func (b *bench) tracing(w workload, towers int) (once, whole trial, err error) {
	once, err = b.solving("workload", w.instance(float64(towers)/float64(w.towers)))
	return once, trial{once.input, []string{b.solve, "-curve"}}, err
}

func (b *bench) curveCost(ctx context.Context, w workload, towers int) error {
	once, whole, err := b.tracing(w, towers)
	if err != nil {
		return err
	}
	runner := *b
	if towers >= 1_000_000 {
		runner.runs = 1
	}
	used, err := runner.compare(ctx, whole, once)
	if err != nil {
		return err
	}
	u := used[0]
	row(w.name, english.Number(towers), english.Number(strings.Count(u.stdout, "\n")),
		seconds(u.wall), seconds(u.cpu), u.mebibytes(), used[1].mebibytes(), ratio(u.peakKiB, used[1].peakKiB))
	return nil
}

// curveAgainstSolves runs solve, the baseline's if there is one, at the start of
// each piece, and fails if an answer is not the curve's. The curve's own runs are
// spread among those.
func (b *bench) curveAgainstSolves(ctx context.Context, w workload, towers int) error {
	once, whole, err := b.tracing(w, towers)
	if err != nil {
		return err
	}
	in := w.instance(float64(towers) / float64(w.towers))
	traced, err := solver.Trace(ctx, in, solver.Options{})
	if err != nil {
		return err
	}
	var curveWalls []time.Duration
	var solveWalls time.Duration
	for pieces := range slices.Chunk(traced.Pieces, (len(traced.Pieces)+b.runs-1)/b.runs) {
		u, err := b.measure(ctx, whole.input, whole.command...)
		if err != nil || u.status != 0 {
			return cmp.Or(err, errors.New(u.stderr))
		}
		curveWalls = append(curveWalls, u.wall)
		for _, piece := range pieces {
			g, p := piece.Start.G, piece.Start.P
			if p == 0 { // which is no valid P, so go just below the next piece
				g, p = traced.Pieces[1].Start.G+1, traced.Pieces[1].Start.P
			}
			u, err := b.measure(ctx, once.input, cmp.Or(b.baseline("solve"), b.solve), "-g", fmt.Sprint(g), "-p", fmt.Sprint(p))
			if err != nil {
				return err
			}
			if want := p*(int64(traced.Towers)-piece.QuarterTurns) + g*piece.Interaction; u.stdout != strconv.FormatInt(want, 10) {
				return fmt.Errorf("on %s at G = %d, P = %d, the curve says %d and solve says %s%s", w.name, g, p, want, u.stdout, u.stderr)
			}
			solveWalls += u.wall
		}
	}
	row(w.name, english.Number(towers), english.Number(len(traced.Pieces)),
		seconds(median(curveWalls)), seconds(solveWalls), ratio(median(curveWalls), solveWalls))
	return nil
}
