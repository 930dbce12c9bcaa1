package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"energygen/internal/english"
	"energygen/internal/judge"
	"energygen/internal/judge/runner"
)

// compileError is the verdict of a source file that could not be built.
const compileError judge.Verdict = "Compile error"

// A mark is what became of one program of a class.
type mark struct {
	entry
	judge.Result
	commands string // that built it
	unbuilt  error  // why it could not be built, or nil
	saved    string // the path of the test that breaks it, if that was saved
}

func (m mark) verdict() judge.Verdict {
	if m.unbuilt != nil {
		return compileError
	}
	return m.Verdict()
}

// letThrough reports whether the program passed the whole set, and the search broke it.
func (m mark) letThrough() bool { return m.SetSize > 0 && m.Failure != nil && m.FailedTest == "" }

// markAll judges each program, and prints its row as soon as it is known.
func (s *session) markAll(ctx context.Context, entries []entry) (accepted bool, err error) {
	if s.setPath != "" {
		if err := s.loadSet(ctx); err != nil {
			return false, err
		}
	}
	sheet, err := newSheet(s.csvPath)
	if err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, sheet.close()) }()

	table := newTable(entries, len(s.Set))
	s.print(table.head())
	var marks []mark
	for i, e := range entries {
		m, err := s.mark(ctx, e, fmt.Sprintf("Program %d of %d: ", i+1, len(entries)))
		if err != nil {
			return false, err
		}
		// A failure on a test of the set adds nothing to the set.
		if len(entries) > 1 && s.savePath != "" && m.Failure != nil && m.FailedTest == "" {
			if m.saved, err = addTest(s.savePath, e, m.Failure); err != nil {
				s.complain(err)
				m.saved = ""
			}
		}
		s.print(table.row(m))
		sheet.add(m)
		marks = append(marks, m)
	}

	switch m := marks[0]; {
	case len(marks) > 1:
		s.print("\n" + s.summary(marks))
	case m.unbuilt != nil:
		s.print("\n" + m.unbuilt.Error() + "\n")
	default:
		s.print("\n" + m.commands)
		s.report(m.entry, m.Result)
	}
	return count(marks, isAccepted) == len(marks), nil
}

// mark builds and judges one program. A source file that cannot be built is a
// mark like any other, and no error.
func (s *session) mark(ctx context.Context, e entry, label string) (mark, error) {
	m := mark{entry: e, Result: judge.Result{SetSize: len(s.Set)}}
	program, err := s.prepare(ctx, e, label)
	if err != nil {
		if m.unbuilt = err; e.command == nil {
			err = ctx.Err()
		}
		return m, err
	}
	m.commands = commands(program)
	m.Result, err = s.judge(ctx, e, program, label)
	return m, err
}

// whyUnbuilt returns one line that says why a program could not be built.
func (m mark) whyUnbuilt() string {
	if refusal, ok := errors.AsType[*runner.CompileError](m.unbuilt); ok {
		return refusal.Summary()
	}
	return "not built: " + m.unbuilt.Error()
}

func (s *session) summary(marks []mark) string {
	lines := []string{fmt.Sprintf("Accepted: %d of %s.", count(marks, isAccepted), english.Count(len(marks), "program"))}
	if n := count(marks, mark.letThrough); n > 0 {
		line := fmt.Sprintf("The set lets %s through.", english.Count(n, "wrong program"))
		if s.savePath == "" {
			line += " -save FOLDER/ writes a test that breaks each."
		}
		lines = append(lines, line)
	}
	if count(marks, isAccepted) < len(marks) {
		lines = append(lines, "For a program's whole report, judge it alone.")
	}
	return strings.Join(lines, "\n") + "\n"
}

func isAccepted(m mark) bool { return m.verdict() == judge.Accepted }

func count(marks []mark, counts func(mark) bool) (n int) {
	for _, m := range marks {
		if counts(m) {
			n++
		}
	}
	return n
}
