package testset

import (
	"iter"
	"path"
	"slices"
	"strings"
)

// passOver gives a reason to each file that is skipped whatever it holds, and
// returns the others.
func passOver(files []*file) (others []*file) {
	// Kattis reserves names beside its folders of tests, and only there:
	// anywhere else, bad may hold the tests that somebody's program fails.
	kattis := make(map[string]bool)
	for _, f := range files {
		for above, folder := range folders(f.name) {
			if folder == "secret" || folder == "sample" {
				kattis[above] = true
			}
		}
	}
	for _, f := range files {
		if f.reason = whyReserved(f.name, kattis); f.reason == "" {
			others = append(others, f)
		}
	}
	return others
}

func whyReserved(name string, kattis map[string]bool) string {
	const litter = "a hidden or system file"
	if isLitter(strings.ToLower(path.Base(name))) {
		return litter
	}
	for above, folder := range folders(name) {
		switch {
		case isLitter(folder):
			return litter
		case slices.Contains(toolTestFolders, folder):
			return "a test of the package's validator or checker, which may be invalid on purpose"
		case slices.Contains(invalidFolders, strings.TrimSuffix(folder, "s")),
			(folder == "bad" || strings.HasPrefix(folder, "invalid_")) && (kattis[above] || path.Base(above) == "data"):
			return "a test that the package means to be invalid"
		}
	}
	return ""
}

var (
	toolTestFolders = []string{"validator-tests", "checker-tests", "valid_output"}
	invalidFolders  = []string{"invalid_input", "invalid_answer", "invalid_output"}
)

func isLitter(part string) bool {
	return strings.HasPrefix(part, ".") && part != "." && part != ".." ||
		strings.HasPrefix(part, "~$") || part == "__macosx" || part == "thumbs.db" || part == "desktop.ini"
}

// folders yields each folder on a file's path, after the path above it, both
// in lower case.
func folders(name string) iter.Seq2[string, string] {
	return func(yield func(above, folder string) bool) {
		name, start := strings.ToLower(name), 0
		for at := range len(name) {
			if name[at] == '/' {
				if !yield(name[:start], name[start:at]) {
					return
				}
				start = at + 1
			}
		}
	}
}
