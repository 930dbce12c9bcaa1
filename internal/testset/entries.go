package testset

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"energygen/internal/format"
)

// An entry is an uploaded file, or a file in an uploaded zip.
type entry struct {
	name   string
	data   []byte
	zipped *zip.File
}

// IsArchive reports whether data starts as a zip, a tar or a gzip does, so that
// Read may unpack it to far more than its size. It looks at a few bytes only.
func IsArchive(data []byte) bool {
	return format.LooksZipped(data) || isTar(data) || isGzip(data)
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

func isTar(data []byte) bool {
	const markAt = 257
	return len(data) > markAt && bytes.HasPrefix(data[markAt:], []byte("ustar"))
}

// list opens the zips among files. If there are other files too, a zip's own
// name becomes the folder of its entries, which keeps two sets apart.
func list(files []File) (entries []entry) {
	for _, file := range files {
		archive := format.OpenZip(file.Data)
		if archive == nil {
			entries = append(entries, entry{name: tidyPath(file.Name), data: file.Data})
			continue
		}
		folder := ""
		if len(files) > 1 {
			folder = file.Name + "/"
		}
		for _, f := range archive.File {
			if name := tidyPath(f.Name); !strings.HasSuffix(name, "/") && !f.Mode().IsDir() {
				entries = append(entries, entry{name: folder + name, zipped: f})
			}
		}
	}
	return entries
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

// read returns the entry's content, and takes its size from room. That is the
// size which comes out, whatever size the zip claims.
func (e entry) read(room *int64) ([]byte, error) {
	data, err := e.data, error(nil)
	if e.zipped != nil {
		data, err = unzip(e.zipped, *room+1)
	}
	if *room -= int64(len(data)); *room < 0 {
		return nil, ErrTooLarge
	}
	return data, err
}

func unzip(f *zip.File, most int64) ([]byte, error) {
	const encrypted = 1
	if f.Flags&encrypted != 0 {
		return nil, errors.New("the file is encrypted; make the zip without a password")
	}
	var data []byte
	content, err := f.Open()
	if err == nil {
		defer content.Close()
		data, err = io.ReadAll(io.LimitReader(content, most))
	}
	if err != nil {
		err = fmt.Errorf("the file cannot be unpacked (%w); make the zip again", err)
	}
	return data, err
}
