package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"energygen/internal/harness"
)

// A rival is what solve is compared with.
type rival struct {
	name string
	// command returns the rival's command line, or nil if it is not there to run.
	// It may build a program in dir. Left out, the rival is solve without flags.
	command func(ctx context.Context, dir string) ([]string, error)
	// input returns the workload that the rival gets. Left out, it gets solve's.
	input func(workload) workload
}

var (
	peer          = rival{name: "the peer", command: peerCommand}
	baselineSolve = rival{name: "the baseline", command: baselineCommand}
	oneSolve      = rival{name: "one solve"}
	solveOfSparse = rival{name: "sparse", input: func(workload) workload { return sparse }}
	solveOfATenth = rival{name: "a tenth", input: func(w workload) workload { return w.sized(w.towers / 10)[0] }}
)

func peerCommand(ctx context.Context, dir string) ([]string, error) {
	program, err := buildPeer(ctx, "bench/peer/peer.cpp", dir)
	return []string{"timeout", fmt.Sprint(peerLimit.Seconds()), program}, err
}

func buildPeer(ctx context.Context, source, dir string) (string, error) {
	program := filepath.Join(dir, "peer")
	compile := exec.CommandContext(ctx, "g++", "-O3", "-std=c++17", "-DNDEBUG", "-pthread", "-I/usr/include/maxflow-3.0", "-o", program, source)
	if output, err := compile.CombinedOutput(); err != nil {
		return "", fmt.Errorf("build the peer, which needs g++ and libmaxflow-dev: %w\n%s", err, output)
	}
	return program, nil
}

func baselineCommand(context.Context, string) ([]string, error) {
	if *baseline == "" {
		return nil, nil
	}
	return []string{filepath.Join(*baseline, "solve")}, nil
}

// printTable times solve and its rival on each of the section's workloads.
func (s section) printTable(ctx context.Context) error {
	if len(s.workloads) == 0 {
		return nil
	}
	dir, err := os.MkdirTemp("", "energygen-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	solve, err := harness.Build(ctx, dir, "solve")
	if err != nil {
		return err
	}
	ours, theirs := append([]string{solve}, s.flags...), []string{solve}
	if s.rival.command != nil {
		if theirs, err = s.rival.command(ctx, dir); err != nil {
			return err
		}
	}

	columns := []string{"workload", "wall", "CPU", "memory"}
	if theirs != nil {
		columns = append(columns, "wall of "+s.rival.name, "its CPU", "its memory", "time ratio", "memory ratio")
	}
	printRow(columns)
	printRow(slices.Repeat([]string{"---"}, len(columns)))
	for _, w := range s.workloads {
		if *only != "" && !slices.Contains(strings.Split(*only, ";"), w.name) {
			continue
		}
		cells, err := s.rival.compare(ctx, dir, w, ours, theirs)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		printRow(append([]string{w.name}, cells...))
	}
	return nil
}

// compare returns the cells of one row. Another program that reads the same file
// must give the same answer.
func (r rival) compare(ctx context.Context, dir string, w workload, ours, theirs []string) ([]string, error) {
	input, err := w.write(filepath.Join(dir, "ours.in"))
	trials := []trial{{input, ours}}
	if r.input != nil && err == nil {
		input, err = r.input(w).write(filepath.Join(dir, "theirs.in"))
	}
	if err != nil {
		return nil, err
	}
	if theirs != nil {
		trials = append(trials, trial{input, theirs})
	}
	used, err := inTurns(ctx, trials)
	if err != nil {
		return nil, err
	}
	switch us, them := used[0], used[len(used)-1]; {
	case theirs == nil:
		return us.cells(), nil
	case them.timedOut:
		return append(us.cells(), "over "+peerLimit.String(), "", "", "", ""), nil
	case r.command != nil && them.stdout != us.stdout:
		return nil, fmt.Errorf("solve says %s and %s says %s", us.stdout, r.name, them.stdout)
	default:
		return slices.Concat(us.cells(), them.cells(), us.ratiosTo(them)), nil
	}
}

func printRow(cells []string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }
