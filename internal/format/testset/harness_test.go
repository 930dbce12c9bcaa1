package testset

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"energygen/internal/harness"
)

const (
	one    = "1 1 1 5\n0 0 0\n"
	broken = "1 1 1 5\n0 0 45\n"
)

// zipOf packs files, which are names and contents in turn.
var zipOf = harness.Zip

func read(t *testing.T, files ...File) Set {
	t.Helper()
	set, err := Read(t.Context(), files, Options{Cores: 2})
	if err != nil {
		t.Fatal(err)
	}
	if r := set.Reading; r.Tests+r.Answers+r.Outputs+r.PassedOver != r.Files || r.Tests != len(set.Tests) {
		t.Errorf("the counts do not add up: %+v", r)
	}
	return set
}

// summary writes each test as its name, then "!" if it is bad, "=" and its
// expected answer, and for each output "/" and its value or "/!". After them comes "-name" for
// each skipped file, and "?n" if there are n stray answers.
func summary(set Set) string {
	var words []string
	for _, test := range set.Tests {
		word := test.Name
		if test.Err != nil {
			word += "!"
		}
		if test.Expected != nil {
			word += fmt.Sprint("=", *test.Expected)
		}
		for _, program := range test.Outputs.Programs() {
			if value := test.Outputs[program]; value == nil {
				word += "/!"
			} else {
				word += fmt.Sprint("/", *value)
			}
		}
		words = append(words, word)
	}
	for _, skip := range set.Skipped {
		words = append(words, "-"+skip.Name)
	}
	if set.StrayAnswers > 0 {
		words = append(words, fmt.Sprint("?", set.StrayAnswers))
	}
	return strings.Join(words, " ")
}

func expect(t *testing.T, set Set, want string) {
	t.Helper()
	if got := summary(set); got != want {
		t.Errorf("\ngot  %s\nwant %s", got, want)
	}
}

// expectCause checks the error of the named test, or the reason for skipping the named file.
func expectCause(t *testing.T, set Set, name, want string) {
	t.Helper()
	got := ""
	for _, test := range set.Tests {
		if test.Name == name && test.Err != nil {
			got = test.Err.Error()
		}
	}
	for _, skip := range set.Skipped {
		if skip.Name == name {
			got = skip.Reason
		}
	}
	if !strings.Contains(got, want) {
		t.Errorf("%s: got %q, want %q in it", name, got, want)
	}
}

// A layout is the files of an archive, and the summary of what is read from it.
// Its files are "name=content" or, for a good instance, "name". The content may
// be a key of contents.
type layout struct{ about, files, want string }

var contents = map[string]string{
	"broken": broken,
	"prose":  "Thank you all\n",
	"script": "gen 3 10 1 > 1\ngen 50 1000 3 > 2\n",
	"params": "#ST: 40\n3 10 1\n50 1000 3\n",
	"masts":  "name x y o\nNorth 0 0 45\n",
	"source": "#include <cstdio>\nint a[] = {\n1, 2, 3\n};\nint main() { return 0; }\n",
	"elf":    "\x7fELF\x02\x01\x01\x00",
	"mach":   "\xcf\xfa\xed\xfe\x07\x00",
	"pasted": "Input\n" + one + "Output\n5\n",
}

// loose returns the layout as files that are sent one by one.
func (l layout) loose() (files []File) {
	for file := range slices.Chunk(l.expand(), 2) {
		files = append(files, File{Name: file[0], Data: []byte(file[1])})
	}
	return files
}

// expand returns the layout's names and contents in turn.
func (l layout) expand() (files []string) {
	for file := range strings.FieldsSeq(l.files) {
		name, content, given := strings.Cut(file, "=")
		if known, ok := contents[content]; ok {
			content = known
		} else if !given {
			content = one
		}
		files = append(files, name, content)
	}
	return files
}

func checkLayouts(t *testing.T, layouts []layout) {
	t.Parallel()
	for _, l := range layouts {
		t.Run(l.about, func(t *testing.T) {
			expect(t, read(t, l.loose()...), l.want)
		})
	}
}
