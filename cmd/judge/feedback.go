package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"energygen/internal/judge"
)

// feedback returns the report that is handed back for a mark.
func (c *config) feedback(m mark) string {
	var b strings.Builder
	if m.student != "" {
		fmt.Fprintf(&b, "Student: %s\n", judge.Printable(m.student))
	}
	if m.name != "" {
		fmt.Fprintf(&b, "Program: %s%s\n", judge.Printable(m.name), m.amongOthers())
	}
	fmt.Fprintf(&b, "Verdict: %s\n", m.verdict())
	if m.SetSize > 0 {
		fmt.Fprintf(&b, "Tests:   %d of %d passed\n", m.SetPassed, m.SetSize)
	}
	if m.letThrough() {
		b.WriteString("A search of further cases found one that it gets wrong.\n")
	}
	switch m.verdict() {
	case judge.TimeLimit:
		fmt.Fprintf(&b, "The time limit is %s for one run.\n", c.Time)
	case judge.MemoryLimit:
		fmt.Fprintf(&b, "The memory limit is %s.\n", &c.memory)
	case noProgram:
		b.WriteString("A program must be a source file in " + languages + ".\nIt may be inside a zip or a tar.\n")
	default:
	}
	if m.untested != nil {
		b.WriteString("\n" + m.untested.Error() + "\n")
	} else {
		b.WriteString("\n" + m.commands + m.FullReport())
	}
	if len(m.rivals) > 0 && !isAccepted(m) { // one of them may be the program that was meant
		b.WriteString("\nYour other source files were tried as programs too, and did no better:\n")
		for _, rival := range m.rivals {
			b.WriteString("  " + judge.Printable(rival) + "\n")
		}
	}
	return withoutOurPaths(b.String())
}

// withoutOurPaths leaves only the last name of each path on this machine, such as
// a compiler prints for a system header, or Python for a module of its own.
func withoutOurPaths(text string) string {
	// Other paths end at a space. These may hold one, so they are matched whole.
	known := []string{`/[^\s/]+`, `[A-Z]:`}
	home, _ := os.UserHomeDir()
	working, _ := os.Getwd()
	for _, folder := range []string{home, working, os.TempDir()} {
		if folder = strings.TrimRight(folder, `/\`); filepath.IsAbs(folder) {
			known = append(known, regexp.QuoteMeta(folder))
		}
	}
	folders := regexp.MustCompile(`(?m)(^|[\s"'(=]|file://)((?:` + strings.Join(known, "|") + `)[/\\])(?:[^\s/\\:"']+[/\\])*`)
	folders.Longest()
	return folders.ReplaceAllStringFunc(text, func(match string) string {
		parts := folders.FindStringSubmatch(match)
		if !isFolder(parts[2]) { // it may be a division, as in "a /b/ c"
			return match
		}
		return parts[1]
	})
}

// feedbackFiles makes the folder of -feedback, and returns a different path in it
// for each submission. Without that flag it returns none.
func feedbackFiles(folder string, submissions []submission) (paths []string, err error) {
	if folder == "" {
		return nil, nil
	}
	namesakes, taken := map[string]int{}, map[string]bool{}
	for _, sub := range submissions {
		namesakes[sub.name]++
	}
	for _, sub := range submissions {
		stem := sub.name
		if namesakes[sub.name] > 1 {
			stem = cmp.Or(sub.key, stem)
		}
		stem = cmp.Or(fileName(withoutOurPaths(stem)), "report")
		name := stem
		for n := 2; taken[strings.ToLower(name)]; n++ { // some systems do not tell capitals apart
			name = fmt.Sprintf("%s-%d", stem, n)
		}
		taken[strings.ToLower(name)] = true
		paths = append(paths, filepath.Join(folder, name+".txt"))
	}
	return paths, os.MkdirAll(folder, 0o755)
}
