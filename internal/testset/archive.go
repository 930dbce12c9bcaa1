package testset

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"energygen/internal/format"
)

// IsArchive reports whether data starts as a zip, a tar or a gzip does, so that
// Read may unpack it to far more than its size. It looks at a few bytes only.
func IsArchive(data []byte) bool {
	return format.LooksZipped(data) || isTar(data) || isGzip(data)
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

func isTar(data []byte) bool {
	const markAt = 257
	mark := data[min(markAt, len(data)):]
	return bytes.HasPrefix(mark, []byte("ustar\x00")) || bytes.HasPrefix(mark, []byte("ustar  \x00"))
}

// An entry is an uploaded file, or a file in an uploaded archive. Its content
// is in data or in zipped, unless err says why it has none.
type entry struct {
	name    string
	data    []byte
	zipped  *zip.File
	err     error
	damaged bool  // it was uploaded as an archive, and may have held any number of tests
	counted bool  // data has been taken from the room already
	link    *link // until followLinks replaces it with the content it leads to
}

// list returns the files in an archive. Anything else, a damaged archive too,
// is not opened and is its own only entry.
func list(upload File, room *room) (_ []entry, opened bool) {
	self := entry{name: tidyPath(upload.Name), data: upload.Data}
	if isGzip(self.data) {
		self.data, self.err = gunzip(self.data, room)
		self.counted = true
	}
	if isTar(self.data) {
		entries, err := listTar(self)
		if err == nil {
			return followLinks(entries, room), true
		}
		self.data, self.err = nil, fmt.Errorf("this is a damaged tar (%w); make it again", err)
	} else if archive := format.OpenZip(self.data); archive != nil {
		return followLinks(listZip(archive, room), room), true
	}
	self.damaged = self.err != nil || strings.EqualFold(path.Ext(self.name), ".zip")
	return []entry{self}, false
}

func listZip(archive *zip.Reader, room *room) []entry {
	entries := make([]entry, 0, len(archive.File))
	for _, f := range archive.File {
		e := entry{name: tidyPath(f.Name), zipped: f}
		switch mode := f.Mode(); {
		case mode.IsDir(), strings.HasSuffix(e.name, "/"):
			continue
		case mode&fs.ModeSymlink != 0:
			if target, err := unzip(f, room, MaxUnpacked+1); err == nil { // or else read meets the same error
				e.link = &link{target: tidyPath(string(target))}
			}
		}
		entries = append(entries, e)
	}
	return entries
}

// listTar copies nothing: each entry's data is a part of the archive's.
func listTar(whole entry) ([]entry, error) {
	var entries []entry
	rest := bytes.NewReader(whole.data)
	for archive := tar.NewReader(rest); ; {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			return entries, nil
		case err != nil && !errors.Is(err, tar.ErrInsecurePath): // names are only ever shown
			return nil, err
		}
		e := entry{name: tidyPath(header.Name), counted: whole.counted}
		switch kind := header.Typeflag; {
		case kind == tar.TypeSymlink, kind == tar.TypeLink:
			e.link = &link{target: tidyPath(header.Linkname), hard: kind == tar.TypeLink}
		case kind == tar.TypeGNUSparse, header.PAXRecords["GNU.sparse.major"]+header.PAXRecords["GNU.sparse.map"] != "":
			e.err = errors.New("the file has holes, so it is not text")
		case kind != tar.TypeReg:
			continue
		case header.Size > int64(rest.Len()):
			return nil, io.ErrUnexpectedEOF
		default:
			e.data = whole.data[len(whole.data)-rest.Len():][:header.Size]
		}
		entries = append(entries, e)
	}
}

// tidyPath decodes a name from the zip format's old code page if it is not
// UTF-8, and gives it forward slashes.
func tidyPath(name string) string {
	if !utf8.ValidString(name) {
		if decoded, err := charmap.CodePage437.NewDecoder().String(name); err == nil {
			name = decoded
		}
	}
	return strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "./")
}

// read returns the entry's content, gunzipped if need be, and takes its size
// from room.
func (e *entry) read(room *room) ([]byte, error) {
	data, err := e.data, e.err
	switch {
	case e.zipped != nil:
		data, err = unzip(e.zipped, room, MaxUnpacked+1)
	case !e.counted && !room.take(len(data)):
		return nil, ErrTooLarge
	}
	if isGzip(data) {
		return gunzip(data, room)
	}
	return data, err
}

// unzip returns up to most bytes of f. Package zip keeps a pool of inflaters,
// which Close hands this one back to.
func unzip(f *zip.File, room *room, most int64) ([]byte, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, errors.New("the file is encrypted; make the zip without a password")
	}
	var data []byte
	content, err := f.Open()
	if err == nil {
		defer content.Close()
		data, err = room.readAll(io.LimitReader(content, most), f.UncompressedSize64)
	}
	if err != nil {
		return nil, fmt.Errorf("the file cannot be unpacked (%w); make the zip again", err)
	}
	return data, nil
}

// gunzip never returns a gzip, which a later stage might open beyond the room.
func gunzip(packed []byte, room *room) ([]byte, error) {
	var data []byte
	content, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = room.readAll(content, 0)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("this is a damaged gzip (%w); make it again", err)
	case isGzip(data):
		return nil, errors.New("this file was gzipped twice; unpack it first")
	}
	return data, nil
}
