// Bench compares processes: it runs solve and a rival in turns on each workload,
// and prints the figures as Markdown tables. Every other measurement is a Go
// benchmark in this folder, which bench runs too. docs/benchmarks.md gives the method.
//
// Usage, from the root of the repository, on Linux:
//
//	go run ./bench [-runs 5] [-only NAMES] [-peer-limit 20s] [-baseline DIR] [SECTION...]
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
)

var (
	runs      = flag.Int("runs", 5, "runs behind each median")
	only      = flag.String("only", "", "compare only the workloads with these `names`, between semicolons")
	peerLimit = flag.Duration("peer-limit", 20*time.Second, "time limit for one run of the peer")
	baseline  = flag.String("baseline", "", "a `folder` with the solve and web of another build, to time in turns with this one")
)

// A section is a table with a row for each workload, or Go benchmarks, or both.
type section struct {
	name      string
	workloads []workload
	flags     []string // of solve
	rival     rival
	goTests   string // a pattern for go test's -run and -bench
}

var sections = []section{
	{name: "peer", rival: peer, workloads: slices.Concat(workloads, hardest)},
	{name: "sweep", rival: baselineSolve, workloads: slices.Concat(fullGrid.at(3, 7, 9, 11, 13, 17, 23), sparse.at(3, 7, 13, 19, 47))},
	{name: "baseline", rival: baselineSolve, workloads: slices.Concat(workloads, weak.at(121), shapes)},
	{name: "shapes", rival: solveOfSparse, workloads: shapes},
	{name: "growth", rival: solveOfATenth, workloads: workloads},
	{name: "limits", goTests: "ContestSolve|Cancel|Crowd"},
	{
		name: "curve", rival: oneSolve, flags: []string{"-curve"}, goTests: "Curve",
		workloads: slices.Concat(sparse.sized(10_000, 100_000, 1_000_000), fullGrid.sized(10_000, 100_000, 1_000_000)),
	},
	{name: "thin", rival: oneSolve, flags: []string{"-curve"}, workloads: slices.Concat(chain.sized(1_000_000, 2_000_000), thin)},
	{name: "latency", goTests: "Latency"},
	{name: "large", goTests: "LargeJob"},
	{name: "stop", goTests: "Stop"},
	{name: "set", goTests: "SetAgainstPeer"},
	{name: "throughput", goTests: "Throughput"},
	{name: "fairness", goTests: "Fairness|Claim"},
	{name: "load", goTests: "Load"},
	{name: "history", goTests: "History"},
	{name: "export", goTests: "Export"},
	{name: "upload", goTests: "Upload"},
}

func main() {
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, chosen []string) error {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			return fmt.Errorf("no section is named %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	if *runs < 1 {
		return fmt.Errorf("-runs is %d, but must be at least 1", *runs)
	}
	fmt.Printf("%s, %d cores, medians of %d runs\n", runtime.Version(), runtime.NumCPU(), *runs)
	for _, s := range sections {
		if len(chosen) > 0 && !slices.Contains(chosen, s.name) {
			continue
		}
		fmt.Printf("\n### %s\n\n", s.name)
		err := s.printTable(ctx)
		if err == nil {
			err = s.runGoTests(ctx)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}

func (s section) runGoTests(ctx context.Context) error {
	if s.goTests == "" {
		return nil
	}
	args := []string{"test", "./bench", "-timeout", "0", "-run", s.goTests, "-bench", s.goTests, "-count", fmt.Sprint(*runs)}
	if *baseline != "" {
		folder, err := filepath.Abs(*baseline) // go test runs in another folder
		if err != nil {
			return err
		}
		args = append(args, "-baseline", folder)
	}
	fmt.Printf("Go benchmarks, a line for each run: go test ./bench -bench '%s'\n", s.goTests)
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}
