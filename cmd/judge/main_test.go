package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"energygen/internal/format"
	"energygen/internal/harness"
	"energygen/internal/solver"
)

// TestMain lets the test binary stand in for a contestant's program.
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "act" {
		act(os.Args[2])
		return
	}
	// Or each of those would wait a second before it exits, under the race detector.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0"); err != nil {
		panic(err)
	}
	m.Run()
}

func act(part string) {
	switch part {
	case "right":
		input, _ := io.ReadAll(os.Stdin)
		in, _ := format.Read(input, solver.Constants{})
		solution, _ := solver.Solve(context.Background(), in, solver.Options{Cores: 1})
		fmt.Println(solution.Energy)
	case "deaf":
		fmt.Println(35)
	case "crash":
		fmt.Fprintln(os.Stderr, "index out of range")
		os.Exit(3)
	case "hang":
		time.Sleep(time.Hour)
	}
}

func acting(part string, flags ...string) []string { return append(flags, os.Args[0], "act", part) }

// expect runs judge, and returns what it said on the stream that suits the status.
func expect(t *testing.T, args []string, status int, texts ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	got := run(t.Context(), args, &stdout, &stderr)
	said, silent := stdout.String(), stderr.String()
	if status >= badUsage {
		said, silent = silent, said
	}
	unwrapped := strings.Join(strings.Fields(said), " ")
	if got != status || silent != "" || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(unwrapped, text) }) {
		t.Errorf("%q: want status %d and %q, got %d\nstdout:\n%s\nstderr:\n%s", args, status, texts, got, &stdout, &stderr)
	}
	return said
}

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("starts hundreds of processes")
	}
}

// solution returns testdata's right program, after one change unless old is "".
func solution(t *testing.T, old, changed string) string {
	t.Helper()
	harness.Tool(t, "gcc")
	text, err := os.ReadFile("testdata/solution.c")
	if err != nil || !strings.Contains(string(text), old) {
		t.Fatalf("the solution has no %q: %v", old, err)
	}
	return strings.Replace(string(text), old, changed, 1)
}

func TestVerdictsOnCommands(t *testing.T) {
	t.Parallel()
	expect(t, acting("right", "-tests", "5", "-time", "1m"), passed, "Passed 5 cases", "no proof")
	expect(t, acting("crash", "-time", "1m"), failed, "Crash", "exit status 3", "index out of range", "1 1 1 1 0 0 0")
	expect(t, acting("hang", "-time", "50ms"), failed, "Time limit", "1 1 1 1 0 0 0")
	said := expect(t, acting("deaf", "-time", "1m"), failed, "Wrong answer on case 2", "the same on every input")
	if strings.Contains(said, "optimum") || strings.Contains(said, "file") || strings.Contains(said, "Look at") {
		t.Errorf("it blames the counting:\n%s", said)
	}
}

func TestJudgesASourceFile(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	folder := t.TempDir()
	source := write(t, filepath.Join(folder, "my solution.c"), solution(t, "<= range * range", "< range * range"))
	expect(t, []string{"-time", "1m", "-save", filepath.Join(folder, "a bug"), source}, failed,
		"Built with: gcc -O2 -std=gnu17 -DONLINE_JUDGE '"+source+"'", "Look at: pairs", "Likely cause: towers exactly R apart", "a bug.in' and")
	holds(t, filepath.Join(folder, "a bug.in"), "2 5 1 1\n0 0 0\n3 4 0\n")
	holds(t, filepath.Join(folder, "a bug.ans"), "4\n")
	if left, _ := os.ReadDir(folder); len(left) != 3 {
		t.Errorf("the folder holds %v", left)
	}

	write(t, source, solution(t, "int energy", "int energi"))
	expect(t, []string{source}, badUsage, "my solution.c does not compile", "my solution.c:", "energi")
}

func TestUndefinedBehaviourInAProgramThatPassesIsAWarning(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	source := write(t, filepath.Join(t.TempDir(), "a.c"), solution(t, "int energy", "volatile int unused = towers * 50000000;\n  int energy"))
	expect(t, []string{"-tests", "5", "-time", "1m", source}, passed, "Passed 5 cases", "Warning:", "signed integer overflow", "volatile int unused =")
}

