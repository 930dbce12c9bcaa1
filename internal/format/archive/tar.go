package archive

import (
	"archive/tar"
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// openTar returns the members of a tar. If it is damaged anywhere, it returns
// only an error under its name, so that half of it cannot pass for the whole.
func (p *pass) openTar(name string, content io.Reader) []entry {
	entries, err := p.listTar(tar.NewReader(content))
	if err == nil {
		_, err = io.Copy(io.Discard, content) // a gzip has its checksum at the end
	}
	if err != nil {
		return []entry{{File: File{Name: name, Err: fmt.Errorf("this is a damaged tar: %w", err)}}}
	}
	return p.followLinks(entries)
}

func (p *pass) listTar(archive *tar.Reader) (entries []entry, err error) {
	place := make(map[string]int) // in entries, by path
	buffer := bufio.NewReaderSize(nil, glance)
	for p.err() == nil {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return entries, nil
		} else if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return nil, err
		}
		// A header's strings are parts of one that may be far longer, so copy them.
		name, target := strings.Clone(tidyPath(header.Name)), strings.Clone(tidyPath(header.Linkname))

		var e entry
		switch kind := header.Typeflag; {
		case kind == tar.TypeSymlink:
			e.link = target
		case kind == tar.TypeLink: // a hard link is the member that has that name so far
			e.Err = errLinkDangling
			if i, found := place[cleanPath(target)]; found {
				e = entries[i]
				p.unpacked.Add(int64(e.size))
			}
		case kind == tar.TypeGNUSparse, header.PAXRecords["GNU.sparse.major"]+header.PAXRecords["GNU.sparse.map"] != "":
			e.Err = errors.New("the file has holes, so it is not text")
		case kind == tar.TypeReg:
			buffer.Reset(archive)
			e = p.loadMember(name, buffer)
		default:
			continue
		}
		e.Name = name
		if i, found := place[cleanPath(name)]; found {
			entries[i] = e
		} else if p.admit(name, target) == nil {
			place[cleanPath(name)], entries = len(entries), append(entries, e)
		}
	}
	return nil, p.err()
}
