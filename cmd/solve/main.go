// Solve reads an instance of Energy Generation and prints its greatest energy.
//
// Usage:
//
//	solve [-csv] [-r R -g G -p P] [-max-pairs N] [FILE]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"energygen/internal/format"
	"energygen/internal/solver"
)

func main() {
	// The heap is a few large arrays without pointers. Collecting it costs next
	// to nothing, and doing so often lets each phase reuse the last one's memory.
	debug.SetGCPercent(25)
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

const usage = `usage: solve [-csv] [-r R -g G -p P] [-max-pairs N] [FILE]

Reads an instance from FILE or standard input, "N R G P" and then "X Y O" for
each tower, and prints the greatest total energy.

`

type config struct {
	csv      bool
	r, g, p  string
	maxPairs int64
	file     string
}

// run returns the exit status: 1 for bad input, 2 for bad usage.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	var c config
	flags := flag.NewFlagSet("solve", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		_, _ = io.WriteString(stderr, usage)
		flags.PrintDefaults()
	}
	const overrides = ", for a bare table or in place of the file's own"
	flags.BoolVar(&c.csv, "csv", false, "print the result CSV, with a row for each tower")
	flags.StringVar(&c.r, "r", "", "the range `R`"+overrides)
	flags.StringVar(&c.g, "g", "", "the interaction energy `G`"+overrides)
	flags.StringVar(&c.p, "p", "", "the passive energy `P`"+overrides)
	flags.Int64Var(&c.maxPairs, "max-pairs", solver.DefaultMaxPairs, "refuse an instance with more than `N` pairs")
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		return 2
	}
	if flags.NArg() > 1 {
		report(stderr, fmt.Errorf("unexpected %q: give one FILE, after the flags", flags.Arg(1)))
		return 2
	}
	c.file = flags.Arg(0)
	if err := solve(ctx, c, stdin, stdout, stderr); err != nil {
		report(stderr, err)
		return 1
	}
	return 0
}

func report(stderr io.Writer, err error) {
	for line := range strings.SplitSeq(err.Error(), "\n") {
		_, _ = fmt.Fprintln(stderr, "solve:", line)
	}
}

func solve(ctx context.Context, c config, stdin io.Reader, stdout, stderr io.Writer) error {
	given, err := format.Constants(c.r, c.g, c.p)
	if err := errors.Join(err, solver.ValidateMaxPairs(c.maxPairs)); err != nil {
		return err
	}
	data, err := readInput(c.file, stdin)
	if err != nil {
		return err
	}
	in, err := format.Read(data, given)
	if err != nil {
		return err
	}

	if c.csv {
		solution, err := solveWithProgress(ctx, in, c.maxPairs, stderr)
		if err != nil {
			return err
		}
		return format.WriteResult(stdout, in, solution.Towers)
	}
	// Nothing uses the instance after this call, so its memory is freed early in it.
	solution, err := solveWithProgress(ctx, in, c.maxPairs, stderr)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(stdout, solution.Energy)
	return err
}

func solveWithProgress(ctx context.Context, in *solver.Instance, maxPairs int64, stderr io.Writer) (*solver.Solution, error) {
	options := solver.Options{MaxPairs: maxPairs}
	if isTerminal(stderr) {
		options.Meter = new(solver.Meter)
		hide := showProgress(stderr, options.Meter)
		defer hide()
	}
	return solver.Solve(ctx, in, options)
}
