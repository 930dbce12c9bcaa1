package testset

import (
	"path"
	"slices"
	"strings"
)

// A label is what a file's path says of it, before its content is seen.
type label struct {
	stem      string // the path, less an extension that does not tell tests apart
	extension string // in lower case, without its dot
	says      sense  // by the file's own name and that of its folder
	input     bool   // plainly a test: 1.in, or e.in.1a
	prose     bool   // named like README
	aside     bool   // in a folder of statements or programs
}

// Names that problem packages use for what is not a test.
var (
	proseNames = []string{
		"readme", "license", "licence", "copying", "makefile", "cmakelists", "requirements",
		"statement", "problem", "editorial", "tutorial", "solution", "notes", "tags",
	}
	asideFolders = []string{
		"statement", "statements", "problem_statement", "statement-sections", "solution", "solutions", "submissions",
		"generators", "scripts", "input_validators", "input_format_validators", "output_validators",
	}
	textExtensions  = []string{"", "txt", "dat"}
	tableExtensions = []string{"csv", "tsv", "xlsx", "xls", "ods"}
)

func labelOf(name string) label {
	if extension := path.Ext(name); strings.EqualFold(extension, ".gz") {
		name = strings.TrimSuffix(name, extension)
	}
	above, base := path.Split(strings.ToLower(name))
	dotted := path.Ext(base)
	base = strings.TrimSuffix(base, dotted)
	l := label{
		stem:      name,
		extension: strings.TrimPrefix(dotted, "."),
		prose:     slices.Contains(proseNames, base),
	}
	for _, folder := range folders(name) {
		l.aside = l.aside || slices.Contains(asideFolders, folder)
	}

	// The last part of e.01, e.in.1a or e.in.b is no extension: it numbers the test.
	last, before := senseOfExtension(l.extension), senseOf(strings.TrimPrefix(path.Ext(base), "."))
	lettered := len(l.extension) == 1 && last == 0 && before&(saysInput|saysResult) != 0
	if isNumber(l.extension) || lettered {
		l.extension, last = "", before
	} else {
		l.stem = strings.TrimSuffix(name, path.Ext(name))
	}
	l.input = last == saysInput
	l.says = last | senseOfAll(base) | senseOf(path.Base(above))
	if last&saysResult == 0 && !l.isData() { // output.cpp is no output
		l.says &^= saysInput | saysResult
	}
	return l
}

// senseOfExtension adds the single letters that are words only as extensions.
func senseOfExtension(extension string) sense {
	if extension == "a" {
		return saysAnswer
	}
	return senseOf(extension)
}

// isNumber reports whether an extension is one like 01 or 1a, but not 7z.
func isNumber(extension string) bool {
	return extension != "" && isDigit(extension[0]) && extension != "7z"
}

func (l label) isTable() bool { return slices.Contains(tableExtensions, l.extension) }
func (l label) isData() bool  { return l.isTable() || slices.Contains(textExtensions, l.extension) }

// isResult reports whether the file was plainly meant as an answer or an output.
func (l label) isResult() bool { return l.says&saysResult != 0 }