func TestALargeFailureIsSavedWithoutBeingAsked(t *testing.T) {
	skipIfShort(t)
	source := write(t, filepath.Join(t.TempDir(), "a.c"), solution(t, "int energy", "if (towers > 12) return 1;\n  int energy"))
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	said := expect(t, []string{"-time", "1m", source}, failed, "Crash", "it has 13 towers", "Look at: size", "Saved "+temporary)
	if saved, _ := filepath.Glob(temporary + "/*"); len(saved) != 2 || strings.Contains(said, "Input:") {
		t.Errorf("%v were left, after\n%s", saved, said)
	}
}

func TestWarnsOfAFlagAfterTheCommand(t *testing.T) {
	t.Parallel()
	var stderr strings.Builder
	c, _ := parse([]string{"./a.out", "-v", "-save", "bug"}, &stderr)
	if said := stderr.String(); len(c.args) != 4 || !strings.HasPrefix(said, "judge: -save follows") || strings.Count(said, "\n") != 1 {
		t.Errorf("the command is %q, and judge said %q", c.args, said)
	}
}

func TestReadsAMemoryLimit(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]memorySize{"0": 0, "256M": 256 << 20, "256mb": 256 << 20, "1.5GiB": 3 << 29, "65536K": 64 << 20} {
		if c, _ := parse([]string{"-memory", text, "a"}, io.Discard); c == nil || c.memory != want {
			t.Errorf("%s: got %+v, want %d", text, c, want)
		}
	}
}

func TestBadUsageGetsAdvice(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.cpp", "a.py", "a.out", "my file.rb", "empty/notes.txt"} {
		write(t, name, "text")
	}
	if err := os.WriteFile("crlf.py", []byte("#!/usr/bin/env python3\r\nprint(35)\r\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", "")
	for advice, args := range map[string][]string{
		"usage: judge":                         {},
		"not defined: -fast":                   {"-fast", "a"},
		"-tests is 0":                          {"-tests", "0", "a"},
		"-time is -1s":                         {"-time", "-1s", "a"},
		"a number and a unit":                  {"-memory", "256", "a"},
		"from 16M":                             {"-memory", "1K", "a"},
		"no folder nowhere":                    {"-save", "nowhere/case", "a"},
		"C++ needs g++":                        {"./a.cpp"},
		"judge ruby 'my file.rb'":              {"my file.rb"},
		"ends in CRLF":                         {"./crlf.py"},
		"without quotes":                       {"python3 a.py"},
		"from this folder":                     {"a.out"},
		"./a.out is not executable":            {"./a.out"},
		`no program "./no-such-program"`:       {"./no-such-program"},
		"no file b.py":                         {os.Args[0], "b.py"},
		"no file c.py":                         {"a.py", "c.py"},
		"flags come first":                     {"a.py", "-save", "bug"},
		"no source file in empty":              {"empty"},
		"no file or folder tests.zip":          {"-set", "tests.zip", "a.py"},
		"would overwrite the archive":          {"-csv", "a.zip", "a.cpp"},
		"-csv: cannot write nowhere/a.csv":     {"-csv", "nowhere/a.csv", "a.cpp"},
		"-csv: empty is a folder":              {"-csv", "empty", "a.cpp"},
		"-feedback: mkdir a.out":               {"-feedback", "a.out", "a.cpp"},
		"read a.cpp: it is not a zip or a tar": {"-class", "a.cpp"},
		"would overwrite the program":          {"-csv", "a.py", "a.cpp"},
	} {
		expect(t, args, badUsage, advice)
	}
}

func TestTheModelSolutionsPass(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for name, tool := range map[string]string{"solution.cpp": "g++", "solution.py": "python3"} {
		harness.Tool(t, tool)
		said := expect(t, []string{"-tests", "120", "-time", "1m", "../../views/lesson/solutions/" + name}, passed, "Passed 120 cases")
		if strings.Contains(said, "Warning") {
			t.Errorf("%s:\n%s", name, said)
		}
	}
}

func TestAFailureOnALoneTowerIsSetup(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for _, change := range [][3]string{
		{"&g, &p", "&p, &g", "it reads N R P G"},
		{"memset(capacity, 0, sizeof capacity);", "", "A lone tower yields P"},
		{"SOURCE = MOST, SINK, NODES", "SOURCE = MOST, NODES, SINK = 0", "A lone tower yields P"},
	} {
		source := write(t, filepath.Join(t.TempDir(), "a.c"), solution(t, change[0], change[1]))
		if said := expect(t, []string{"-time", "1m", source}, failed, "Look at: setup", change[2]); strings.Contains(said, "map") {
			t.Errorf("a map of one tower is no help:\n%s", said)
		}
	}
}
