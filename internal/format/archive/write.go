package archive

import (
	"archive/zip"
	"compress/flate"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"time"
	"unicode"
)

// A Writer makes a zip that can also be read as a stream, from its start.
//
// It deflates every member, however small. A member's size is written after its
// content, and a streaming reader can find the end of the content only if it is deflated.
type Writer struct {
	*zip.Writer
	now time.Time
}

// NewWriter returns a writer to w, which has a whole zip only after Close.
func NewWriter(w io.Writer) Writer {
	archive := zip.NewWriter(w)
	deflater, err := flate.NewWriter(nil, flate.BestSpeed) // at other levels, Reset takes longer than a small file
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		deflater.Reset(w)
		return deflater, err
	})
	return Writer{archive, time.Now()}
}

// Add starts a member. Its content is to be written before the next one starts.
func (w Writer) Add(name string, mode fs.FileMode) (io.Writer, error) {
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: w.now}
	header.SetMode(mode)
	return w.CreateHeader(header)
}

// device matches the names that Windows keeps for devices, with any extension.
var device = regexp.MustCompile(`(?i)^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)`)

// SafeParts splits a path into folders and a name that Linux and Windows both
// take as they are. There may be none. A long path loses its start.
func SafeParts(path string) (parts []string) {
	const longest = 150 // Windows allows 260, with the folder that the zip is unpacked in
	path = strings.ToValidUTF8(path[max(0, len(path)-longest):], "")
	path = strings.Map(func(r rune) rune {
		// Windows gives long names a second name with a tilde, which may clash.
		if unicode.IsControl(r) || strings.ContainsRune(`\:*?"<>|~`, r) {
			return '_'
		}
		return r
	}, path)
	for part := range strings.SplitSeq(path, "/") {
		if part = strings.TrimLeft(strings.TrimRight(part, ". "), " "); device.MatchString(part) {
			part = "_" + part
		}
		if part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}
