package testset

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"time"
	"unicode"

	"energygen/internal/format"
	"energygen/internal/solver"
)

// A Writer makes a zip of tests, each as NAME.in and NAME.ans.
type Writer struct {
	archive *zip.Writer
	taken   map[string]int // by name in lower case, as some file systems see it
	now     time.Time
}

// NewWriter returns a writer to w, which has a whole zip only after Close.
func NewWriter(w io.Writer) *Writer {
	return &Writer{zip.NewWriter(w), make(map[string]int), time.Now()}
}

// Add writes a test in the contest's format. Its name keeps its folders and loses
// its extension, and is made safe to unpack and unlike any before it.
func (w *Writer) Add(name string, in *solver.Instance, answer int64) error {
	stem := safeStem(name)
	for base := stem; w.taken[strings.ToLower(stem)] > 0; {
		w.taken[strings.ToLower(base)]++
		stem = fmt.Sprintf("%s-%d", base, w.taken[strings.ToLower(base)])
	}
	w.taken[strings.ToLower(stem)] = 1

	method := zip.Deflate
	if len(in.Towers) <= solver.ContestTowers {
		method = zip.Store // starting to deflate takes longer than sending so little
	}
	file, err := w.create(stem+".in", method)
	if err == nil {
		err = format.WriteInstance(file, in)
	}
	if err != nil {
		return err
	}
	return w.AddText(stem+".ans", fmt.Sprintln(answer))
}

// AddText writes a small file under exactly that name.
func (w *Writer) AddText(name, text string) error {
	file, err := w.create(name, zip.Store)
	if err == nil {
		_, err = io.WriteString(file, text)
	}
	return err
}

func (w *Writer) create(name string, method uint16) (io.Writer, error) {
	return w.archive.CreateHeader(&zip.FileHeader{Name: name, Method: method, Modified: w.now})
}

// Close ends the zip.
func (w *Writer) Close() error { return w.archive.Close() }

func safeStem(name string) string {
	// The 1 of "test.1" is no extension: it tells tests apart.
	if extension := path.Ext(name); strings.TrimFunc(extension, unicode.IsLetter) == "." {
		name = strings.TrimSuffix(name, extension)
	}
	parts := strings.Split(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name), "/")
	parts = slices.DeleteFunc(parts, func(part string) bool { return strings.Trim(part, ". ") == "" })
	return cmp.Or(strings.Join(parts, "/"), "test")
}
