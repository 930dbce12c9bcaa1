package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
)

// A file whose content starts with one of these is packed as a link.
const (
	symlink  = "-> "
	hardLink = "=> "
)

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// zipOf and tarOf pack files, which are names and contents in turn.
func zipOf(files ...string) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for file := range slices.Chunk(files, 2) {
		header := zip.FileHeader{Name: file[0], Method: zip.Deflate}
		content, isLink := strings.CutPrefix(file[1], symlink)
		if isLink {
			header.SetMode(fs.ModeSymlink)
		}
		w, err := archive.CreateHeader(&header)
		must(err)
		_, err = io.WriteString(w, content)
		must(err)
	}
	must(archive.Close())
	return packed.Bytes()
}

func tarOf(files ...string) []byte {
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	for file := range slices.Chunk(files, 2) {
		header, content := tar.Header{Name: file[0]}, ""
		if target, ok := strings.CutPrefix(file[1], symlink); ok {
			header.Typeflag, header.Linkname = tar.TypeSymlink, target
		} else if target, ok := strings.CutPrefix(file[1], hardLink); ok {
			header.Typeflag, header.Linkname = tar.TypeLink, target
		} else {
			header.Size, content = int64(len(file[1])), file[1]
		}
		must(archive.WriteHeader(&header))
		_, err := io.WriteString(archive, content)
		must(err)
	}
	must(archive.Close())
	return packed.Bytes()
}

func gzipOf[T string | []byte](data T) T {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(data))
	must(err)
	must(w.Close())
	return T(packed.Bytes())
}

func tgzOf(files ...string) []byte { return gzipOf(tarOf(files...)) }

var packers = map[string]func(...string) []byte{"zip": zipOf, "tar": tarOf, "tar.gz": tgzOf}

// options leave every large picture packed.
func options(limit int64) Options {
	return Options{Limit: limit, Cores: 2, Wanted: func(name string, _ []byte) bool { return !strings.HasSuffix(name, ".png") }}
}

func unpack(t *testing.T, files ...File) []File {
	t.Helper()
	unpacked, err := Unpack(t.Context(), files, options(1<<30))
	if err != nil {
		t.Fatal(err)
	}
	return unpacked
}

// expect checks each file in turn against "name=content", or against "name!" and
// a part of its error.
func expect(t *testing.T, files []File, want ...string) {
	t.Helper()
	if len(files) != len(want) {
		t.Fatalf("got %.40v, want %q", files, want)
	}
	for i, f := range files {
		name, cause, fails := strings.Cut(want[i], "!")
		if fails && (f.Name != name || f.Err == nil || !strings.Contains(f.Err.Error(), cause)) ||
			!fails && (f.Err != nil || f.Name+"="+string(f.Data) != want[i]) {
			t.Errorf("got %s with %.40q and %v, want %.40q", f.Name, f.Data, f.Err, want[i])
		}
	}
}
