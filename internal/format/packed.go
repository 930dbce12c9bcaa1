package format

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

// LooksZipped reports whether data starts as a zip does.
func LooksZipped(data []byte) bool {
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

// OpenZip returns data as a zip of files, or nil if it is anything else: Read
// has a message for a damaged zip, and for a workbook, which is a zip inside.
func OpenZip(data []byte) *zip.Reader {
	if !LooksZipped(data) {
		return nil
	}
	archive, _ := openZip(data)
	return archive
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
