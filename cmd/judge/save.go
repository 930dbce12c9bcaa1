package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"energygen/internal/judge"
)

// keep saves the failure of a program that is judged alone, if -save asks for
// that or the failure is too long to print. It returns the files' name without
// its extension, or "" if it saved nothing.
func (s *session) keep(e entry, failure *judge.Trial) (string, error) {
	switch {
	case s.savePath != "" && os.IsPathSeparator(s.savePath[len(s.savePath)-1]):
		return addTest(s.savePath, e.name, failure)
	case s.savePath != "":
		name := strings.TrimSuffix(s.savePath, ".in")
		return name, saveError(errors.Join(os.WriteFile(name+".in", failure.Input(), 0o644), os.WriteFile(name+".ans", answer(failure), 0o644)))
	case len(failure.Instance.Towers) > judge.MostShown:
		return addTest(os.TempDir(), e.name, failure)
	}
	return "", nil
}

func answer(failure *judge.Trial) []byte { return fmt.Appendln(nil, failure.Solution.Energy) }

func saveError(err error) error {
	if err != nil {
		return fmt.Errorf("save the failure: %w", err)
	}
	return nil
}

var notForFileNames = regexp.MustCompile(`[^\pL\pM\pN]+`)

// fileName returns the last words of a name, in a form that any system takes for a file.
func fileName(name string) string {
	words := []rune(strings.Trim(notForFileNames.ReplaceAllString(name, "-"), "-"))
	return string(words[max(len(words)-50, 0):])
}

// addTest writes a failure into a folder, named after the program that it breaks.
// The folder may be the test set itself, so no file in it is overwritten.
func addTest(folder, program string, failure *judge.Trial) (string, error) {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", saveError(err)
	}
	stem := filepath.Join(folder, "breaks-"+fileName(program))
	for name, n := stem, 2; ; name, n = fmt.Sprintf("%s-%d", stem, n), n+1 {
		if !freeFor(name+".in", failure.Input()) || !freeFor(name+".ans", answer(failure)) {
			continue
		}
		return name, saveError(errors.Join(create(name+".in", failure.Input()), create(name+".ans", answer(failure))))
	}
}

// freeFor reports whether nothing is at a path but, at most, this very content.
func freeFor(path string, content []byte) bool {
	if _, err := os.Lstat(path); err != nil {
		return true // any other trouble shows when the file is created
	}
	present, err := os.ReadFile(path)
	return err == nil && bytes.Equal(present, content)
}

// create writes a file, unless it exists already.
func create(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}
