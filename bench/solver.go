package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"energygen/internal/english"
	"energygen/internal/generate"
	"energygen/internal/harness"
	"energygen/internal/solver"
)

func (b *bench) againstPeer(ctx context.Context) error {
	heading("workload", "towers", "wall", "CPU", "memory", "peer wall", "peer CPU", "peer memory", "wall ratio", "memory ratio")
	for _, w := range chosen(slices.Concat(workloads, hardest)) {
		ours, err := b.solving("workload", w.instance(1))
		if err != nil {
			return err
		}
		limit := fmt.Sprint(b.peerLimit.Seconds())
		used, err := b.compare(ctx, ours, trial{ours.input, []string{"timeout", limit, b.peer}})
		if err != nil {
			return err
		}
		us, peer := used[0], used[1]
		cells := []string{w.name, english.Number(w.towers), seconds(us.wall), seconds(us.cpu), us.mebibytes()}
		switch {
		case peer.status == timedOut:
			row(append(cells, "over "+limit+" s", "", "", "", "")...)
		case peer.stdout != us.stdout:
			return fmt.Errorf("on %s, solve says %s and the peer says %s", w.name, us.stdout, peer.stdout)
		default:
			row(append(cells, seconds(peer.wall), seconds(peer.cpu), peer.mebibytes(), ratio(us.wall, peer.wall), ratio(us.peakKiB, peer.peakKiB))...)
		}
	}
	return nil
}

func (b *bench) awkwardShapes(ctx context.Context) error {
	all := append([]workload{sparse}, shapes...)
	trials := make([]trial, len(all))
	for i, w := range all {
		var err error
		if trials[i], err = b.solving(fmt.Sprint("shape", i), w.instance(1)); err != nil {
			return err
		}
	}
	used, err := b.compare(ctx, trials...)
	if err != nil {
		return err
	}
	heading("shape", "wall", "ratio to sparse")
	for i, w := range all {
		row(w.name, seconds(used[i].wall), ratio(used[i].wall, used[0].wall))
	}
	return nil
}

func (b *bench) growth(ctx context.Context) error {
	heading("workload", "wall at a tenth", "memory at a tenth", "time factor", "memory factor")
	for _, w := range workloads {
		small, smallErr := b.solving("small", w.instance(0.1))
		full, fullErr := b.solving("workload", w.instance(1))
		if err := errors.Join(smallErr, fullErr); err != nil {
			return err
		}
		used, err := b.compare(ctx, small, full)
		if err != nil {
			return err
		}
		row(w.name, millis(used[0].wall), used[0].mebibytes(), ratio(used[1].wall, used[0].wall), ratio(used[1].peakKiB, used[0].peakKiB))
	}
	return nil
}

func (b *bench) limits(ctx context.Context) error {
	heading("case", "result")
	small, seed := make([]*solver.Instance, 1000), 0
	for i := range small {
		small[i] = harness.Contest(uint64(i))
	}
	each, err := timed(20*len(small), func() error {
		seed++
		_, err := solver.Solve(ctx, small[seed%len(small)], solver.Options{})
		return err
	})
	if err != nil {
		return err
	}
	row("50 towers, in process", fmt.Sprintf("%d µs", each.Microseconds()))
	return errors.Join(b.refusal(ctx), cancellation(ctx))
}

// refusal gives solve two million towers that are all in range, and less
// memory than the pairs up to the limit would take.
func (b *bench) refusal(ctx context.Context) error {
	crowd, err := b.solving("crowd", &solver.Instance{
		Constants: solver.Constants{R: solver.MaxR, G: 1, P: 1},
		Towers:    generate.Scattered(generate.New(1), solver.MaxTowers, 8),
	})
	if err != nil {
		return err
	}
	u, err := b.measure(ctx, crowd.input, "sh", "-c", `ulimit -d 393216 && exec "$0"`, b.solve)
	if err != nil {
		return err
	}
	if u.status != 1 || !strings.Contains(u.stderr, "-max-pairs") {
		return fmt.Errorf("the crowd was not refused: status %d: %s", u.status, u.stderr)
	}
	row("refusing 2,000,000 towers all in range, under a 384 MiB cap", seconds(u.wall)+", "+u.mebibytes())
	return nil
}

// cancellation ends solves at moments spread over their length, and reports the
// longest that one took to return.
func cancellation(ctx context.Context) error {
	const moments = 10
	var delays []time.Duration
	for _, w := range workloads {
		in := w.instance(1)
		solve := func(ctx context.Context) error {
			_, err := solver.Solve(ctx, in, solver.Options{})
			return err
		}
		whole, err := timed(1, func() error { return solve(ctx) })
		if err != nil {
			return err
		}
		for i := range time.Duration(moments) {
			deadline := time.Now().Add(whole * (2*i + 1) / (2 * moments))
			limited, cancel := context.WithDeadline(ctx, deadline)
			if errors.Is(solve(limited), context.DeadlineExceeded) {
				delays = append(delays, time.Since(deadline))
			}
			cancel()
		}
	}
	row(fmt.Sprintf("stopping after a cancel, %d moments over all workloads", len(delays)),
		"median "+millis(median(delays))+", longest "+millis(slices.Max(delays)))
	return nil
}
