package class

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"energygen/internal/format/testset"
	"energygen/internal/judge/runner"
)

// Work is what a student handed in.
type Work struct {
	Programs []Program // the likeliest to be the solution comes first
	Others   []string  // the names of all else, each with the reason if it could not be read

	code []code
	room int64 // how many more bytes may come out of the student's archives
}

// A Program is a source file, and all the student's other code.
type Program struct {
	Origin string // the source file's path in the export
	Main   runner.File
	Beside []runner.File
}

type code struct {
	runner.File
	origin string
}

// Open reads a student's files, and opens the archives among them.
func (s Student) Open(ctx context.Context) Work {
	w := Work{room: testset.MaxUnpacked}
	for _, f := range s.files {
		if err := w.add(ctx, f, 0); err != nil {
			w.note(f.Name, err)
		}
	}
	w.restoreNames()
	// A source with no main function is a part of a program. If all are such, the compiler can say so.
	anyStarts := slices.ContainsFunc(w.code, func(c code) bool { return c.CanStart() })
	files := make([]runner.File, len(w.code))
	for i, c := range w.code {
		files[i] = c.File
	}
	for i, c := range w.code {
		if c.CanStart() || (!anyStarts && runner.IsSource(c.Name)) {
			w.Programs = append(w.Programs, Program{c.origin, c.File, slices.Concat(files[:i], files[i+1:])})
		} else {
			w.note(c.Name, nil)
		}
	}
	slices.SortStableFunc(w.Programs, func(a, b Program) int { return likelihood(b.Main) - likelihood(a.Main) })
	return w
}

// buildFolder matches a path up to a folder that a tool fills.
var buildFolder = regexp.MustCompile(`(?i)^(.*?/)??(build|cmake-build-[^/]*|CMakeFiles|target|out|obj|dist|node_modules|__pycache__|venv|site-packages)/`)

// add takes one file, which lies within depth of the student's archives.
func (w *Work) add(ctx context.Context, f handedIn, depth int) error {
	const deepest = 4
	switch name := codeName(f.Name); {
	case f.IsFolder():
	case buildFolder.MatchString(f.Name):
		w.note(buildFolder.FindString(f.Name), nil)
	case name != "":
		text, err := f.Read()
		if err != nil {
			return err
		}
		// UTF-16 shows by its byte order mark. Any other text stays as it is.
		if text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text); err != nil {
			return err
		}
		w.code = append(w.code, code{runner.File{Name: name, Text: text}, f.origin})
	case !IsArchive(f.Name):
		w.note(f.Name, nil)
	case depth == deepest:
		return errors.New("it lies in too many other archives")
	default:
		return w.addArchive(ctx, f, depth)
	}
	return nil
}

func (w *Work) addArchive(ctx context.Context, f handedIn, depth int) error {
	data, err := f.Read()
	if err != nil {
		return err
	}
	members, size, err := inArchive(ctx, data, w.room)
	w.room -= size
	for _, m := range members {
		member := handedIn{File{f.Name + "/" + m.Name, m.Read}, f.origin + "/" + m.Name}
		if err := w.add(ctx, member, depth+1); err != nil {
			w.note(member.Name, err)
		}
	}
	return err
}

// note lists something that is no program.
func (w *Work) note(name string, err error) {
	if err != nil {
		// It goes first, since it may be the program, and a long list is cut short.
		w.Others = slices.Insert(w.Others, 0, fmt.Sprintf("%s (%v)", name, err))
	} else if len(w.Others) == 0 || w.Others[len(w.Others)-1] != name {
		w.Others = append(w.Others, name)
	}
}

// codeName returns the name of a file of code, without the .txt that an editor
// may have added. For any other file it returns "".
func codeName(name string) string {
	if strings.EqualFold(path.Ext(name), ".txt") {
		name = name[:len(name)-len(".txt")]
	}
	if !runner.IsCode(name) {
		return ""
	}
	return name
}

// resubmitted matches flow-1.h, which is what Canvas calls flow.h when it is handed in again.
var resubmitted = regexp.MustCompile(`^([^/]+)-\d+(\.\w+)$`)

// restoreNames gives a file back the name by which the student's code asks for it.
func (w *Work) restoreNames() {
	for i, c := range w.code {
		parts := resubmitted.FindStringSubmatch(c.Name)
		if parts == nil {
			continue
		}
		mentions := func(word string) bool {
			return slices.ContainsFunc(w.code, func(other code) bool { return other.Name != c.Name && bytes.Contains(other.Text, []byte(word)) })
		}
		stem, plain := parts[1], parts[1]+parts[2]
		if mentions(stem) && !mentions(c.Name) && !slices.ContainsFunc(w.code, func(other code) bool { return other.Name == plain }) {
			w.code[i].Name = plain
		}
	}
}

var (
	namedAsSolution = regexp.MustCompile(`(?i)^(main|sol)`)
	readsInput      = regexp.MustCompile(`(?i)stdin|\bcin\b|scanf|System\.in|input\(|readl|\.Scan`)
)

// likelihood settles a tie between a student's programs, such as a solution that
// fails every test and the script that made its inputs.
func likelihood(f runner.File) (points int) {
	if namedAsSolution.MatchString(path.Base(f.Name)) {
		points += 2
	}
	if readsInput.Match(f.Text) {
		points++
	}
	return points
}
