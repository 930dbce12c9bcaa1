package main

import (
	"bytes"
	"crypto/rand"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"energygen/internal/format"
)

// sheet returns the marks as CSV. Its byte order mark tells a spreadsheet that it is UTF-8.
func sheet(marks []mark, withStudents bool) []byte {
	text := bytes.NewBufferString("\ufeff")
	rows := csv.NewWriter(text)
	write := func(cells ...string) {
		if !withStudents {
			cells = cells[:len(cells)-1]
		}
		_ = rows.Write(cells) // a Buffer takes everything
	}
	write("program", "verdict", "passed", "tests", "first_failure", "look_at", "cause", "student")
	for _, m := range marks {
		firstFailure := m.FailedTest
		if m.Failure != nil && firstFailure == "" {
			firstFailure = fmt.Sprintf("search case %d", m.Passed+1)
		}
		cause := m.obstacle()
		if m.Cause != nil {
			cause = m.Cause.Name
		} else if m.Order != "" {
			cause = "it reads " + m.Order
		}
		write(format.TextCell(m.name), string(m.verdict()), strconv.Itoa(m.SetPassed), strconv.Itoa(m.SetSize),
			format.TextCell(firstFailure), string(m.Place), format.TextCell(cause), format.TextCell(m.student))
	}
	rows.Flush()
	return text.Bytes()
}

// checkReplace finds out whether replace can write a file, and leaves the file as it is.
func checkReplace(path string) error {
	switch info, err := os.Stat(path); {
	case err != nil:
	case info.IsDir():
		return fmt.Errorf("%s is a folder", path)
	case !info.Mode().IsRegular():
		return nil
	default: // it may be read-only, or open in a spreadsheet
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		file.Close()
	}
	_, draft := draftOf(path)
	if err := os.WriteFile(draft, nil, 0o600); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return os.Remove(draft)
}

// replace writes a file whole or not at all, by renaming a complete draft.
func replace(path string, content []byte) error {
	mode := os.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if mode = info.Mode(); !mode.IsRegular() { // such as /dev/stdout, which must stay what it is
			return os.WriteFile(path, content, 0)
		}
	}
	target, draft := draftOf(path)
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(draft))
	}
	if err := os.Rename(draft, target); err != nil {
		return fmt.Errorf("cannot replace %s, so the new file is %s: %w", path, draft, errors.Unwrap(err))
	}
	return nil
}

// draftOf returns the file that a path leads to, past any links, and an unused name beside it.
func draftOf(path string) (target, draft string) {
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		path = linked
	}
	return path, path + "." + rand.Text()[:8]
}
