// Solve reads an instance of Energy Generation and prints its greatest energy.
//
// Usage:
//
//	solve [-csv | -curve] [-r R -g G -p P] [-max-pairs N] [FILE]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"energygen/internal/format"
	"energygen/internal/solver"
)

func main() {
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

const usage = `usage: solve [-csv | -curve] [-r R -g G -p P] [-max-pairs N] [FILE]

Reads an instance from FILE or standard input, "N R G P" and then "X Y O" for
each tower, and prints the greatest total energy.

`

type config struct {
	csv      bool
	curve    bool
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
	const overrides = ", if the file lists only towers, or in place of its own"
	flags.BoolVar(&c.csv, "csv", false, "print the result CSV, with a row for each tower")
	flags.BoolVar(&c.curve, "curve", false, "print the optimum for every P/G, as a CSV with a row for each piece")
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
	if c.csv && c.curve {
		report(stderr, errors.New("-csv and -curve each print a CSV of their own: give one of them"))
		return 2
	}
	c.file = flags.Arg(0)
	tuneRuntime(c.curve)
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
	in, err := c.instance(stdin)
	if err != nil {
		return err
	}
	options, hideProgress := solver.Options{MaxPairs: c.maxPairs}, func() {}
	if isTerminal(stderr) {
		options.Meter = new(solver.Meter)
		hideProgress = showProgress(stderr, options.Meter)
	}
	write, err := c.work(ctx, in, options)
	hideProgress()
	if errors.As(err, new(solver.PairLimitError)) {
		return fmt.Errorf("%w, or raise the limit with -max-pairs", err)
	} else if err != nil {
		return err
	}
	return write(stdout)
}

func (c config) instance(stdin io.Reader) (*solver.Instance, error) {
	given, err := format.Constants(c.r, c.g, c.p)
	if err := errors.Join(err, solver.ValidateMaxPairs("-max-pairs", c.maxPairs)); err != nil {
		return nil, err
	}
	if c.curve { // which covers every G and P, so the file needs neither
		given.G, given.P = 1, 1
	}
	data, err := readInput(c.file, stdin)
	if err != nil {
		return nil, err
	}
	primeHeap(len(data))
	return format.Read(data, given)
}

// work does what the flags ask for, and returns a function that prints the
// result. Only -csv uses the instance again; otherwise its memory is freed early.
func (c config) work(ctx context.Context, in *solver.Instance, options solver.Options) (write func(io.Writer) error, err error) {
	switch {
	case c.curve:
		curve, err := solver.Trace(ctx, in, options)
		return func(w io.Writer) error { return format.WriteCurve(w, curve.Pieces) }, err
	case c.csv:
		solution, err := solver.Solve(ctx, in, options)
		return func(w io.Writer) error { return format.WriteResult(w, in, solution.Towers) }, err
	default:
		solution, err := solver.Solve(ctx, in, options)
		return func(w io.Writer) error {
			_, err := fmt.Fprintln(w, solution.Energy)
			return err
		}, err
	}
}
