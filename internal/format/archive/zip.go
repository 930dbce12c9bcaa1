package archive

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"

	"energygen/internal/format/packing"
	"energygen/internal/parallel"
)

// openZip returns the members of f, or f itself if it is not a zip of files.
func (p *pass) openZip(f File) []entry {
	archive, err := packing.OpenZip(f.Data)
	if err != nil { // whoever reads the file will say what it is
		return []entry{{File: f}}
	}
	members := slices.DeleteFunc(archive.File, func(m *zip.File) bool {
		return m.Mode().IsDir() || strings.HasSuffix(tidyPath(m.Name), "/")
	})
	entries := make([]entry, len(members))
	batch := 1 + len(members)/64 // neighbours share cache lines, so they go to one core
	err = parallel.Ranges(p.ctx, p.Cores, len(members), batch, func(lo, hi int) error {
		buffer := bufio.NewReaderSize(nil, glance)
		for i := lo; i < hi; i++ {
			entries[i] = p.unzip(members[i], buffer)
			if err := p.admit(entries[i].Name, entries[i].link); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil
	}
	return p.followLinks(entries)
}

func (p *pass) unzip(member *zip.File, buffer *bufio.Reader) entry {
	const encrypted = 1
	e := entry{File: File{Name: tidyPath(unicodePath(member))}}
	if member.Flags&encrypted != 0 {
		e.Err = errors.New("the file is encrypted; make the zip without a password")
		return e
	}
	content, err := member.Open()
	if err == nil {
		defer content.Close() // which hands the inflater back to package zip's pool
		buffer.Reset(meter{p, content})
		if member.Mode()&fs.ModeSymlink == 0 {
			e = p.loadMember(e.Name, buffer)
		} else if target, err := buffer.Peek(glance); errors.Is(err, io.EOF) {
			e.link = tidyPath(string(target))
		} else {
			e.Err = errLinkDangling
		}
		err = e.Err
	}
	if errors.Is(err, zip.ErrAlgorithm) {
		e.Err = errors.New("the file is packed by a method that cannot be read here; make the zip with Deflate, the usual one")
	} else if err != nil && !errors.Is(err, ErrUnwanted) {
		e.Err = fmt.Errorf("the file cannot be unpacked from its zip: %w", err)
	}
	return e
}

// unicodePath returns the name in a member's Unicode Path field, which Windows
// tools add to a name in a local code page. Without one it returns the plain name.
func unicodePath(member *zip.File) string {
	const id, version = 0x7075, 1
	order := binary.LittleEndian
	for extra := member.Extra; len(extra) >= 4; {
		end := min(len(extra), 4+int(order.Uint16(extra[2:])))
		// The checksum shows that the member has not been renamed since.
		if field := extra[4:end]; order.Uint16(extra) == id && len(field) > 5 && field[0] == version &&
			order.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(member.Name)) {
			return string(field[5:])
		}
		extra = extra[end:]
	}
	return member.Name
}
