package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"energygen/internal/harness"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func build(t testing.TB, name string) string {
	program, err := harness.Build(t.Context(), t.TempDir(), name)
	must(t, err)
	return program
}

func timeOf(call func()) time.Duration {
	started := time.Now()
	call()
	return time.Since(started)
}

func solveInProcess(b *testing.B, in *solver.Instance) *solver.Solution {
	solution, err := solver.Solve(b.Context(), in, solver.Options{})
	must(b, err)
	return solution
}

func trace(b *testing.B, in *solver.Instance) *solver.Curve {
	curve, err := solver.Trace(b.Context(), in, solver.Options{})
	must(b, err)
	return curve
}

func BenchmarkContestSolve(b *testing.B) {
	instances := make([]*solver.Instance, 1000)
	for i := range instances {
		instances[i] = harness.Contest(uint64(i))
	}
	for i := 0; b.Loop(); i++ {
		solveInProcess(b, instances[i%len(instances)])
	}
}

// BenchmarkCancel cancels solves at moments spread over their length, and reports
// how long they take to return.
func BenchmarkCancel(b *testing.B) {
	const moments = 10
	var delays []time.Duration
	for b.Loop() {
		for _, w := range workloads {
			in := w.instance()
			whole := timeOf(func() { solveInProcess(b, in) })
			for i := range time.Duration(moments) {
				deadline := time.Now().Add(whole * (2*i + 1) / (2 * moments))
				ctx, cancel := context.WithDeadline(b.Context(), deadline)
				if _, err := solver.Solve(ctx, in, solver.Options{}); errors.Is(err, context.DeadlineExceeded) {
					delays = append(delays, time.Since(deadline))
				}
				cancel()
			}
		}
	}
	b.ReportMetric(float64(median(delays)), "ns/op")
	b.ReportMetric(float64(slices.Max(delays)), "longest-ns")
}

// BenchmarkSmallCurve times the curves that the server traces on demand.
func BenchmarkSmallCurve(b *testing.B) {
	for _, field := range []struct{ towers, density int }{{50, 8}, {1000, 8}, {1000, 100}, {1000, 1000}, {1000, 10_000}} {
		in := generate.Field(field.towers, field.density, 1)
		b.Run(fmt.Sprintf("towers=%d/density=%d", field.towers, field.density), func(b *testing.B) {
			for b.Loop() {
				trace(b, in)
			}
		})
	}
}

// BenchmarkCurveAgainstSolves also solves at the start of every piece, and fails if
// an answer is not the curve's.
func BenchmarkCurveAgainstSolves(b *testing.B) {
	for _, w := range []workload{sparse, fullGrid} {
		b.Run(w.name, func(b *testing.B) {
			in := w.sized(100_000)[0].instance()
			var curve *solver.Curve
			for b.Loop() {
				curve = trace(b, in)
			}
			var solves time.Duration
			for _, piece := range curve.Pieces {
				in.G, in.P = piece.Start.G, piece.Start.P
				if in.P == 0 { // which is no valid P, so go just below the next piece
					in.G, in.P = curve.Pieces[1].Start.G+1, curve.Pieces[1].Start.P
				}
				solves += timeOf(func() {
					want := in.P*(int64(curve.Towers)-piece.QuarterTurns) + in.G*piece.Interaction
					if got := solveInProcess(b, in).Energy; got != want {
						b.Fatalf("at G = %d, P = %d, the curve says %d and a solve says %d", in.G, in.P, want, got)
					}
				})
			}
			b.ReportMetric(float64(len(curve.Pieces)), "pieces")
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/solves.Seconds(), "of-solves")
		})
	}
}

// The most towers there can be are all in range of each other, and solve has less
// memory than the pairs up to its limit would take.
func TestACrowdIsRefusedInLittleMemory(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("large, and needs Linux's limit on memory")
	}
	crowd := workload{towers: solver.MaxTowers, r: solver.MaxR, g: 1, p: 1, layout: scattered(8)}
	capped := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -d 393216 && exec "$0"`, build(t, "solve"))
	capped.Stdin = bytes.NewReader(harness.Text(crowd.instance()))
	if output, err := capped.CombinedOutput(); capped.ProcessState.ExitCode() != 1 || !strings.Contains(string(output), "-max-pairs") {
		t.Errorf("got %v: %.500s", err, output)
	}
}
