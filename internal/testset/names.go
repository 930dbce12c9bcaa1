package testset

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A role is what a file's name says that it is.
type role int

const (
	instance      role = iota
	maybeInstance      // an instance, unless it turns out to be prose
	answer
	passedOver
)

// Names that problem packages use for what is not a test.
var (
	proseNames = []string{
		"readme", "license", "licence", "copying", "makefile", "cmakelists", "requirements",
		"statement", "problem", "editorial", "tutorial", "solution", "notes", "tags", "timelimit",
	}
	proseFolders = []string{
		"statement", "statements", "problem_statement", "statement-sections", "solution", "solutions", "submissions",
		"generators", "scripts", "input_validators", "input_format_validators", "output_validators",
	}
)

// classify returns a file's role, and the reason if it is passed over.
func classify(name string) (_ role, reason string) {
	parts := strings.Split(strings.ToLower(name), "/")
	folders, base := parts[:len(parts)-1], parts[len(parts)-1]
	if slices.ContainsFunc(parts, isLitter) {
		return passedOver, "a hidden or system file"
	}
	switch extension := path.Ext(base); extension {
	case ".in":
		return instance, ""
	case ".ans", ".out", ".a":
		return answer, ""
	case ".zip":
		return passedOver, "a zip that is damaged or inside another"
	case "", ".txt", ".csv", ".tsv", ".dat", ".xlsx", ".xls", ".ods":
		inProse := slices.ContainsFunc(folders, func(f string) bool { return slices.Contains(proseFolders, f) })
		if slices.ContainsFunc(word.FindAllString(base, -1), isAnswerWord) || len(folders) > 0 && isAnswerWord(folders[len(folders)-1]) {
			return answer, ""
		}
		if !inProse && !slices.Contains(proseNames, strings.TrimSuffix(base, extension)) {
			return maybeInstance, ""
		}
	}
	return passedOver, "a statement, a source file or another file that is not a test"
}

func isLitter(part string) bool {
	return strings.HasPrefix(part, ".") && part != "." && part != ".." ||
		strings.HasPrefix(part, "~$") || part == "__macosx" || part == "thumbs.db" || part == "desktop.ini"
}

var word = regexp.MustCompile(`[A-Za-z]+`)

func isAnswerWord(w string) bool {
	return slices.Contains([]string{"out", "output", "outputs", "ans", "answer", "answers"}, strings.ToLower(w))
}

// stem returns what a test's name and its answer's have in common: all but the
// extension, and the words that tell them apart in input/input1.txt and output/output1.txt.
func stem(name string) string {
	return word.ReplaceAllStringFunc(strings.TrimSuffix(name, path.Ext(name)), func(w string) string {
		if isAnswerWord(w) || slices.Contains([]string{"in", "input", "inputs"}, strings.ToLower(w)) {
			return "*"
		}
		return w
	})
}

// CompareNames orders names as people do: runs of digits by their value, so
// that 2 comes before 10, and letters without regard to case.
func CompareNames(a, b string) int {
	x, y := strings.ToLower(a), strings.ToLower(b)
	for x != "" && y != "" {
		xRest, yRest := strings.TrimLeft(x, "0123456789"), strings.TrimLeft(y, "0123456789")
		order := cmp.Compare(x[0], y[0])
		if len(xRest) < len(x) && len(yRest) < len(y) {
			m, n := strings.TrimLeft(x[:len(x)-len(xRest)], "0"), strings.TrimLeft(y[:len(y)-len(yRest)], "0")
			order = cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n))
			x, y = xRest, yRest
		} else {
			x, y = x[1:], y[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}
