package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"energygen/internal/english"
	"energygen/internal/judge"
	"energygen/internal/judge/runner"
)

// The verdicts of a submission that was not tested.
const (
	compileError judge.Verdict = "Compile error"
	noProgram    judge.Verdict = "No program"
	notJudged    judge.Verdict = "Not judged" // it could not be built or run here, and may well be right
)

// errNoProgram is the start of the reason why a student's work was not tested.
var errNoProgram = errors.New("no source file")

// A mark is what became of one submission.
type mark struct {
	entry // the best of its programs
	judge.Result
	student  string
	programs int      // how many it has
	rivals   []string // the others that were tried, each with its verdict
	commands string   // that built it
	untested error    // why it could not be tested, or nil
	saved    string   // the path of the test that breaks it, if that was saved
}

func (m mark) verdict() judge.Verdict {
	switch _, refused := errors.AsType[*runner.CompileError](m.untested); {
	case refused:
		return compileError
	case errors.Is(m.untested, errNoProgram):
		return noProgram
	case m.untested != nil:
		return notJudged
	}
	return m.Verdict()
}

// obstacle returns one line that says why a submission was not tested, or "" if it was.
func (m mark) obstacle() string {
	if refusal, ok := errors.AsType[*runner.CompileError](m.untested); ok {
		return refusal.Summary()
	}
	if m.untested != nil {
		return m.untested.Error()
	}
	return ""
}

// letThrough reports whether the program passed the whole set, and the search broke it.
func (m mark) letThrough() bool { return m.SetSize > 0 && m.Failure != nil && m.FailedTest == "" }

// amongOthers returns words to follow the program's name, if the student has several.
func (m mark) amongOthers() string {
	if m.programs < 2 {
		return ""
	}
	return fmt.Sprintf(", the best of %d programs", m.programs)
}

// markAll marks each submission, and prints its row as soon as it is known.
func (s *session) markAll(ctx context.Context, submissions []submission) (accepted bool, err error) {
	if err := s.loadSets(ctx); err != nil {
		return false, err
	}
	reports, err := feedbackFiles(s.feedbackPath, submissions)
	if err != nil {
		return false, fmt.Errorf("-feedback: %w", err)
	}
	title, several := "program", len(submissions) > 1 || s.class
	if s.class {
		title = "student"
	}
	table := newTable(title, submissions, len(s.Set))
	s.print(table.head())
	var marks []mark
	var unwritten error // a file that cannot be written keeps no other from it
	for i, sub := range submissions {
		m, err := s.markBest(ctx, sub, fmt.Sprintf("%d of %d: ", i+1, len(submissions)))
		if err != nil {
			return false, err
		}
		// A failure on a test of the set adds nothing to the set.
		if several && s.savePath != "" && m.Failure != nil && m.FailedTest == "" {
			if m.saved, err = addTest(s.savePath, sub.name, m.Failure); err != nil {
				s.complain(err)
				m.saved = ""
			}
		}
		s.print(table.row(sub.name, m))
		marks = append(marks, m)
		if reports != nil {
			unwritten = errors.Join(unwritten, os.WriteFile(reports[i], []byte(s.feedback(m)), 0o644))
		}
	}
	if s.csvPath != "" {
		unwritten = errors.Join(unwritten, replace(s.csvPath, sheet(marks, s.class)))
	}

	switch m := marks[0]; {
	case several:
		s.print("\n" + s.summary(marks, title))
	case m.untested != nil:
		s.print("\n" + m.untested.Error() + "\n")
	default:
		s.print("\n" + m.commands)
		s.report(m.entry, m.Result)
	}
	return count(marks, isAccepted) == len(marks), unwritten
}

// markBest returns the mark of the program that passes most tests of the set, and
// then most cases of the search. Of equals, it keeps the first.
func (s *session) markBest(ctx context.Context, sub submission, label string) (mark, error) {
	entries, err := sub.open()
	best := mark{untested: err, Result: judge.Result{SetSize: len(s.Set)}}
	var tried []string
	chosen := 0
	for i, e := range entries {
		m, err := s.mark(ctx, e, label)
		if err != nil {
			return best, err
		}
		tried = append(tried, strings.TrimSuffix(fmt.Sprintf("%s: %s: %s", e.name, m.verdict(), m.obstacle()), ": "))
		if i == 0 || isAccepted(m) || cmp.Or(m.SetPassed-best.SetPassed, m.Passed-best.Passed) > 0 {
			best, chosen = m, i
		}
		if isAccepted(m) {
			break
		}
	}
	if len(tried) > 1 {
		best.rivals = slices.Delete(tried, chosen, chosen+1)
	}
	best.programs, best.files = len(entries), nil // a whole class's files need not be held
	if s.class {
		best.student = sub.name
	} else {
		best.name = sub.name
	}
	return best, ctx.Err()
}

// mark builds and judges one program. Whatever a source file is or does, that is
// a mark like any other, and no error.
func (s *session) mark(ctx context.Context, e entry, label string) (mark, error) {
	m := mark{entry: e}
	program, err := s.prepare(ctx, e, label)
	if err == nil {
		m.commands = commands(program)
		m.Result, err = s.judge(ctx, e, program, label)
	} else if _, refused := errors.AsType[*runner.CompileError](err); !refused && e.command == nil {
		err = fmt.Errorf("not built: %w", err)
	}
	if err == nil || e.command != nil || ctx.Err() != nil {
		return m, err
	}
	m.untested, m.Result = err, judge.Result{SetSize: len(s.Set)}
	if m.verdict() == compileError {
		return m, nil
	}
	// The program may have killed its supervisor, or removed the folder of the builds.
	s.runner.Close()
	return m, s.startRunner()
}

func (s *session) summary(marks []mark, noun string) string {
	lines := []string{fmt.Sprintf("Accepted: %d of %s.", count(marks, isAccepted), english.Count(len(marks), noun))}
	if n := count(marks, mark.letThrough); n > 0 {
		line := fmt.Sprintf("The set lets %s through.", english.Count(n, "wrong program"))
		if s.savePath == "" {
			line += " -save FOLDER/ writes a test that breaks each."
		}
		lines = append(lines, line)
	}
	if n := count(marks, func(m mark) bool { return m.verdict() == notJudged }); n > 0 {
		lines = append(lines, fmt.Sprintf("Not judged: %s. Such a row does not say that the program is wrong.", english.Count(n, noun)))
	}
	if count(marks, isAccepted) < len(marks) && s.feedbackPath == "" {
		lines = append(lines, "-feedback FOLDER/ writes the whole report for each row.")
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
