// Judge tests a program that solves Energy Generation. It looks for an input on
// which the program fails, makes it small, and names the mistake if it can.
//
// Usage:
//
//	judge [-seed N] [-tests N] [-time 2s] [-save NAME] COMMAND [ARG...]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"energygen/internal/english"
	"energygen/internal/judge"
)

func main() {
	// The program's processes are out of the terminal's reach, so every signal
	// that would end judge must end them first.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

const usage = `usage: judge [-seed N] [-tests N] [-time 2s] [-save NAME] COMMAND [ARG...]

Runs your solution on many instances, each on its standard input, and shows the
smallest that it gets wrong. For example:

  judge ./a.out
  judge python3 solution.py

`

// The exit statuses.
const (
	passed      = 0
	failed      = 1
	badUsage    = 2
	interrupted = 130 // as a shell reports Ctrl-C
)

// The default of -tests depends on the command, and never on how fast it turns
// out to be, so that a seed always gives the same report.
const (
	compiledTests    = 700
	interpretedTests = 400
	mostTests        = 1_000_000
)

type config struct {
	judge.Options
	limit   time.Duration
	save    string
	command []string
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (status int) {
	complain := func(err error) { _, _ = fmt.Fprintln(stderr, "judge:", err) }
	c, status := parse(args, stderr)
	if c == nil {
		return status
	}
	if err := c.check(); err != nil {
		complain(err)
		return badUsage
	}

	progress := newProgress(stderr)
	c.Progress = progress.show
	result, err := judge.Judge(ctx, judge.Command(withoutShim(ctx, c.command), c.limit), c.Options)
	progress.hide()

	if result.Failure != nil {
		status = failed
		_, _ = fmt.Fprintln(stdout, result.Report())
		if err := c.keep(result.Failure, stdout); err != nil {
			complain(err)
		}
	}
	switch {
	case ctx.Err() != nil:
		complain(fmt.Errorf("interrupted after %s", english.Count(result.Runs, "run")))
		return interrupted
	case err != nil:
		complain(fmt.Errorf("cannot run %s: %w", c.command[0], err))
		return badUsage
	case result.Failure == nil:
		_, _ = io.WriteString(stdout, result.Report())
	}
	return status
}

// parse returns the configuration, or nil and the status to exit with.
func parse(args []string, stderr io.Writer) (*config, int) {
	c := &config{Options: judge.Options{Cores: runtime.GOMAXPROCS(0)}}
	flags := flag.NewFlagSet("judge", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		_, _ = io.WriteString(stderr, usage)
		flags.PrintDefaults()
	}
	flags.Uint64Var(&c.Seed, "seed", 1, "choose the cases by the number `N`")
	flags.IntVar(&c.Tests, "tests", 0, fmt.Sprintf("search `N` cases (default %d, or %d with an interpreter)", compiledTests, interpretedTests))
	flags.DurationVar(&c.limit, "time", 2*time.Second, "the time `limit` of one run")
	flags.StringVar(&c.save, "save", "", "write a failing case to `NAME`.in and NAME.ans")
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return nil, passed
	} else if err != nil {
		return nil, badUsage
	}
	if c.command = flags.Args(); len(c.command) == 0 {
		flags.Usage()
		return nil, badUsage
	}
	for _, arg := range c.command[1:] {
		if name, isFlag := strings.CutPrefix(arg, "-"); isFlag && flags.Lookup(name) != nil {
			_, _ = fmt.Fprintf(stderr, "judge: %s follows the command, so it goes to your program; judge's own flags come first\n", arg)
		}
	}
	given := false
	flags.Visit(func(f *flag.Flag) { given = given || f.Name == "tests" })
	if !given {
		c.Tests = defaultTests(c.command)
	}
	c.save = strings.TrimSuffix(c.save, ".in")
	return c, passed
}

// check finds what would otherwise go wrong only after the wait.
func (c *config) check() error {
	if c.Tests < 1 || c.Tests > mostTests {
		return fmt.Errorf("-tests is %d, but must be from 1 to %s", c.Tests, english.Number(mostTests))
	}
	if c.limit <= 0 {
		return fmt.Errorf("-time is %s, but must be more than 0, such as 2s", c.limit)
	}
	if folder, err := os.Stat(filepath.Dir(c.save)); err != nil || !folder.IsDir() {
		return fmt.Errorf("-save: there is no folder %s", filepath.Dir(c.save))
	}
	return checkCommand(c.command)
}

// keep saves the failure if that was asked for, and says how to see it on the map.
func (c *config) keep(failure *judge.Trial, stdout io.Writer) error {
	advice := "To see this case on the map, paste the input into the form of the web app\n(go run ./cmd/web). With -save NAME it is written to NAME.in and NAME.ans."
	if c.save != "" {
		in, ans := c.save+".in", c.save+".ans"
		if err := errors.Join(
			os.WriteFile(in, failure.Input(), 0o644),
			os.WriteFile(ans, fmt.Appendln(nil, failure.Solution.Energy), 0o644),
		); err != nil {
			return fmt.Errorf("-save: %w", err)
		}
		advice = fmt.Sprintf("Saved %s and %s.\nTo see this case on the map, drop them on the form of the web app\n(go run ./cmd/web, then open http://127.0.0.1:8080).", in, ans)
	}
	_, err := fmt.Fprintln(stdout, advice)
	return err
}
