package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"energygen/internal/judge/class"
	"energygen/internal/judge/runner"
)

// An entry is one program.
type entry struct {
	name    string        // for the user
	files   []runner.File // its source file, and then those beside it
	command []string      // or nil for a source file
}

// A submission is what gets one row: a program, or all that a student handed in.
type submission struct {
	name string
	key  string // tells apart students of the same name
	// open reads the programs. There is at least one, unless there is an error.
	open func() ([]entry, error)
}

// namesSources reports whether the arguments are source files and folders, and
// not a command.
func (c *config) namesSources() bool {
	first := c.args[0]
	if _, err := exec.LookPath(first); err != nil || class.IsArchive(first) {
		return holdsSources(first)
	}
	if !runner.IsSource(first) {
		return false
	}
	// A file with a #! line runs as a command, unless a class is being marked.
	return !runner.IsScript(first) || (c.marking() && c.onlySources())
}

func (c *config) onlySources() bool {
	return !slices.ContainsFunc(c.args, func(arg string) bool { return !holdsSources(arg) })
}

func holdsSources(path string) bool { return runner.IsSource(path) || isCollection(path) }

func isCollection(path string) bool { return isFolder(path) || class.IsArchive(path) }

// submissions lists what is to be judged. There is at least one.
func (s *session) submissions(ctx context.Context) (all []submission, err error) {
	if !s.class && !s.namesSources() {
		if len(s.args) > 1 && runner.IsSource(s.args[0]) && s.onlySources() {
			s.complain(fmt.Errorf("%s is executable, so it is run with the other files as its arguments; to judge each, give their folder", s.args[0]))
		}
		e := entry{name: strings.Join(s.args, " "), command: s.args}
		return []submission{{name: e.name, open: func() ([]entry, error) { return []entry{e}, nil }}}, nil
	}
	for _, arg := range s.args {
		var found []submission
		switch _, err = os.Stat(arg); {
		case err != nil && strings.HasPrefix(arg, "-"):
			return nil, fmt.Errorf("%s follows a program, but judge's flags come first", arg)
		case err != nil && len(s.args) == 1 && strings.Contains(arg, " ") && !s.class:
			return nil, fmt.Errorf("there is no file %q: if that is a command with arguments, give it without quotes", arg)
		case err != nil:
			return nil, fmt.Errorf("there is no file %s", arg)
		case s.class:
			found, err = studentsIn(ctx, arg)
		case isCollection(arg):
			found, err = s.sourcesIn(ctx, arg)
		case runner.IsSource(arg):
			found = []submission{alone(arg, func() ([]byte, error) { return os.ReadFile(arg) })}
		default:
			s.passOver([]string{arg})
		}
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("there is no source file in %s", strings.Join(s.args, " or "))
	}
	return all, nil
}

// alone returns a source file that is built with none beside it, as in a contest.
func alone(name string, read func() ([]byte, error)) submission {
	return submission{name: name, open: func() ([]entry, error) {
		text, err := read()
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", name, err)
		}
		return []entry{{name: name, files: []runner.File{{Name: name, Text: text}}}}, nil
	}}
}

// sourcesIn lists the source files in a folder, a zip or a tar.
func (s *session) sourcesIn(ctx context.Context, path string) (found []submission, err error) {
	files, err := class.Files(ctx, path)
	var others []string
	for _, f := range files {
		switch whole := filepath.Join(path, f.Name); {
		case f.IsFolder():
		case !runner.IsSource(f.Name):
			others = append(others, whole)
		case len(s.args) > 1: // two folders may hold the same names
			found = append(found, alone(whole, f.Read))
		default:
			found = append(found, alone(f.Name, f.Read))
		}
	}
	s.passOver(others)
	return found, err
}

// studentsIn lists the students of an export.
func studentsIn(ctx context.Context, export string) (found []submission, err error) {
	files, err := class.Files(ctx, export)
	for _, student := range class.Students(files) {
		found = append(found, submission{student.Name, student.Key, func() (entries []entry, err error) {
			work := student.Open(ctx)
			for _, p := range work.Programs {
				entries = append(entries, entry{name: p.Origin, files: append([]runner.File{p.Main}, p.Beside...)})
			}
			if len(entries) == 0 {
				return nil, fmt.Errorf("%w; found %s", errNoProgram, cmp.Or(listed(work.Others), "nothing, or only hidden files"))
			}
			return entries, nil
		}})
	}
	return found, err
}

// passOver names files that are not judged, since one may be a student's work.
func (s *session) passOver(paths []string) {
	if len(paths) > 0 {
		s.complain(fmt.Errorf("passed over, as not in a language that judge builds: %s", listed(paths)))
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
