package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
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
		"=ada.c Accepted 2/2 bo/main.c Wrong answer 2/2 pairs the set lets it through",
		"cy.c Compile error 0/2",
		"di.c Wrong answer 1/2 pairs first fails 2.in",
		"Accepted: 1 of 4 programs. The set lets 1 wrong program through.")
	if strings.Count(said, "answer file") != 1 {
		t.Errorf("the set's fault is not reported just once:\n%s", said)
	}
	rows, _ := os.ReadFile(sheet)
	for i, want := range []string{
		"program,verdict,passed,tests,first_failure,look_at,cause\n",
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
		"not built: Kotlin needs kotlinc", "not built: Rust needs rustc")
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
