package main

import (
	"encoding/csv"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var withChanges = flag.Bool("changes", false, "judge every one-token change in testdata/changes, which takes some minutes")

// A change is a right program with one token replaced. In testdata/changes, the
// comment "//: pairs: <= → <; * → +" lists two changes to the line of code above
// it, and the place that they break.
type change struct{ name, place, source string }

func changesOf(t *testing.T, path string) (changes []change) {
	t.Helper()
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines, code := strings.Split(string(source), "\n"), 0
	for i, line := range lines {
		note, isNote := strings.CutPrefix(strings.TrimSpace(line), "//: ")
		if !isNote {
			code = i
			continue
		}
		place, list, _ := strings.Cut(note, ": ")
		for edit := range strings.SplitSeq(list, "; ") {
			before, after, _ := strings.Cut(edit, " → ")
			changed := slices.Clone(lines)
			if changed[code] = strings.Replace(lines[code], before, after, 1); changed[code] == lines[code] {
				t.Fatalf("%s:%d has no %q", path, code+1, before)
			}
			changes = append(changes, change{filepath.Base(path) + ": " + strings.TrimSpace(changed[code]), place, strings.Join(changed, "\n")})
		}
	}
	return changes
}

// judgeChange returns the verdict on a changed program, and its "Look at" word.
func judgeChange(t *testing.T, c change, extension string) (verdict, place string) {
	t.Helper()
	folder := t.TempDir()
	source, table := write(t, filepath.Join(folder, "a"+extension), c.source), filepath.Join(folder, "a.csv")
	run(t.Context(), []string{"-time", "500ms", "-memory", "256M", "-csv", table, "-save", folder + "/", source}, io.Discard, io.Discard)
	text, err := os.ReadFile(table)
	if err != nil {
		t.Fatalf("%s: %v", c.name, err)
	}
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(text), "\ufeff"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1][slices.Index(rows[0], "verdict")], rows[1][slices.Index(rows[0], "look_at")]
}

func TestOneTokenChangesAreLocated(t *testing.T) {
	t.Parallel()
	if !*withChanges {
		t.Skip("give -changes to run it")
	}
	paths, err := filepath.Glob("testdata/changes/*")
	if err != nil {
		t.Fatal(err)
	}
	var harmless, right, silent, wrong int
	for _, path := range paths {
		for i, c := range changesOf(t, path) {
			t.Run(fmt.Sprintf("%s/%d", filepath.Base(path), i+1), func(t *testing.T) {
				switch verdict, place := judgeChange(t, c, filepath.Ext(path)); {
				case verdict == "Compile error":
					t.Errorf("%s does not compile", c.name)
				case verdict == "Accepted":
					harmless++
					t.Logf("accepted: %s", c.name)
				case place == c.place:
					right++
				case place == "":
					silent++
					t.Logf("%s, and no word for %s: %s", verdict, c.place, c.name)
				default:
					wrong++
					t.Logf("%s, and %s for %s: %s", verdict, place, c.place, c.name)
				}
			})
		}
	}
	failed := right + silent + wrong
	t.Logf("%d accepted; of %d that failed, %d got the right word, %d none and %d a wrong one", harmless, failed, right, silent, wrong)
	if 100*right < 80*failed || 100*wrong > 2*failed {
		t.Error("want at least 80% right, and at most 2% wrong")
	}
}
