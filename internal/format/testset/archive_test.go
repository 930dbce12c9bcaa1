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
		"damaged zip":            {Name: "a.zip", Data: zipOf("1.in", one)[:40]},
		"damaged gzip":           {Name: "a.tgz", Data: []byte("\x1f\x8b\x08")},
		"make a zip or a tar.gz": {Name: "a.7z", Data: []byte("7z\xbc\xaf\x27\x1c")},
	} {
		expectCause(t, read(t, f), f.Name, want)
		expect(t, read(t, f, File{Name: "1.in", Data: []byte(one)}), "1.in "+f.Name+"!")
	}
	document := File{Name: "a.docx", Data: zipOf("word/document.xml", "")}
	expect(t, read(t, document, File{Name: "1.in", Data: []byte(one)}), "1.in -a.docx")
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
			files = append(files, File{Name: file[0], Data: []byte(file[len(file)-1])})
		}
		set := read(t, files...)
		for _, test := range set.Tests {
			if (test.Instance == nil) == (test.Err == nil) {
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

func TestNamesInShiftJISKeepTheirAnswers(t *testing.T) {
	t.Parallel()
	const name = "\x82\xcc\x95\x5c" // の表, whose last byte is a backslash's
	set := read(t, File{Data: zipOf("1"+name, one, "1"+name+".ans", "1", "2"+name, one, "2"+name+".ans", "2")})
	expect(t, set, `1é╠ò\=1 2é╠ò\=2`)
}
