// Package archive unpacks zips, tars and gzips in memory, within a limit.
//
// It counts the bytes that really come out, whatever sizes an archive claims. It
// holds only a few times as much as it was given until it knows that everything
// fits, so a small archive that unpacks to too much is refused cheaply.
//
// An archive reads as its own tool reads it: links are followed, the last member
// of a name wins in a tar, and a zip's Unicode Path field gives the name. Names
// are never used as paths on a disk.
package archive

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"energygen/internal/format/packing"
)

// A File is one that is given to Unpack, or one that comes out.
type File struct {
	Name   string // a path with forward slashes
	Data   []byte
	Err    error // why there is no Data
	Member bool  // it came out of a zip or a tar
}

// Options say how much is unpacked, and how.
type Options struct {
	Limit int64 // the most bytes that may come out; a link counts as a copy
	Cores int   // how many members of a zip are unpacked at once
	// Wanted is shown the start of each large member. If it returns false, the
	// rest is left packed, and the member has ErrUnwanted.
	Wanted func(name string, start []byte) bool
}

// MaxFiles is the most members that the archives may have together.
const MaxFiles = 120_000

// ErrTooLarge and ErrTooMany are Unpack's errors. ErrUnwanted is a File's.
var (
	ErrTooLarge = errors.New("the archives unpack to more than the limit")
	ErrTooMany  = errors.New("the archives have too many files")
	ErrUnwanted = errors.New("the file is large, and does not start as a test does")
)

// Is reports whether data starts as a zip, a tar or a gzip does.
func Is(data []byte) bool {
	return packing.LooksZipped(data) || packing.LooksTarred(data) || packing.LooksGzipped(data)
}

// Unpack replaces each zip and tar among files with its members, and gunzips any
// file or member that is gzipped. An archive inside another is left as it is. If
// there are several files, members are named after their archive: a.zip/1.in.
func Unpack(ctx context.Context, files []File, opt Options) ([]File, error) {
	// Tests shrink to about a third when packed, so most fit in the first pass.
	trusted := int64(1 << 20)
	for _, f := range files {
		trusted += 4 * int64(len(f.Data))
	}
	first := &pass{Options: opt, ctx: ctx, mayHold: trusted}
	if unpacked, err := first.unpack(files); err != nil || first.keptAll() {
		return unpacked, err
	}
	second := &pass{Options: opt, ctx: ctx, mayHold: math.MaxInt64}
	return second.unpack(files)
}

// An entry is a File on its way out.
type entry struct {
	File
	size int    // of the content, even if the pass has not kept it
	link string // the target of a symbolic link, until followLinks replaces it
}

func (p *pass) unpack(files []File) (unpacked []File, err error) {
	for _, f := range files {
		entries := p.open(File{Name: tidyPath(f.Name), Data: f.Data})
		if err := p.err(); err != nil {
			return nil, err
		}
		for _, e := range entries {
			if e.Member && len(files) > 1 {
				e.Name = tidyPath(f.Name) + "/" + e.Name
			}
			unpacked = append(unpacked, e.File)
		}
	}
	return unpacked, nil
}

// open returns the members of an archive. Anything else, even a damaged archive,
// is its own only entry.
func (p *pass) open(f File) []entry {
	switch {
	case packing.LooksGzipped(f.Data):
		return p.openGzip(f)
	case packing.LooksTarred(f.Data):
		return p.openTar(f.Name, bytes.NewReader(f.Data))
	default:
		return p.openZip(f)
	}
}

func (p *pass) openGzip(f File) []entry {
	content := p.gunzip(bytes.NewReader(f.Data))
	switch start, _ := content.Peek(glance); { // reading on meets the same error
	case packing.LooksTarred(start):
		return p.openTar(f.Name, content)
	case packing.LooksZipped(start):
		// A zip is read from its end, so it must be held before it can be measured.
		const most = 8 << 20
		if f.Data, f.Err = io.ReadAll(io.LimitReader(content, most)); len(f.Data) < most {
			return p.openZip(f)
		}
		_, _ = content.WriteTo(io.Discard) // it may pass the limit as well
		f.Data, f.Err = nil, errors.New("this is a gzipped zip; send the zip itself")
		return []entry{{File: f}}
	}
	return []entry{p.load(f.Name, content)}
}

// glance is how much of a file is seen before the rest is read.
const glance = 16 << 10

func (p *pass) gunzip(packed io.Reader) *bufio.Reader {
	return bufio.NewReaderSize(meter{p, packing.Gunzip(packed)}, glance)
}

// loadMember reads a member of an archive, gunzipped if need be.
func (p *pass) loadMember(name string, content *bufio.Reader) entry {
	start, _ := content.Peek(glance) // reading on meets the same error
	if packing.LooksGzipped(start) {
		content = p.gunzip(content)
		start, _ = content.Peek(glance)
	}
	if len(start) == glance && !p.Wanted(name, start) {
		return entry{File: File{Name: name, Err: ErrUnwanted}}
	}
	return p.load(name, content)
}

// tidyPath gives a name forward slashes. If it is not UTF-8, it is taken to be in
// the zip format's old code page, since nothing says which one it is really in.
func tidyPath(name string) string {
	if utf8.ValidString(name) {
		return strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "./")
	}
	// In Shift-JIS, Big5 and GBK, a byte past ASCII may start a character of two
	// bytes, and the second may be that of a backslash.
	path := []byte(name)
	for i, b := range path {
		if b == '\\' && (i == 0 || path[i-1] < utf8.RuneSelf) {
			path[i] = '/'
		}
	}
	path, _ = charmap.CodePage437.NewDecoder().Bytes(path) // in which every byte is a character
	return strings.TrimPrefix(string(path), "./")
}
