package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"energygen/internal/judge"
	"energygen/internal/judge/runner"
)

const (
	tableWidth = 100
	widestName = 30 // a longer one gets a line to itself
)

// A table lays out the marks for a terminal. Its widths are fixed beforehand, so
// that each row can be printed as soon as it is known.
type table struct {
	title     string // of the first column
	nameWidth int
	tests     int // of the set; with none, there is no column for it
}

func newTable(title string, submissions []submission, tests int) table {
	t := table{title: title, nameWidth: len(title), tests: tests}
	for _, sub := range submissions {
		if width := utf8.RuneCountInString(judge.Printable(sub.name)); width <= widestName {
			t.nameWidth = max(t.nameWidth, width)
		}
	}
	return t
}

// lines lays out one row. Remarks for which it has no room go under it.
func (t table) lines(name, verdict, passed, place string, remarks ...string) string {
	var lines []string
	if utf8.RuneCountInString(name) > t.nameWidth {
		lines, name = []string{name}, ""
	}
	line := fmt.Sprintf("%-*s  %-*s  ", t.nameWidth, name, len(judge.NotOneInteger), verdict)
	if t.tests > 0 {
		line += fmt.Sprintf("%*s  ", max(len("passed"), 2*len(strconv.Itoa(t.tests))+1), passed)
	}
	line += fmt.Sprintf("%-7s", place)
	separator := "  "
	for _, remark := range remarks {
		if utf8.RuneCountInString(line+separator+remark) > tableWidth {
			lines, line, separator = append(lines, line), "", "    "
		}
		line, separator = line+separator+remark, "; "
	}
	var b strings.Builder
	for _, line := range append(lines, line) {
		b.WriteString(shortened(strings.TrimRight(line, " ")) + "\n")
	}
	return b.String()
}

// shortened cuts the middle out of a line that is too long for the table.
func shortened(line string) string {
	const end = 30 // enough for a file's name
	runes := []rune(line)
	if len(runes) <= tableWidth {
		return line
	}
	return string(runes[:tableWidth-end-1]) + "…" + string(runes[len(runes)-end:])
}

func (t table) head() string { return t.lines(t.title, "verdict", "passed", "look at", "remarks") }

func (t table) row(name string, m mark) string {
	var remarks []string
	remark := func(applies bool, text string) {
		if applies {
			remarks = append(remarks, judge.Printable(text))
		}
	}
	remark(m.untested != nil, m.obstacle())
	remark(m.letThrough(), "the search broke it")
	remark(m.FailedTest != "", "first fails "+m.FailedTest)
	remark(m.SameOutput && m.verdict() == judge.WrongAnswer, "its output never changes")
	remark(m.FileUse != "", "it "+m.FileUse)
	remark(m.Order != "", "it reads "+m.Order)
	if m.Cause != nil {
		remarks = append(remarks, "likely cause: "+m.Cause.Title)
	}
	if m.Finding != nil {
		remarks = append(remarks, fmt.Sprintf("sanitizers stop it at line %d of %s", m.Finding.Line, judge.Printable(filepath.Base(m.Finding.Path))))
	}
	remark(m.programs > 1, filepath.Base(m.name)+m.amongOthers())
	remark(m.saved != "", "saved "+runner.Quote(m.saved+".in"))
	passed := fmt.Sprintf("%d/%d", m.SetPassed, m.SetSize)
	return t.lines(judge.Printable(name), string(m.verdict()), passed, string(m.Place), remarks...)
}
