package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"energygen/internal/judge/runner"
	"energygen/internal/model"
)

// An entry is one program that the command line names.
type entry struct {
	name    string   // for the user
	path    string   // of its source file
	command []string // or nil for a source file
}

// namesSources reports whether the arguments are source files and folders, and
// not a command.
func (c *config) namesSources() bool {
	first := c.args[0]
	if _, err := exec.LookPath(first); err != nil {
		return runner.IsSource(first) || isFolder(first)
	}
	if !runner.IsSource(first) {
		return false
	}
	// A file with a #! line runs as a command, unless a class is being marked.
	return !runner.IsScript(first) || ((c.setPath != "" || c.csvPath != "") && c.onlySources())
}

func (c *config) onlySources() bool {
	return !slices.ContainsFunc(c.args, func(arg string) bool { return !runner.IsSource(arg) && !isFolder(arg) })
}

// entries lists the programs to judge. There is at least one.
func (s *session) entries() ([]entry, error) {
	if !s.namesSources() {
		if len(s.args) > 1 && runner.IsSource(s.args[0]) && s.onlySources() {
			s.complain(fmt.Errorf("%s is executable, so it is run with the other files as its arguments; to judge each, give their folder", s.args[0]))
		}
		return []entry{{name: strings.Join(s.args, " "), command: s.args}}, nil
	}
	var entries []entry
	for _, arg := range s.args {
		info, err := os.Stat(arg)
		switch {
		case err != nil && strings.HasPrefix(arg, "-"):
			return nil, fmt.Errorf("%s follows a program, but judge's flags come first", arg)
		case err != nil && len(s.args) == 1 && strings.Contains(arg, " "):
			return nil, fmt.Errorf("there is no file %q: if that is a command with arguments, give it without quotes", arg)
		case err != nil:
			return nil, fmt.Errorf("there is no file %s", arg)
		case info.IsDir():
			found, err := s.sourcesIn(arg)
			if err != nil {
				return nil, err
			}
			entries = append(entries, found...)
		case runner.IsSource(arg):
			entries = append(entries, entry{name: arg, path: arg})
		default:
			s.passOver([]string{arg})
		}
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("there is no source file in %s", strings.Join(s.args, " or "))
	}
	return entries, nil
}

// sourcesIn lists the source files in a folder and below it.
func (s *session) sourcesIn(folder string) (entries []entry, err error) {
	names, err := filesIn(folder)
	var others []string
	for _, name := range names {
		e := entry{name: name, path: filepath.Join(folder, name)}
		if len(s.args) > 1 { // two folders may hold the same names
			e.name = e.path
		}
		if runner.IsSource(name) {
			entries = append(entries, e)
		} else {
			others = append(others, e.path)
		}
	}
	s.passOver(others)
	return entries, err
}

// passOver names files that are not judged, since one may be a student's work.
func (s *session) passOver(paths []string) {
	if len(paths) > 0 {
		s.complain(fmt.Errorf("passed over, as not in a language that judge builds: %s", listed(paths)))
	}
}

// filesIn returns the path within a folder of each file below it, with slashes and
// in natural order. It leaves out what is hidden, and follows links to files.
func filesIn(folder string) (names []string, err error) {
	files := os.DirFS(folder)
	err = fs.WalkDir(files, ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("read %s: %w", folder, err)
		}
		hidden := name != "." && (strings.HasPrefix(d.Name(), ".") || d.Name() == "__MACOSX")
		if hidden && d.IsDir() {
			return fs.SkipDir
		}
		if info, err := fs.Stat(files, name); err == nil && info.Mode().IsRegular() && !hidden {
			names = append(names, name)
		}
		return nil
	})
	slices.SortFunc(names, model.CompareNames)
	return names, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
