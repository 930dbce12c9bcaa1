package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
)

const (
	zipMark      = "PK\x03\x04"
	emptyZipMark = "PK\x05\x06"

	workbookAdvice = "this is a spreadsheet workbook; save the sheet as CSV, or copy its cells and paste them"
	documentAdvice = "this is a word-processor document; copy the numbers from it and paste them, or save it as plain text"
	pictureAdvice  = "this is a picture; type or paste the numbers as text"
	archiveAdvice  = "this is a compressed file that is not a zip; unpack it first"
)

// signatures are the first bytes of files that people send by mistake.
var signatures = []struct{ start, advice string }{
	{"%PDF", "this is a PDF; copy the numbers from it and paste them, or save them as a text file"},
	{"\xd0\xcf\x11\xe0", "this is an Excel workbook or another Office file; save it as CSV, or copy its cells and paste them"},
	{`{\rtf`, documentAdvice},
	{"\x89PNG", pictureAdvice},
	{"\xff\xd8\xff", pictureAdvice},
	{"GIF8", pictureAdvice},
	{"II*\x00", pictureAdvice},
	{"MM\x00*", pictureAdvice},
	{"\x1f\x8b", archiveAdvice},
	{"7z\xbc\xaf", archiveAdvice},
	{"Rar!\x1a", archiveAdvice},
	{"\xfd7zXZ", archiveAdvice},
	{"\x93NUMPY", "this is a binary NumPy array; write it with numpy.savetxt"},
}

// notText says what kind of file data is and what to do with it, or returns ""
// if it may be text.
func notText(data []byte) string {
	start := string(data[:min(len(data), 16)])
	for _, s := range signatures {
		if strings.HasPrefix(start, s.start) {
			return s.advice
		}
	}
	switch {
	case strings.HasPrefix(start, "RIFF") && strings.Contains(start, "WEBP"),
		strings.Contains(start, "ftyphei"), strings.Contains(start, "ftypavif"),
		strings.HasPrefix(start, "BM") && strings.Contains(start, "\x00\x00\x00"):
		return pictureAdvice
	case !LooksZipped(data):
		return ""
	}
	archive, err := openZip(data)
	if err != nil {
		return "this is a damaged zip (" + err.Error() + "); make it again"
	}
	if advice := officeAdvice(archive); advice != "" {
		return advice
	}
	return "this is a zip; unpack it, or upload it to the web app, which runs every test in it"
}

// LooksZipped reports whether data starts as a zip does.
func LooksZipped(data []byte) bool {
	return bytes.HasPrefix(data, []byte(zipMark)) || bytes.HasPrefix(data, []byte(emptyZipMark))
}

// OpenZip returns data as a zip of files, or nil if it is anything else: Read
// has a message for a damaged zip, and for a workbook, which is a zip inside.
func OpenZip(data []byte) *zip.Reader {
	if !LooksZipped(data) {
		return nil
	}
	archive, err := openZip(data)
	if err != nil || officeAdvice(archive) != "" {
		return nil
	}
	return archive
}

func openZip(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if errors.Is(err, zip.ErrInsecurePath) {
		err = nil // names are only ever shown, never used as paths
	}
	return archive, err
}

// officeAdvice recognises the office formats, which are zips inside.
func officeAdvice(archive *zip.Reader) string {
	for _, f := range archive.File {
		switch f.Name {
		case "xl/workbook.xml", "xl/workbook.bin", "content.xml", "Index/Document.iwa":
			return workbookAdvice
		case "word/document.xml":
			return documentAdvice
		}
	}
	return ""
}
