// Package packing tells a zip, a tar or a gzip by its first bytes, and opens the two that
// the reader of one instance meets. It stands apart from package archive so that solve
// need not link archive/tar, which would make it a dynamic program that starts more slowly.
package packing

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

// LooksZipped reports whether data starts as a zip does. A zip that was allowed to
// span several files starts with a marker, even if it then fitted in one.
func LooksZipped(data []byte) bool {
	for _, marker := range []string{"PK\x07\x08", "PK00"} {
		data = bytes.TrimPrefix(data, []byte(marker))
	}
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// LooksGzipped reports whether data starts as a gzip does.
func LooksGzipped(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

// LooksTarred reports whether data starts as a tar does.
func LooksTarred(data []byte) bool {
	const markAt = 257
	mark := data[min(markAt, len(data)):]
	return bytes.HasPrefix(mark, []byte("ustar\x00")) || bytes.HasPrefix(mark, []byte("ustar  \x00"))
}

// The errors for the office formats, which are zips inside.
var (
	ErrWorkbook = errors.New("this is a spreadsheet workbook")
	ErrDocument = errors.New("this is a word processor's document")
)

// OpenZip returns data as a zip of files. It refuses a damaged zip, and the office formats.
func OpenZip(data []byte) (*zip.Reader, error) {
	if !LooksZipped(data) {
		return nil, zip.ErrFormat
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // names are only ever shown, never used as paths
		return nil, fmt.Errorf("this is a damaged zip (%w); make it again", err)
	}
	for _, f := range archive.File {
		switch f.Name {
		case "xl/workbook.xml", "xl/workbook.bin", "content.xml", "Index/Document.iwa":
			return nil, ErrWorkbook
		case "word/document.xml":
			return nil, ErrDocument
		}
	}
	return archive, nil
}

// HoldsFiles reports whether data is a tar, or a zip that OpenZip takes.
func HoldsFiles(data []byte) bool {
	_, err := OpenZip(data)
	return err == nil || LooksTarred(data)
}

// Gunzip returns the content of a gzip as a stream, so that a caller can stop at
// a limit without holding any of it. Like the gzip program, it joins gzips that
// follow one another, and ignores zeros after them.
func Gunzip(packed io.Reader) io.Reader { return &gunzipper{packed: bufio.NewReader(packed)} }

type gunzipper struct {
	packed *bufio.Reader
	member gzip.Reader
	inside bool // a member has begun and not yet ended
}

func (g *gunzipper) Read(p []byte) (int, error) {
	if !g.inside {
		for next, _ := g.packed.Peek(1); string(next) == "\x00"; next, _ = g.packed.Peek(1) {
			_, _ = g.packed.Discard(1) // which Peek has shown to be there
		}
		if err := g.member.Reset(g.packed); errors.Is(err, io.EOF) {
			return 0, io.EOF
		}
		g.member.Multistream(false) // or else it would take the zeros for another member
	}
	n, err := g.member.Read(p) // which repeats an error of Reset
	g.inside = !errors.Is(err, io.EOF)
	if g.inside && err != nil {
		return n, fmt.Errorf("this is a damaged gzip (%w); make it again", err)
	}
	return n, nil
}
