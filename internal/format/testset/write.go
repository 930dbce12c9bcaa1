package testset

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode"

	"energygen/internal/format"
	"energygen/internal/format/archive"
	"energygen/internal/solver"
)

// A Writer makes a zip of tests, each as NAME.in and NAME.ans. Whatever their
// names are, it unpacks on Linux and Windows, and Read finds the same tests in it.
type Writer struct {
	zip   archive.Writer
	taken map[string]int // how many tests have asked for each folded name
}

// NewWriter returns a writer to w, which has a whole zip only after Close.
func NewWriter(w io.Writer) *Writer { return &Writer{archive.NewWriter(w), make(map[string]int)} }

// Add writes a test in the contest's format. Its name keeps its folders and loses
// its extension, and is made safe to unpack and unlike any before it.
func (w *Writer) Add(name string, in *solver.Instance, answer int64) error {
	stem := safeStem(name)
	for base := stem; w.taken[fold(stem)] > 0; {
		w.taken[fold(base)]++
		stem = fmt.Sprintf("%s-%d", base, w.taken[fold(base)])
	}
	w.taken[fold(stem)] = 1

	file, err := w.zip.Add(stem+".in", 0o644)
	if err == nil {
		err = format.WriteInstance(file, in)
	}
	if err != nil {
		return err
	}
	return w.AddText(stem+".ans", fmt.Sprintln(answer))
}

// AddText writes a file under exactly that name. A script may be run once unpacked.
func (w *Writer) AddText(name, text string) error {
	mode := fs.FileMode(0o644)
	if strings.HasPrefix(text, "#!") {
		mode = 0o755
	}
	file, err := w.zip.Add(name, mode)
	if err == nil {
		_, err = io.WriteString(file, text)
	}
	return err
}

// Close ends the zip.
func (w *Writer) Close() error { return w.zip.Close() }

// fold makes names equal if a file system that ignores case takes them for one.
func fold(name string) string { return strings.ToUpper(strings.ToLower(name)) }

func safeStem(name string) string {
	// The 1 of "test.1" is no extension: it tells tests apart.
	if extension := path.Ext(name); strings.TrimFunc(extension, unicode.IsLetter) == "." {
		name = strings.TrimSuffix(name, extension)
	}
	parts := archive.SafeParts(name)
	for i, part := range parts {
		lower, isFolder := strings.ToLower(part), i < len(parts)-1
		if isLitter(lower) || isFolder && (isInvalidFolder(lower, true) || slices.Contains(toolTestFolders, lower)) {
			parts[i] = "_" + part // or Read would pass it over
		}
		if isFolder && slices.Contains([]string{".IN", ".ANS", ".TXT"}, fold(path.Ext(part))) {
			parts[i] += "_" // or a file might have the same name
		}
	}
	return cmp.Or(strings.Join(parts, "/"), "test")
}
