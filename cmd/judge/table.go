package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"energygen/internal/format"
	"energygen/internal/judge"
	"energygen/internal/judge/runner"
)

// A table lays out the marks for a terminal. Its widths are fixed beforehand, so
// that each row can be printed as soon as it is known.
type table struct {
	nameWidth int
	tests     int // of the set; with none, there is no column for it
}

func newTable(entries []entry, tests int) table {
	t := table{nameWidth: len("program"), tests: tests}
	for _, e := range entries {
		t.nameWidth = max(t.nameWidth, utf8.RuneCountInString(judge.Printable(e.name)))
	}
	return t
}

func (t table) line(program, verdict, passed, place, remarks string) string {
	line := fmt.Sprintf("%-*s  %-*s  ", t.nameWidth, program, len(judge.NotOneInteger), verdict)
	if t.tests > 0 {
		line += fmt.Sprintf("%*s  ", max(len("passed"), 2*len(strconv.Itoa(t.tests))+1), passed)
	}
	return strings.TrimRight(line+fmt.Sprintf("%-7s  %s", place, remarks), " ") + "\n"
}

func (t table) head() string { return t.line("program", "verdict", "passed", "look at", "remarks") }

func (t table) row(m mark) string {
	var remarks []string
	switch {
	case m.unbuilt != nil:
		remarks = append(remarks, judge.Printable(m.whyUnbuilt()))
	case m.letThrough():
		remarks = append(remarks, "the set lets it through")
	case m.FailedTest != "":
		remarks = append(remarks, "first fails "+judge.Printable(m.FailedTest))
	}
	if m.SameOutput {
		remarks = append(remarks, "its output never changes, so it may be using a file")
	}
	if m.Cause != nil {
		remarks = append(remarks, "likely cause: "+m.Cause.Title)
	}
	if m.Finding != nil {
		remarks = append(remarks, fmt.Sprintf("sanitizers stop it at line %d", m.Finding.Line))
	}
	if m.saved != "" {
		remarks = append(remarks, "saved "+runner.Quote(m.saved+".in"))
	}
	passed := fmt.Sprintf("%d/%d", m.SetPassed, m.SetSize)
	return t.line(judge.Printable(m.name), string(m.verdict()), passed, string(m.Place), strings.Join(remarks, "; "))
}

// A sheet is the file of -csv. It is nil without that flag.
type sheet struct {
	file *os.File
	rows *csv.Writer
}

// newSheet creates the file at once, so that a bad path shows before the wait.
func newSheet(path string) (*sheet, error) {
	if path == "" {
		return nil, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("-csv: %w", err)
	}
	s := &sheet{file, csv.NewWriter(file)}
	s.write("program", "verdict", "passed", "tests", "first_failure", "look_at", "cause")
	return s, nil
}

func (s *sheet) add(m mark) {
	if s == nil {
		return
	}
	firstFailure, cause := m.FailedTest, ""
	if m.Failure != nil && firstFailure == "" {
		firstFailure = fmt.Sprintf("search case %d", m.Passed+1)
	}
	if m.Cause != nil {
		cause = m.Cause.Name
	} else if m.unbuilt != nil {
		cause = m.whyUnbuilt()
	}
	s.write(format.TextCell(m.name), string(m.verdict()), strconv.Itoa(m.SetPassed), strconv.Itoa(m.SetSize),
		format.TextCell(firstFailure), string(m.Place), format.TextCell(cause))
}

// write puts a row into the file at once, so that an interrupted run keeps the rows so far.
func (s *sheet) write(cells ...string) {
	_ = s.rows.Write(cells) // close reports any error
	s.rows.Flush()
}

func (s *sheet) close() error {
	if s == nil {
		return nil
	}
	if err := errors.Join(s.rows.Error(), s.file.Close()); err != nil {
		return fmt.Errorf("-csv: %w", err)
	}
	return nil
}
