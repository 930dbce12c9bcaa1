package runner

import (
	"bytes"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A File is a source file, or a file that a source file needs.
type File struct {
	Name string // its path, as the user knows it
	Text []byte
}

// IsSource reports whether a file's name is that of a source file that Build takes.
func IsSource(name string) bool { return languageOf(name) != nil }

// IsCode reports whether a file's name is that of a source file, or of one that
// a build may need beside it.
func IsCode(name string) bool {
	return IsSource(name) || isHeader(name) || slices.Contains([]string{"package.json", "go.mod"}, path.Base(name))
}

var (
	isHeader = regexp.MustCompile(`(?i)\.(h|hh|hpp|hxx|inc|inl|ipp|tpp)$`).MatchString
	hasMain  = regexp.MustCompile(`\bmain\s*\(`).Match
)

// CanStart reports whether a file may be where a program starts: it is a script,
// or a source file with a main function.
func (f File) CanStart() bool {
	l := languageOf(f.Name)
	return l != nil && (l.script || hasMain(f.Text))
}

// A source is the user's files, and the copy of them that is built.
type source struct {
	File          // where the program starts
	beside []File // each is named by its path from that file's folder
	within string // that folder's own path, if there are files beside it
	root   string // the temporary folder that holds all the copies
	folder string // of the copy of File
	copy   string // its name
}

func newSource(main File, beside []File) source {
	s := source{File: main}
	if len(beside) == 0 {
		return s
	}
	s.within, s.Name = path.Split(main.Name)
	for _, f := range beside {
		if name, err := filepath.Rel(path.Dir(main.Name), f.Name); err == nil {
			s.beside = append(s.beside, File{filepath.ToSlash(name), f.Text})
		}
	}
	return s
}

// freeStem returns a name, without an extension, that none of the user's other files has.
func (s *source) freeStem() string {
	stem := "solution"
	for slices.ContainsFunc(s.beside, func(f File) bool { return strings.Contains(strings.ToLower(f.Name), stem) }) {
		stem += "_"
	}
	return stem
}

// helpers returns the source files that may be parts of the program: those in its
// folder and its language that are no programs themselves.
func (s *source) helpers() (names []string) {
	for _, f := range s.beside {
		if path.Dir(f.Name) == "." && languageOf(f.Name) == languageOf(s.Name) && !f.CanStart() {
			names = append(names, "./"+f.Name) // so that no name is taken for a flag
		}
	}
	return names
}

// headerFolders returns the folders, other than the program's own, that hold headers.
func (s *source) headerFolders() (folders []string) {
	for _, f := range s.beside {
		if folder := path.Dir(f.Name); isHeader(f.Name) && folder != "." && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// write copies the files to a new folder in parent, arranged as the user has them.
func (s *source) write(parent string) (err error) {
	if s.root, err = os.MkdirTemp(parent, "build-"); err != nil {
		return err
	}
	root, err := os.OpenRoot(s.root) // which lets no name lead out of it
	if err != nil {
		return err
	}
	defer root.Close() //nolint:errcheck // each file has been closed by itself
	put := func(name string, text []byte) error {
		name = path.Join(s.within, name)
		if err := root.MkdirAll(path.Dir(name), 0o700); err != nil {
			return err
		}
		// Windows editors start a file with a byte order mark, which javac refuses.
		return root.WriteFile(name, bytes.TrimPrefix(text, []byte("\ufeff")), 0o600)
	}
	for _, f := range s.beside {
		_ = put(f.Name, f.Text) // if the program needs a file that this system cannot name, the compiler says so
	}
	s.folder = filepath.Join(s.root, s.within)
	return put(s.copy, s.Text)
}

// asTheUserKnowsIt puts the user's paths in place of the copies', in what a
// compiler or a program printed.
func (s *source) asTheUserKnowsIt(output string) string {
	const slash = string(filepath.Separator)
	return strings.NewReplacer(s.folder+slash+s.copy, s.Name, "./"+s.copy, s.Name, s.copy, s.Name,
		s.folder+slash, "", s.root+slash, "").Replace(output)
}

// opening matches code that does not run in a contest, which is a comment or a
// conditional part; or else a test of ONLINE_JUDGE, which is the first group; or
// else a call that opens a file by name, which is the second.
var opening = regexp.MustCompile(`(?s)#\s*if.*?#\s*endif|/\*.*?\*/|(?://|#)[^\n]*|(ONLINE_JUDGE)|` +
	`(?i:open|file|fstream|printwriter|create|read_to_string)[\w ]*[({]\s*["']([^"'\n]+\.\w+)["']`)

// opensFile says which file a source opens, and where. It returns "" if it finds
// none, or if the source may be opening it only outside a contest.
func (f File) opensFile() string {
	for _, match := range opening.FindAllSubmatchIndex(f.Text, -1) {
		guard, from, to := match[2], match[4], match[5]
		if guard >= 0 {
			break
		}
		if from >= 0 {
			return fmt.Sprintf("%s on line %d", f.Text[from:to], 1+bytes.Count(f.Text[:from], []byte("\n")))
		}
	}
	return ""
}
