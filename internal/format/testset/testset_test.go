package testset

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"energygen/internal/format/archive"
	"energygen/internal/harness"
	"energygen/internal/model"
	"energygen/internal/solver"
)

func TestSeveralFiles(t *testing.T) {
	t.Parallel()
	zipped := zipOf("1.in", one, "1.ans", "7")
	set := read(t, File{Name: "b.zip", Data: zipped}, File{Name: "a.zip", Data: zipped}, File{Name: "1.ans", Data: []byte("5")}, File{Name: "1.in", Data: []byte(one)},
		File{Name: "twin.in", Data: []byte(one)}, File{Name: "twin.in", Data: []byte(one)}, File{Name: "twin.ans", Data: []byte("5")},
		File{Name: "inputs.zip", Data: zipOf("2.txt", one)}, File{Name: "outputs.zip", Data: zipOf("2.txt", "2")})
	expect(t, set, "1.in=5 a.zip/1.in=7 b.zip/1.in=7 inputs.zip/2.txt=2 twin.in twin.in -twin.ans ?1")
}

func TestALoneFileIsAnInstanceWhateverItsName(t *testing.T) {
	t.Parallel()
	expect(t, read(t, File{Name: ".README.out", Data: []byte(one)}), ".README.out")
	expect(t, read(t, File{Name: "sample", Data: []byte(contents["pasted"])}), "sample=5")
	expectCause(t, read(t, File{Name: "a.bin", Data: zipOf("xl/workbook.xml", "")}), "a.bin", "save the sheet as CSV")
}

func TestGivenConstantsReachEveryTest(t *testing.T) {
	t.Parallel()
	given, table := solver.Constants{R: 1, G: 2, P: 3}, "x,y,o\n0,0,90\n"
	for _, data := range [][]byte{[]byte(table), zipOf("a.in", table), zipOf("a.csv", table)} {
		set, err := Read(t.Context(), []File{{Data: data}}, Options{Given: given})
		if err != nil || set.Tests[0].Err != nil || set.Tests[0].Instance.Constants != given {
			t.Errorf("got %+v, %v", set, err)
		}
	}
}

func TestInstanceLimit(t *testing.T) {
	t.Parallel()
	files := slices.Repeat([]File{{Name: "a.in", Data: []byte(one)}}, 2*MaxInstances)
	if _, err := Read(t.Context(), append(files[:MaxInstances:MaxInstances], File{Name: "a.py"}), Options{Cores: 2}); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	files[MaxInstances].Name = "b.out" // which only pairing finds to be a test
	if _, err := Read(t.Context(), files[:MaxInstances+1], Options{Cores: 2}); !errors.Is(err, ErrTooMany) {
		t.Errorf("past the limit: got %v", err)
	}
}

func TestStrayAnswersAreCountedBeyondTheList(t *testing.T) {
	t.Parallel()
	set := read(t, slices.Repeat([]File{{Name: "a.ans", Data: []byte("1")}}, maxSkips+50)...)
	if set.StrayAnswers != maxSkips+50 || len(set.Skipped) != maxSkips+1 {
		t.Errorf("got %d stray answers and %d skips", set.StrayAnswers, len(set.Skipped))
	}
	expectCause(t, set, "50 more files", "exactly one test")
}

func TestNaturalOrder(t *testing.T) {
	t.Parallel()
	names := []string{"1", "02", "2", "10", "19", "100", "99999999999999999999", "a", "a1b2", "A1b10", "a2", "b", "à9", "É1", "é2", "É3"}
	for i, a := range names {
		for j, b := range names {
			if got := model.CompareNames(a, b); (got < 0) != (i < j) || (got > 0) != (i > j) {
				t.Errorf("%s against %s: got %d", a, b, got)
			}
		}
	}
}

func TestReadingStopsWithItsContext(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	unpacked := []archive.File{{Name: "1.in", Data: []byte(one)}, {Name: "2.in", Data: []byte(one)}}
	if files, err := examineAll(ctx, unpacked, Options{Cores: 2}); !errors.Is(err, context.Canceled) || files[0] != nil || files[1] != nil {
		t.Errorf("got %v, %v", files, err)
	}
	if _, err := Read(ctx, []File{{Data: zipOf("1.in", one)}}, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkRead reads a zip of 5,000 tests at the contest's limits, with answers.
func BenchmarkRead(b *testing.B) {
	const tests = 5000
	var files []string
	for i := range uint64(tests) {
		name := fmt.Sprint("data/secret/", i)
		files = append(files, name+".in", string(harness.Text(harness.Contest(i))), name+".ans", fmt.Sprintln(1000*i))
	}
	upload := []File{{Data: harness.Zip(files...)}}
	b.ReportAllocs()
	for b.Loop() {
		if set, err := Read(b.Context(), upload, Options{Cores: runtime.GOMAXPROCS(0)}); err != nil || len(set.Tests) != tests || set.Tests[0].Expected == nil {
			b.Fatal(len(set.Tests), err)
		}
	}
}
