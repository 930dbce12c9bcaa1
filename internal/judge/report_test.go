package judge

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"energygen/internal/format"
	"energygen/internal/judge/runner"
	"energygen/internal/solver"
)

func always(run runner.Run) Program {
	return behaving(func(*solver.Instance) runner.Run { return run })
}

func TestAFileIsBlamedOnlyOnEvidence(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name        string
		program     Program
		opens, want string
	}{
		{"a stub", always(runner.Run{}), "", ""},
		{"a constant", always(printed(0)), "", ""},
		{"an endless loop", always(runner.Run{TooSlow: true}), "", ""},
		{"a crash", always(runner.Run{Crash: "exit status 1"}), "", ""},
		{"a log beside a wrong answer", printing(offByOne), "log.txt on line 3", ""},
		{"a file left behind", always(runner.Run{Wrote: "a.out"}), "", "made the file a.out"},
		{"a file in the source", always(printed(0)), "in.txt on line 3", "opens the file in.txt on line 3"},
	} {
		result, err := Judge(t.Context(), c.program, Options{Seed: 1, Tests: 50, Cores: 1, Opens: c.opens})
		if report := result.Report(); err != nil || result.FileUse != c.want || strings.Contains(report, "file") != (c.want != "") {
			t.Errorf("%s: %v\n%s", c.name, err, report)
		}
	}
}

func TestTheWorkingIsShownOnlyWhereItHelps(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		program Program
		want    []bool
	}{
		"a crash":      {always(runner.Run{Crash: "exit status 1"}), []bool{false, false, false}},
		"a lone tower": {printing(offByOne), []bool{false, false, false}},
		"no pair":      {printing(mistaken("shared-axis-paired")), []bool{true, false, false}},
		"no cut":       {printing(mistaken("exactly-r-left-out")), []bool{true, true, false}},
		"one cut":      {printing(mistaken("one-way-edge")), []bool{true, true, true}},
	} {
		report := judged(t, c.program, 1, 2).Report()
		var got []bool
		for _, part := range []string{"The best orientations yield", "with M pairs", "The first cut is"} {
			got = append(got, strings.Contains(report, part))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s:\n%s", name, report)
		}
	}
}

func TestTheFormReadsAReport(t *testing.T) {
	t.Parallel()
	large := onlyIf(func(in *solver.Instance) bool { return len(in.Towers) > MostShown }, offByOne)
	for _, program := range []Program{printing(offByOne), printing(mistaken("one-way-edge")), printing(large), always(runner.Run{Crash: "exit status 1"})} {
		result := judged(t, program, 1, 2)
		in, err := format.Read([]byte(result.FullReport()), solver.Constants{})
		if err != nil || string(text(in)) != string(result.Failure.Input()) {
			t.Errorf("%v:\n%s", err, result.FullReport())
		}
	}
}

func TestASanitizersLineCutsShrinkingShortAndComesFirst(t *testing.T) {
	t.Parallel()
	overruns := func(in *solver.Instance) bool { return len(in.Towers) > 30 }
	opt := Options{Seed: 1, Tests: 400, Cores: 1}
	opt.Sanitize = func(_ context.Context, input []byte, _ time.Duration) (*runner.Finding, error) {
		in, err := format.Read(input, solver.Constants{})
		if err != nil || !overruns(in) {
			return nil, err
		}
		return &runner.Finding{Path: "a.cpp", Line: 7, What: "index 30 out of bounds"}, nil
	}
	result, err := Judge(t.Context(), printing(onlyIf(overruns, offByOne)), opt)
	_, leads, _ := strings.Cut(result.Report(), "Right answer:")
	if lead := strings.Split(leads, "\n\n")[1]; err != nil || !strings.Contains(lead, "on this input:\n  a.cpp:7") || result.Place != Size {
		t.Errorf("%v:\n%s", err, result.Report())
	}
	if after := result.Runs - result.Passed; after > 200 {
		t.Errorf("%d runs followed the failure", after)
	}
}
