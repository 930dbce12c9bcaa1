package testset

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestIsArchive(t *testing.T) {
	gnu := tarOf("1.in", one)
	copy(gnu[257:], "ustar  \x00")
	for _, data := range [][]byte{zipOf("1.in", one), tarOf("1.in", one), gnu, gzipOf([]byte(one))} {
		if !IsArchive(data) {
			t.Errorf("%.20q is an archive", data)
		}
	}
	for _, text := range []string{"", one, strings.Repeat("#", 256) + "mustard\n" + one} {
		if IsArchive([]byte(text)) {
			t.Errorf("%q is no archive", text)
		}
	}
}

func TestNamesInArchives(t *testing.T) {
	for _, packer := range packers {
		set := read(t, File{Data: packer("data/", "", `data\3.in`, one, "./data/3.ans", "3\r\n", "caf\x82.txt", one)})
		expect(t, set, "café.txt data/3.in=3")
	}
}

func TestOddPathsAreOnlyNames(t *testing.T) {
	t.Setenv("GODEBUG", "tarinsecurepath=0")
	expect(t, read(t, File{Data: tarOf("../1.in", one)}), "../1.in")
	expect(t, read(t, File{Data: zipOf(`data\`, "", "1.in", one)}), "1.in")
}

func TestGzippedFiles(t *testing.T) {
	packed := gzipOf([]byte(one))
	expect(t, read(t, File{"a.gz", packed}), "a.gz")
	expect(t, read(t, File{"1.in.gz", packed}, File{"1.ans", []byte("1")}), "1.in.gz=1")
	expectCause(t, read(t, File{"a.gz", gzipOf(packed)}), "a.gz", "gzipped twice")
	for _, packer := range packers {
		set := read(t, File{Data: packer("1.in.gz", gzipOf(one), "1.ans.gz", gzipOf("1"), "2.in.gz", gzipOf(one)[:20])})
		expect(t, set, "1.in.gz=1 2.in.gz!")
		expectCause(t, set, "2.in.gz", "damaged gzip")
	}
}

func TestArchivesInsideArchives(t *testing.T) {
	large := []string{"1.in", strings.Repeat("a", 1<<15)}
	set := read(t, File{Data: zipOf("a.zip", string(zipOf("1.in", one)), "b.tar", string(tarOf(large...)),
		"c.tgz", string(tgzOf("1.in", one)), "d.xlsx", string(zipOf("xl/workbook.xml", "")))})
	expect(t, set, "d.xlsx! -a.zip -b.tar -c.tgz")
	for _, skip := range set.Skipped {
		expectCause(t, set, skip.Name, "inside another")
	}
}

// Half an archive must not pass for all of it.
func TestADamagedArchiveFailsAloud(t *testing.T) {
	files := []string{"1.in", one, "2.in", one}
	for name, data := range map[string][]byte{
		"a.zip": zipOf(files...)[:100], "a.tgz": tgzOf(files...)[:50],
		"header.tar": tarOf(files...)[:1100], "content.tar": tarOf(files...)[:1540],
	} {
		data = slices.Clip(data)
		expectCause(t, read(t, File{name, data}), name, "damaged")
		expect(t, read(t, File{name, data}, File{"1.in", []byte(one)}), "1.in "+name+"!")
	}
	document := File{"a.docx", zipOf("word/document.xml", "")}
	expect(t, read(t, document, File{"1.in", []byte(one)}), "1.in -a.docx")
}

func TestAZipsBadEntryFailsByItself(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, header := range []zip.FileHeader{
		{Name: "huge.in", UncompressedSize64: 1 << 40},
		{Name: "tiny.txt", UncompressedSize64: 1},
		{Name: "locked.in", UncompressedSize64: uint64(len(one)), Flags: 1},
		{Name: "folder", ExternalAttrs: 0x10},
	} {
		header.CompressedSize64 = uint64(len(one))
		w, err := archive.CreateRaw(&header)
		must(err)
		_, err = io.WriteString(w, one)
		must(err)
	}
	must(archive.Close())
	set := read(t, File{Data: packed.Bytes()})
	expect(t, set, "huge.in! locked.in! tiny.txt!")
	expectCause(t, set, "locked.in", "password")
	expectCause(t, set, "tiny.txt", "cannot be unpacked")
}

// A sparse file claims more bytes than the tar holds.
func TestASparseFileFailsByItself(t *testing.T) {
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	// The writer drops the records of sparse files, so they are renamed afterwards.
	must(archive.WriteHeader(&tar.Header{Name: "holes.in", PAXRecords: map[string]string{
		"XXX.sparse.size": "1000000000000", "XXX.sparse.numblocks": "1", "XXX.sparse.map": "0,0",
	}}))
	must(archive.WriteHeader(&tar.Header{Name: "old.in", Typeflag: tar.TypeGNUSparse, Format: tar.FormatGNU}))
	must(archive.Flush())
	set := read(t, File{Data: append(bytes.ReplaceAll(packed.Bytes(), []byte("XXX"), []byte("GNU")), tarOf("1.in", one)...)})
	expect(t, set, "1.in holes.in! old.in!")
	expectCause(t, set, "holes.in", "holes")
}

var linked = []string{
	"data/small/1.in", one, "data/small/1.ans", "1",
	"data/all/1.in", symlink + "../small/1.in", "data/all/1.ans", symlink + "..//small/./1.ans",
	"chain.in", symlink + "data/all/1.in", "short", symlink + "data/small", "through.in", symlink + "short/../all/1.in",
	"self.in", symlink + "self.in", "ping.in", symlink + "pong.in", "pong.in", symlink + "ping.in",
	"up.in", symlink + "../data/small/1.in", "root.in", symlink + "/data/small/1.in", "gone.in", symlink + "data/smal",
}

func TestLinks(t *testing.T) {
	for _, packer := range packers {
		set := read(t, File{Data: packer(linked...)})
		expect(t, set, "chain.in data/all/1.in=1 data/small/1.in=1 gone.in! ping.in! pong.in! root.in! self.in! through.in up.in! -short")
		for name, want := range map[string]string{
			"self.in": "loop", "ping.in": "loop", "up.in": "out of the archive", "root.in": "out of the archive",
			"gone.in": "not in the archive", "short": "a folder",
		} {
			expectCause(t, set, name, want)
		}
	}
}

func TestABrokenLinkKeepsItsCause(t *testing.T) {
	set := read(t, File{Data: zipOf("1.in", one, "1.ans", "1", "1.out", symlink+"1.out", "2.txt", symlink+"gone")})
	expect(t, set, "1.in=1/! 2.txt! -1.out")
	expectCause(t, set, "1.out", "loop")
}

func TestHardLinksStartAtTheTop(t *testing.T) {
	expect(t, read(t, File{Data: tgzOf("./a/1.in", one, "./b/1.in", hardLink+"./a/1.in", "/c.in", one, "/d.in", hardLink+"/c.in")}),
		"/c.in /d.in a/1.in b/1.in")
}

func TestLinksStayInTheirOwnArchive(t *testing.T) {
	set := read(t, File{"a.zip", zipOf("1.in", one)}, File{"b.zip", zipOf("1.in", symlink+"../a.zip/1.in")})
	expect(t, set, "a.zip/1.in b.zip/1.in!")
}

// unpacks returns the least room in which files can be read.
func unpacks(t *testing.T, files ...File) int {
	t.Helper()
	room := newRoom(MaxUnpacked)
	if _, err := readWithin(t.Context(), room, files, Options{Cores: 2}); err != nil {
		t.Fatal(err)
	}
	size := MaxUnpacked - room.left.Load()
	if _, err := readWithin(t.Context(), newRoom(size), files, Options{Cores: 2}); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := readWithin(t.Context(), newRoom(size-1), files, Options{Cores: 2}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("one byte too many: got %v", err)
	}
	return int(size)
}

func TestUnpackedSizeIsWhatIsRead(t *testing.T) {
	large := one + strings.Repeat("\n", 1<<20)
	two, link := []string{"1.in", large, "2.xyz", large}, []string{"1.in", large, "2.in", symlink + "1.in"}
	picture := []string{"1.in", large, "a.png", strings.Repeat("a", 1<<20), "b.7z", strings.Repeat("a", 1<<20)}
	for about, c := range map[string]struct {
		data []byte
		mib  int
	}{
		"a zip": {zipOf(two...), 2}, "a tar": {tarOf(two...), 2}, "a tar.gz": {tgzOf(two...), 2},
		"a gzip": {gzipOf([]byte(large)), 1}, "a gzip in a zip": {zipOf("1.in.gz", gzipOf(large)), 1},
		"a link in a zip": {zipOf(link...), 2}, "a link in a tar.gz": {tgzOf(link...), 2},
		"a picture in a zip": {zipOf(picture...), 1}, "a picture in a tar": {tarOf(picture...), 1},
		"a picture in a tar.gz": {tgzOf(picture...), 3},
	} {
		if got := unpacks(t, File{Data: c.data}); got>>20 != c.mib {
			t.Errorf("%s: got %d bytes, want a little over %d MiB", about, got, c.mib)
		}
	}
}

func TestASmallFileIsUnpackedOnce(t *testing.T) {
	if got := unpacks(t, File{Data: zipOf("1.xyz", one)}); got != len(one) {
		t.Errorf("got %d bytes", got)
	}
}

func TestLargeFilesWithLikelyNamesAreReadWhole(t *testing.T) {
	long := strings.Repeat("# "+strings.Repeat("words ", 10)+"\n", 500) + one
	expect(t, read(t, File{Data: zipOf("1.in", long, "1.ans", "1"+strings.Repeat(" ", 1<<15), "2.txt", long)}), "1.in=1 2.txt")
}

func TestUnpackingStopsAtTheLimit(t *testing.T) {
	const size = 1 << 10
	bomb := strings.Repeat("\n", 1<<22)
	deep := strings.Repeat("a/", 1<<12)
	for about, data := range map[string][]byte{
		"a zip": zipOf("1.in", bomb), "a gzip": gzipOf([]byte(bomb)),
		"a deep link": tarOf("1.in", symlink+deep[:size/2]), "a long loop": tarOf("1.in", symlink+"1.in/"+deep),
	} {
		room := newRoom(size)
		_, err := readWithin(t.Context(), room, []File{{Data: data}}, Options{Cores: 2})
		if over := -room.left.Load(); !errors.Is(err, ErrTooLarge) || over > int64(len(bomb))/16 {
			t.Errorf("%s: got %v, %d bytes past the limit", about, err, over)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, packer := range packers {
		f.Add(packer(linked[:14]...))
		f.Add(packer("1.in.gz", gzipOf(one), "1.ans", "1", "1.out", ""))
	}
	f.Add(tarOf("a", one, "b", hardLink+"a"))
	f.Fuzz(func(t *testing.T, data []byte) { checkAnyUpload(t, File{Data: data}) })
}

// FuzzNames gets past the checksums that stop most of FuzzRead's changes.
func FuzzNames(f *testing.F) {
	f.Add(strings.Join(linked, "|"))
	for _, l := range judgeLayouts {
		f.Add(strings.Join(l.expand(), "|"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		files := strings.Split(text[:min(len(text), 1<<12)], "|")
		var entries []string
		for file := range slices.Chunk(files[:len(files)&^1], 2) {
			if !strings.HasSuffix(file[0], "/") {
				entries = append(entries, file...)
			}
		}
		checkAnyUpload(t, File{Data: zipOf(entries...)})
	})
}

// checkAnyUpload checks what holds of every Set.
func checkAnyUpload(t *testing.T, upload File) {
	set, err := readWithin(t.Context(), newRoom(1<<20), []File{upload}, Options{Cores: 2})
	if err != nil && !errors.Is(err, ErrTooLarge) && !errors.Is(err, ErrTooMany) {
		t.Fatal(err)
	}
	for _, test := range set.Tests {
		hasOutput := test.Output != nil || test.OutputErr != nil
		if (test.Instance == nil) == (test.Err == nil) || hasOutput && test.Expected == nil || test.Output != nil && test.OutputErr != nil {
			t.Errorf("impossible test %+v", test)
		}
	}
	if !slices.IsSortedFunc(set.Tests, func(a, b Test) int { return CompareNames(a.Name, b.Name) }) {
		t.Errorf("out of order: %s", summary(set))
	}
	if slices.ContainsFunc(set.Skipped, func(skip Skip) bool { return skip.Reason == "" }) {
		t.Errorf("skipped without a reason: %v", set.Skipped)
	}
}
