package testset

import (
	"path"
	"slices"
	"strings"

	"energygen/internal/format/archive"
)

// What package formats, editors and systems keep for other uses than tests.
var (
	toolTestFolders  = []string{"validator-tests", "checker-tests", "valid_output"}
	invalidFolders   = []string{"invalid_input", "invalid_answer", "invalid_output"}
	statementFolders = []string{"statement", "statements", "problem_statement", "statement-sections"}
	programFolders   = []string{
		"solution", "solutions", "submissions", "generators", "scripts",
		"input_validators", "input_format_validators", "output_validators",
	}
	proseNames = []string{
		"readme", "license", "licence", "copying", "makefile", "cmakelists", "requirements",
		"statement", "problem", "editorial", "tutorial", "solution", "notes", "tags",
	}
	groupWords       = []string{"test", "tests", "data", "sample", "samples", "secret", "example", "examples", "in", "set", "group", "subtask", "small", "large"}
	sourceExtensions = []string{"c", "cc", "cpp", "h", "java", "kt", "py", "sh", "go", "rs", "js", "md", "tex", "yaml", "yml", "json"}
	tableExtensions  = []string{"csv", "tsv", "xlsx", "xls", "ods"}
	sideExtensions   = []string{"hint", "desc", "statement", "download", "interaction"}
	backupExtensions = []string{"bak", "orig", "old", "swp", "save", "tmp"}
)

// A listing is what an upload's names show when they are seen together.
type listing struct {
	names map[string]bool
	// kattis has the paths, in lower case, above Kattis's folders of tests. Only
	// there is "bad" reserved: elsewhere it may hold the tests that a program fails.
	kattis map[string]bool
}

func listingOf(files []archive.File) listing {
	l := listing{make(map[string]bool, len(files)), make(map[string]bool)}
	for _, f := range files {
		l.names[f.Name] = true
		for _, folder := range []string{"/sample/", "/secret/"} {
			if above, _, found := strings.Cut("/"+strings.ToLower(f.Name), folder); found {
				l.kattis[above] = true
			}
		}
	}
	return l
}

// whyReserved returns why a file is passed over whatever it holds, or "".
func (l listing) whyReserved(f label) string {
	name := "/" + strings.ToLower(f.name)
	for at := 0; at < len(name); {
		above := name[:at]
		part, _, isFolder := strings.Cut(name[at+1:], "/")
		besideTests := l.kattis[above] || strings.HasSuffix(above, "/data")
		switch at += 1 + len(part); {
		case isLitter(part):
			return "a hidden or system file"
		case isFolder && slices.Contains(toolTestFolders, part):
			return "a test of the package's validator or checker, which may be invalid on purpose"
		case isFolder && isInvalidFolder(part, besideTests):
			return "a test that the package means to be invalid"
		}
	}
	switch {
	case strings.HasSuffix(name, "~"), strings.HasSuffix(name, "#"), slices.Contains(backupExtensions, f.extension):
		return "an editor's backup"
	case slices.Contains(sideExtensions, f.extension):
		return "a side file that describes a test"
	}
	return ""
}

func isInvalidFolder(name string, besideTests bool) bool {
	return slices.Contains(invalidFolders, strings.TrimSuffix(name, "s")) ||
		besideTests && (name == "bad" || strings.HasPrefix(name, "invalid_"))
}

func isLitter(name string) bool {
	return strings.HasPrefix(name, ".") && name != "." && name != ".." ||
		strings.HasPrefix(name, "~$") || name == "__macosx" || name == "thumbs.db" || name == "desktop.ini"
}

// isAside reports whether a file's name gives it another use than as a test: it
// is named like README, lies among programs, or is a copy such as 1.in.mine.
func (l listing) isAside(f label) bool {
	return isProse(f) || f.isUnder(programFolders) || !f.isData() && l.names[f.stem]
}

func isProse(f label) bool { return slices.Contains(proseNames, strings.ToLower(path.Base(f.stem))) }

func (l label) isUnder(folders []string) bool {
	above := strings.Split(strings.ToLower(path.Dir(l.name)), "/")
	return slices.ContainsFunc(above, func(folder string) bool { return slices.Contains(folders, folder) })
}
