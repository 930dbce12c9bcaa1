// Bench measures the real programs beside their baselines, and prints the
// figures as Markdown tables. docs/benchmarks.md gives the method.
//
// Usage, from the root of the repository, on Linux:
//
//	go run ./bench [-runs 5] [-peer-limit 20s] [-baseline DIR] [SECTION...]
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"energygen/internal/harness"
)

// A bench holds the programs under test, in a folder that is removed afterwards.
type bench struct {
	dir              string
	solve, web, peer string
	baselineDir      string
	runs             int
	peerLimit        time.Duration
}

type section struct {
	name string
	run  func(*bench, context.Context) error
}

var sections = []section{
	{"peer", (*bench).againstPeer},
	{"sweep", (*bench).sweep},
	{"baseline", (*bench).againstBaseline},
	{"shapes", (*bench).awkwardShapes},
	{"growth", (*bench).growth},
	{"limits", (*bench).limits},
	{"curve", (*bench).curves},
	{"latency", (*bench).latency},
	{"large", (*bench).largeJob},
	{"stop", (*bench).stop},
	{"set", (*bench).testSet},
	{"throughput", (*bench).throughput},
	{"load", (*bench).load},
	{"history", (*bench).history},
	{"upload", (*bench).upload},
}

func main() {
	b := new(bench)
	flag.IntVar(&b.runs, "runs", 5, "runs behind each median")
	flag.DurationVar(&b.peerLimit, "peer-limit", 20*time.Second, "time limit for one run of the peer")
	flag.StringVar(&b.baselineDir, "baseline", "", "a `folder` with the solve and web of another build, to time in turns with this one")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context, chosen []string) (err error) {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			return fmt.Errorf("no section is named %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	if b.runs < 1 {
		return fmt.Errorf("-runs is %d, but must be at least 1", b.runs)
	}
	if b.dir, err = os.MkdirTemp("", "energygen-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if err := b.build(ctx); err != nil {
		return err
	}
	fmt.Printf("%s, %d cores, medians of %d runs\n", runtime.Version(), runtime.NumCPU(), b.runs)
	for _, s := range sections {
		if len(chosen) == 0 || slices.Contains(chosen, s.name) {
			fmt.Printf("\n### %s\n\n", s.name)
			if err := s.run(b, ctx); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}

func (b *bench) build(ctx context.Context) (err error) {
	if b.solve, err = harness.Build(ctx, b.dir, "solve"); err != nil {
		return err
	}
	if b.web, err = harness.Build(ctx, b.dir, "web"); err != nil {
		return err
	}
	b.peer = filepath.Join(b.dir, "peer")
	compile := exec.CommandContext(ctx, "g++", "-O3", "-std=c++17", "-DNDEBUG", "-I/usr/include/maxflow-3.0",
		"-o", b.peer, "bench/peer/peer.cpp")
	if output, err := compile.CombinedOutput(); err != nil {
		return fmt.Errorf("build the peer, which needs g++ and libmaxflow-dev: %w\n%s", err, output)
	}
	return nil
}

// baseline returns the path of a program of the build to compare with, or "".
func (b *bench) baseline(program string) string {
	if b.baselineDir == "" {
		return ""
	}
	return filepath.Join(b.baselineDir, program)
}

// heading starts a table.
func heading(columns ...string) {
	row(columns...)
	row(slices.Repeat([]string{"---"}, len(columns))...)
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f s", d.Seconds()) }

func millis(d time.Duration) string { return fmt.Sprintf("%.2f ms", 1000*d.Seconds()) }

func ratio[N time.Duration | int64](a, b N) string { return fmt.Sprintf("%.2f", float64(a)/float64(b)) }

func median[N time.Duration | int64](values []N) N {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// timed returns the median time of n calls.
func timed(n int, call func() error) (time.Duration, error) {
	times := make([]time.Duration, n)
	for i := range times {
		started := time.Now()
		if err := call(); err != nil {
			return 0, err
		}
		times[i] = time.Since(started)
	}
	return median(times), nil
}
