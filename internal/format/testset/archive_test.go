package testset

import (
	"slices"
	"strings"
	"testing"

	"energygen/internal/model"
)

func TestArchivesInsideArchives(t *testing.T) {
	t.Parallel()
	tar := strings.Repeat("\x00", 257) + "ustar\x00" + strings.Repeat("a", 1<<15)
	set := read(t, File{Data: zipOf("a.zip", string(zipOf("1.in", one)), "b.tar", tar, "c.xlsx", string(zipOf("xl/workbook.xml", "")))})
	expect(t, set, "c.xlsx! -a.zip -b.tar")
	for _, skip := range set.Skipped {
		expectCause(t, set, skip.Name, "inside another")
	}
}

// An archive may have held any number of tests, so it is never passed over.
func TestAnArchiveThatCannotBeReadFailsAloud(t *testing.T) {
	t.Parallel()
	for want, f := range map[string]File{
		"damaged zip":            {"a.zip", zipOf("1.in", one)[:40]},
		"damaged gzip":           {"a.tgz", []byte("\x1f\x8b\x08")},
		"make a zip or a tar.gz": {"a.7z", []byte("7z\xbc\xaf\x27\x1c")},
	} {
		expectCause(t, read(t, f), f.Name, want)
		expect(t, read(t, f, File{"1.in", []byte(one)}), "1.in "+f.Name+"!")
	}
	document := File{"a.docx", zipOf("word/document.xml", "")}
	expect(t, read(t, document, File{"1.in", []byte(one)}), "1.in -a.docx")
}

func TestLargeMembersAreReadIfTheirNamesOrStartsAreLikely(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("# "+strings.Repeat("words ", 10)+"\n", 500) + one
	padding := strings.Repeat(" ", 1<<15)
	packed := zipOf("1.in", long, "1.ans", "1"+padding, "2.txt", long, "3.xyz", one+padding, "4.xyz", long)
	expect(t, read(t, File{Data: packed}), "1.in=1 2.txt 3.xyz -4.xyz")
}

// FuzzNames checks what holds of every Set.
func FuzzNames(f *testing.F) {
	for _, l := range judgeLayouts {
		f.Add(strings.Join(l.expand(), "|"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		var files []File
		for file := range slices.Chunk(strings.Split(text[:min(len(text), 1<<12)], "|"), 2) {
			files = append(files, File{file[0], []byte(file[len(file)-1])})
		}
		set := read(t, files...)
		for _, test := range set.Tests {
			programs := slices.CompactFunc(slices.Clone(test.Outputs), func(a, b Output) bool { return a.Program == b.Program })
			if (test.Instance == nil) == (test.Err == nil) || len(programs) < len(test.Outputs) {
				t.Errorf("impossible test %+v", test)
			}
		}
		if !slices.IsSortedFunc(set.Tests, func(a, b Test) int { return model.CompareNames(a.Name, b.Name) }) {
			t.Errorf("out of order: %s", summary(set))
		}
		if slices.ContainsFunc(set.Skipped, func(skip model.Skip) bool { return skip.Reason == "" }) {
			t.Errorf("skipped without a reason: %v", set.Skipped)
		}
	})
}
