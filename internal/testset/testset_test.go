package testset

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"energygen/internal/harness"
	"energygen/internal/solver"
)

const one = "1 1 1 5\n0 0 0\n"

// summary gives each test as "name=expected", "name!" if it is bad, or "name".
func summary(t *testing.T, files ...File) (tests, skipped []string) {
	t.Helper()
	set, err := Read(files, solver.Constants{})
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range set.Tests {
		switch {
		case test.Err != nil:
			tests = append(tests, test.Name+"!")
		case test.Expected != nil:
			tests = append(tests, fmt.Sprint(test.Name, "=", *test.Expected))
		default:
			tests = append(tests, test.Name)
		}
	}
	for _, skip := range set.Skipped {
		skipped = append(skipped, skip.Name)
	}
	return tests, skipped
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestProblemPackage(t *testing.T) {
	tests, skipped := summary(t, File{Data: harness.Zip(
		"data/", "", "data/10.in", one, "data/10.out", "10", "data/2.in", one, "data/2.ans", "2", "data/2.out", "99",
		`data\3.IN`, one, `data\3.ANS`, "3\r\n", "data/4.in", "1 1 1 5\n0 0 45", "data/5.in", one, "data/5.ans", "five",
		"data/6.ans", "6", "other/2.in", one, "tests/01", one, "tests/01.a", "1", "caf\x82.txt", one, "../up.in", one,
		"__MACOSX/data/._2.in", "x", ".git/config", "x", "README.txt", "1 2 3", "thanks.txt", "Thank you all",
		"statement/a.txt", one, "sol.cpp", "int main(){}", "book.xlsx", string(harness.Zip("xl/workbook.xml", "")),
	)})
	expect(t, tests, "../up.in", "book.xlsx!", "café.txt", "data/2.in=2", "data/3.IN=3", "data/4.in!", "data/5.in",
		"data/10.in=10", "other/2.in", "tests/01=1")
	expect(t, skipped, ".git/config", "__MACOSX/data/._2.in", "data/2.out", "data/5.ans", "data/6.ans", "README.txt",
		"sol.cpp", "statement/a.txt", "thanks.txt")
}

func TestSeveralFiles(t *testing.T) {
	zipped := harness.Zip("1.in", one, "1.ans", "7")
	tests, skipped := summary(t,
		File{"b.zip", zipped}, File{"a.zip", zipped}, File{"1.ans", []byte("5")}, File{"1.in", []byte(one)},
		File{"twin.in", []byte(one)}, File{"twin.in", []byte(one)}, File{"twin.ans", []byte("5")})
	expect(t, tests, "1.in=5", "a.zip/1.in=7", "b.zip/1.in=7", "twin.in", "twin.in")
	expect(t, skipped, "twin.ans")
}

func TestAnswersInFoldersOfTheirOwn(t *testing.T) {
	tests, skipped := summary(t, File{Data: harness.Zip(
		"in/1.in", one, "out/1.out", "1", "input/input00.txt", one, "output/output00.txt", "2",
		"3.in.txt", one, "3.out.txt", "3", "inputs/4.txt", one, "answers/4.txt", "4", "layout.txt", one,
	)})
	expect(t, tests, "3.in.txt=3", "in/1.in=1", "input/input00.txt=2", "inputs/4.txt=4", "layout.txt")
	expect(t, skipped)
}

func TestALoneFileIsAnInstanceWhateverItsName(t *testing.T) {
	tests, _ := summary(t, File{"README.out", []byte(one)})
	expect(t, tests, "README.out")
	set, _ := Read([]File{{"a.bin", harness.Zip("xl/workbook.xml", "")}}, solver.Constants{})
	if err := set.Tests[0].Err; err == nil || !strings.Contains(err.Error(), "save the sheet as CSV") {
		t.Errorf("a workbook: got %v", err)
	}
}

func TestInstanceLimit(t *testing.T) {
	files := slices.Repeat([]File{{"a.in", []byte(one)}}, MaxInstances+1)
	if _, err := Read(files[1:], solver.Constants{}); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := Read(files, solver.Constants{}); !errors.Is(err, ErrTooMany) {
		t.Errorf("past the limit: got %v", err)
	}
}

func TestUnpackedSizeIsWhatIsRead(t *testing.T) {
	entries := list([]File{{Data: harness.Zip("a.in", one, "b.in", one)}})
	room := int64(2*len(one) - 1)
	if _, err := entries[0].read(&room); err != nil {
		t.Fatal(err)
	}
	if _, err := entries[1].read(&room); !errors.Is(err, ErrTooLarge) {
		t.Errorf("one byte too many: got %v", err)
	}

	// An entry that lies about its size, either way, fails by itself.
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, claimed := range map[string]uint64{"huge.in": 1 << 40, "tiny.in": 1} {
		w, err := archive.CreateRaw(&zip.FileHeader{Name: name, CompressedSize64: uint64(len(one)), UncompressedSize64: claimed})
		if err == nil {
			_, err = w.Write([]byte(one))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	tests, _ := summary(t, File{Data: packed.Bytes()})
	expect(t, tests, "huge.in!", "tiny.in!")
}

func TestNaturalOrder(t *testing.T) {
	want := []string{"1", "02", "2", "10", "99999999999999999999", "a", "a1b2", "A1b10", "a2", "b"}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, CompareNames)
	expect(t, got, want...)
}
