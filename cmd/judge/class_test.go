package main

import (
	"archive/zip"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"energygen/internal/harness"
	"energygen/internal/judge"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// weakSet writes tests that no flow is needed for, and three that are faulty.
func weakSet(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range map[string]string{
		"1.in": "1 1 1 7\n0 0 0\n", "1.ans": "7\n",
		"2.in": "2 5 1 1\n0 0 0\n0 1 450\n", "2.ans": "3\n", // wrong, and no orientation of the contest
		"3.in": "1 1 1 2000\n0 0 0\n", "3.ans": "2000\n",
		"4.in": "2 1 1 1\n0 0 0\n", "4.ans": "2\n",
	} {
		write(t, filepath.Join(folder, name), content)
	}
	return folder
}

func TestMarksAClass(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	set, class, sheet := weakSet(t), t.TempDir(), filepath.Join(t.TempDir(), "marks.csv")
	write(t, filepath.Join(class, "=ada.c"), solution(t, "", ""))
	write(t, filepath.Join(class, "bo/main.c"), solution(t, "<= range * range", "< range * range"))
	write(t, filepath.Join(class, "cy.c"), "#error unfinished\n")
	write(t, filepath.Join(class, "di.c"), solution(t, "dx != 0 && ", ""))
	write(t, filepath.Join(class, ".hidden/a.c"), "")

	said := expect(t, []string{"-set", set, "-csv", sheet, "-save", set, "-tests", "60", "-time", "1m", class}, failed,
		"2.in: its answer file says 3, but the right answer is 2; it is not a valid test (line 3:",
		"3.in: left out, as P is 2,000",
		"4.in: left out, as it cannot be read",
		"=ada.c Accepted 2/2 bo/main.c Wrong answer 2/2 pairs the search broke it",
		"cy.c Compile error 0/2",
		"di.c Wrong answer 1/2 pairs first fails 2.in",
		"Accepted: 1 of 4 programs. The set lets 1 wrong program through.")
	if strings.Count(said, "answer file") != 1 {
		t.Errorf("the set's fault is not reported just once:\n%s", said)
	}
	rows, _ := os.ReadFile(sheet)
	for i, want := range []string{
		"\ufeffprogram,verdict,passed,tests,first_failure,look_at,cause\n",
		"'=ada.c,Accepted,2,2,,,\n",
		"bo/main.c,Wrong answer,2,2,search case ",
		"cy.c,Compile error,0,2,,,",
		"di.c,Wrong answer,1,2,2.in,pairs,\n",
	} {
		if lines := strings.SplitAfter(string(rows), "\n"); len(lines) != 6 || !strings.HasPrefix(lines[i], want) {
			t.Errorf("row %d does not start with %q:\n%s", i, want, rows)
		}
	}
	if !strings.Contains(string(rows), ",pairs,exactly-r-left-out\n") {
		t.Errorf("the cause is missing:\n%s", rows)
	}

	// The saved test has joined the set, and closes its hole.
	holds(t, filepath.Join(set, "breaks-bo-main-c.ans"), "4\n")
	expect(t, []string{"-set", set, "-time", "1m", filepath.Join(class, "bo")}, failed, "2/3 pairs first fails breaks-bo-main-c.in", "Right answer: 4")
}

func TestOneCommandTakesASet(t *testing.T) {
	t.Parallel()
	expect(t, acting("right", "-set", weakSet(t), "-tests", "3", "-time", "1m"), passed, "Accepted 2/2", "Passed the set's 2 tests, and then 3 cases")
}

func TestAMissingCompilerIsARow(t *testing.T) {
	class := t.TempDir()
	t.Setenv("PATH", "")
	expect(t, []string{write(t, filepath.Join(class, "a.kt"), ""), write(t, filepath.Join(class, "b.rs"), "")}, failed,
		"Not judged not built: Kotlin needs kotlinc", "not built: Rust needs rustc", "Not judged: 2 programs")
}

func TestSavingIntoAFolderOverwritesNothing(t *testing.T) {
	t.Parallel()
	folder := t.TempDir() + string(filepath.Separator)
	args := acting("crash", "-time", "1m", "-save", folder)
	expect(t, args, failed)
	expect(t, args, failed) // the same test is not saved twice
	saved, _ := filepath.Glob(folder + "*.in")
	if len(saved) != 1 {
		t.Fatal(saved)
	}
	write(t, saved[0], "the coach's own")
	expect(t, args, failed, "-2.in")
	holds(t, saved[0], "the coach's own")
}

// zipOf writes a zip of files, each given as its name and its content.
func zipOf(t *testing.T, path string, namesAndContents ...string) string {
	t.Helper()
	var packed strings.Builder
	w := zip.NewWriter(&packed)
	for pair := range slices.Chunk(namesAndContents, 2) {
		member, err := w.Create(pair[0])
		if err == nil {
			_, err = io.WriteString(member, pair[1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return write(t, path, packed.String())
}

func TestMarksAnExport(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	harness.Tool(t, "python3")
	const moodle = "_assignsubmission_file/"
	folder, right := t.TempDir(), solution(t, "", "")
	header, body, _ := strings.Cut(right, "int main")
	export := zipOf(t, filepath.Join(folder, "export.zip"),
		" =Ada_1"+moodle+"hw.c.txt", "#include \"flow.h\"\nint main"+body,
		" =Ada_1"+moodle+"flow.h", header,
		"Bo_2"+moodle+"main.c", "#include <stdio.h>\nint main() { puts(\"7\"); }",
		"Bo_2"+moodle+"second.c", solution(t, "<= range * range", "< range * range"),
		"Bo_3"+moodle+"notes.pdf", "",
		"Cy_4"+moodle+"main.py", "import flow",
		"Cy_4"+moodle+"flow.py", "import json\njson.loads('')",
		strings.Repeat("Long ", 25)+"_5"+moodle+"a.c", "#include <stdio.h>\nint main() { return fgets("+strings.Repeat("0", 200)+"); }",
		"Zed_6"+moodle+"a.c", solution(t, "int energy", "if (towers > 12) return 1;\n  int energy"))
	sheet, feedback := filepath.Join(folder, "marks.csv"), filepath.Join(folder, "feedback")

	said := expect(t, []string{"-class", "-set", weakSet(t), "-csv", sheet, "-feedback", feedback, "-tests", "60", "-time", "1m", export}, failed,
		"=Ada Accepted 2/2", "Bo Wrong answer 2/2 pairs the search broke it", "second.c, the best of 2 programs",
		"Bo No program 0/2 no source file; found notes.pdf", "Cy Crash 0/2", "Compile error 0/2", "Accepted: 1 of 6 students.")
	_, table, _ := strings.Cut(said, "\nstudent")
	for line := range strings.SplitSeq(table, "\n") {
		if utf8.RuneCountInString(line) > 100 {
			t.Errorf("too wide: %s", line)
		}
	}
	rows, _ := os.ReadFile(sheet)
	for _, want := range []string{
		",cause,student\n", "' =Ada_1" + moodle + "hw.c.txt,Accepted,2,2,,,,' =Ada\n", "Bo_2" + moodle + "second.c,Wrong answer,2,2,",
		"\n,No program,0,2,,,no source file; found notes.pdf,Bo\n", "Cy_4" + moodle + "main.py,Crash",
	} {
		if !strings.Contains(string(rows), want) {
			t.Errorf("want %q in\n%s", want, rows)
		}
	}
	for want, name := range map[string]string{
		"Verdict: Accepted": "Ada", "Likely cause": "Bo-2", "main.c: Wrong answer\n": "Bo-2",
		"notes.pdf": "Bo-3", "must be a source file in C,": "Bo-3", `File "decoder.py"`: "Cy",
		"stdio.h:": strings.Repeat("-Long", 10), "Input:\n13 ": "Zed",
	} {
		report, err := os.ReadFile(filepath.Join(feedback, name+".txt"))
		if !strings.Contains(string(report), want) || regexp.MustCompile(`[\s"']/\w`).Match(report) {
			t.Errorf("%s: want %q and no absolute path, got %v\n%s", name, want, err, report)
		}
	}
}

func TestSetsAddUpAndAZipIsAFolder(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	folder := t.TempDir()
	first := zipOf(t, filepath.Join(folder, "first.zip"), "1.in", "1 1 1 7\n0 0 0\n")
	second := zipOf(t, filepath.Join(folder, "second.zip"), "1.in", "2 5 1 1\n0 0 0\n0 1 0\n", "2.in", "1 1 1 8\n0 0 0\n")
	programs := zipOf(t, filepath.Join(folder, "programs.zip"), "ada/a.c", solution(t, "", ""), "ada/b.c", solution(t, "dx != 0 && ", ""))
	expect(t, []string{"-set", first, "-set", second, "-tests", "5", "-time", "1m", programs}, failed,
		"ada/a.c Accepted 3/3", "ada/b.c Wrong answer 2/3 pairs first fails second.zip/1.in")
}

func TestWhateverAProgramDoesTheRestAreMarked(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	harness.Tool(t, "go")
	class := t.TempDir()
	write(t, filepath.Join(class, "a.go"), "package energy\nfunc main() {}")
	write(t, filepath.Join(class, "b.c"), "#include <stdio.h>\nint main(int n, char **args) { remove(args[0]); }")
	write(t, filepath.Join(class, "c.c"), "#include <signal.h>\n#include <unistd.h>\nint main() { kill(getppid(), SIGTERM); pause(); }")
	write(t, filepath.Join(class, "d.c"), solution(t, "", ""))
	expect(t, []string{"-tests", "5", "-time", "1m", class}, failed, "a.go Compile error", "b.c Not judged", "c.c Not judged", "d.c Accepted")
}

func TestTheSheetIsWrittenWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	sheet := write(t, filepath.Join(folder, "marks.csv"), "last week's")
	expect := func(ctx context.Context, status int, args ...string) {
		t.Helper()
		got := run(ctx, append([]string{"-csv", sheet, "-tests", "2", "-time", "1m"}, args...), io.Discard, io.Discard)
		if left, _ := os.ReadDir(folder); got != status || len(left) != 1 {
			t.Errorf("%q: got status %d, and left %v", args, got, left)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	expect(t.Context(), badUsage, "./no-such-program")
	expect(ended, interrupted, acting("right")...)
	holds(t, sheet, "last week's")
	expect(t.Context(), passed, acting("right")...)
	holds(t, sheet, "\ufeffprogram,verdict,passed,tests,first_failure,look_at,cause\n"+strings.Join(acting("right"), " ")+",Accepted,0,0,,,\n")
}

func TestFeedbackNamesNoFolderOfThisMachine(t *testing.T) {
	home := filepath.Dir(write(t, filepath.Join(t.TempDir(), "Jo Coach", "a"), ""))
	t.Setenv("HOME", home)
	for text, want := range map[string]string{
		`File "` + home + `/lib/json.py", line 3`: `File "json.py", line 3`,
		"at (file://" + home + "/a.js:3)":         "at (file://a.js:3)",
		home + "/bin/ld: src/a.c":                 "ld: src/a.c",
		"x = a /nowhere/ c; // 1 / 2":             "x = a /nowhere/ c; // 1 / 2",
	} {
		if got := withoutOurPaths(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFeedbackGivesTheLimitThatWasPassed(t *testing.T) {
	t.Parallel()
	c := config{Options: judge.Options{Time: 3 * time.Second}, memory: 256 << 20}
	in := generate.Samples()[0]
	for verdict, want := range map[judge.Verdict]string{judge.TimeLimit: "time limit is 3s", judge.MemoryLimit: "memory limit is 256M"} {
		failure := &judge.Trial{Instance: in, Solution: &solver.Solution{}, Verdict: verdict}
		if report := c.feedback(mark{Result: judge.Result{Failure: failure}}); !strings.Contains(report, want) {
			t.Errorf("want %q in\n%s", want, report)
		}
	}
}
