// Judge tests programs that solve Energy Generation. It looks for an input on
// which a program fails, makes it small, and says where the fault lies. Given a
// test set or several programs, it marks them in a table.
//
// Usage:
//
//	judge [FLAGS] SOURCE...
//	judge [FLAGS] COMMAND [ARG...]
//	judge -class [FLAGS] EXPORT
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"energygen/internal/english"
	"energygen/internal/judge"
	"energygen/internal/judge/runner"
)

func main() {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// The exit statuses.
const (
	passed      = 0
	failed      = 1
	badUsage    = 2
	interrupted = 130 // as a shell reports Ctrl-C
)

// A session is one use of the command.
type session struct {
	*config
	runner   *runner.Runner
	stdout   io.Writer
	stderr   io.Writer
	progress *progress
	runs     int // of all programs so far
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c, status := parse(args, stderr)
	if c == nil {
		return status
	}
	s := &session{config: c, stdout: stdout, stderr: stderr, progress: newProgress(stderr)}
	accepted, err := s.run(ctx)
	switch {
	case ctx.Err() != nil:
		s.complain(fmt.Errorf("interrupted after %s", english.Count(s.runs, "run")))
		return interrupted
	case err != nil:
		s.complain(err)
		return badUsage
	case !accepted:
		return failed
	}
	return passed
}

// run reports whether every program was accepted.
func (s *session) run(ctx context.Context) (accepted bool, err error) {
	if err := s.check(); err != nil {
		return false, err
	}
	submissions, err := s.submissions(ctx)
	if err != nil {
		return false, err
	}
	if err := s.startRunner(); err != nil {
		return false, err
	}
	defer func() { s.runner.Close() }() // which may be another by then
	if s.marking() || len(submissions) > 1 {
		return s.markAll(ctx, submissions)
	}

	entries, err := submissions[0].open()
	if err != nil {
		return false, err
	}
	program, err := s.prepare(ctx, entries[0], "")
	if err != nil {
		return false, err
	}
	s.print(commands(program))
	result, err := s.judge(ctx, entries[0], program, "")
	if result.Failure != nil || err == nil {
		s.report(entries[0], result)
	}
	return result.Failure == nil, err
}

// startRunner gives the session a new Runner.
func (s *session) startRunner() error {
	started, err := runner.New(s.Cores, int64(s.memory))
	if err == nil {
		s.runner = started
	}
	return err
}

// prepare builds an entry, or checks its command. label starts the line of progress.
func (s *session) prepare(ctx context.Context, e entry, label string) (*runner.Program, error) {
	if e.command != nil {
		return s.runner.Command(ctx, e.command)
	}
	s.progress.showNow(label + "Building")
	defer s.progress.hide()
	return s.runner.Build(ctx, e.files[0], e.files[1:]...)
}

// The default of -tests depends on the program, and never on how fast it turns
// out to be, so that a seed always gives the same report.
const (
	compiledTests    = 700
	interpretedTests = 400
)

// judge tests a program. label starts the line of progress.
func (s *session) judge(ctx context.Context, e entry, program *runner.Program, label string) (judge.Result, error) {
	opt := s.Options
	opt.Opens = program.Opens
	if !s.testsGiven && program.SlowToStart {
		opt.Tests = interpretedTests
	}
	if program.Sanitized() {
		opt.Sanitize = program.Sanitize
	}
	opt.Progress = func(line string) { s.progress.show(label + line) }
	defer s.progress.hide()
	result, err := judge.Judge(ctx, program.Run, opt)
	s.runs += result.Runs
	if err != nil {
		err = fmt.Errorf("cannot run %s: %w", e.name, err)
	}
	return result, err
}

// commands says how a source file was built and is run.
func commands(program *runner.Program) string {
	switch {
	case program.BuiltWith == "":
		return ""
	case program.SlowToStart:
		return fmt.Sprintf("Built with: %s\nRun with:   %s\n\n", program.BuiltWith, program.RunWith)
	default:
		return fmt.Sprintf("Built with: %s\n\n", program.BuiltWith)
	}
}

// report prints the whole result of one program, and saves its failure if it should.
func (s *session) report(e entry, result judge.Result) {
	s.print(result.Report())
	if result.Failure == nil {
		return
	}
	name, err := s.keep(e, result.Failure)
	if err != nil {
		s.complain(err)
		return
	}
	var footer string
	how := "paste this report into"
	if name != "" {
		footer, how = fmt.Sprintf("Saved %s and %s.\n", runner.Quote(name+".in"), runner.Quote(name+".ans")), "drop them on"
	}
	if result.NeedsWorking() {
		footer += "To see this case on the map, " + how + " the form of the web app\n(go run ./cmd/web, then open http://127.0.0.1:8080).\n"
	}
	if name == "" && len(result.Failure.Instance.Towers) > 1 && !result.SameOutput { // any other is quicker to type
		footer += "With -save NAME the case is written to NAME.in and NAME.ans.\n"
	}
	if footer != "" {
		s.print("\n" + footer)
	}
}

// print and complain ignore a failure to write, since nobody would hear of it.
func (s *session) print(text string) { _, _ = io.WriteString(s.stdout, text) }

func (s *session) complain(err error) { _, _ = fmt.Fprintln(s.stderr, "judge:", err) }
