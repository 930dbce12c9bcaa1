package testset

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"io"
	"math/rand/v2"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"energygen/internal/solver"
)

// written returns a zip in which test i has the answer i, and P = i+1.
func written(t *testing.T, names ...string) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := NewWriter(&packed)
	for i, name := range names {
		in := &solver.Instance{Constants: solver.Constants{R: 1, G: 1, P: int64(i + 1)}, Towers: []solver.Tower{{}}}
		if err := w.Add(name, in, int64(i)); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(w.AddText("README.txt", "2.in is left out\n"), w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestWrittenNamesStayCloseToTheTests(t *testing.T) {
	t.Parallel()
	packed := written(t, "data/1.in", "test.1", "A.txt", "a.csv", "", "../what?", "CON.txt", "data/bad/1", ".in/x")
	expect(t, read(t, File{Data: packed}), "_.in_/x.in=8 _CON.in=6 a-2.in=3 A.in=2 data/1.in=0 data/_bad/1.in=7 test.1.in=1 test.in=4 what_.in=5 -README.txt")
}

var awkward = []string{
	"/", "/", "/", "/", ".", "..", " ", "a", "A", "1", "-2", ".in", ".ans", ".txt", ".gz", ".bak", "~", "~$", "#", `\`, ":", "*", "?", "\n", "\x00", "\xff",
	"con", "NUL", "com1", "LPT²", "README", "__MACOSX", "Thumbs.db", "data", "secret", "bad", "invalid_input", "checker-tests",
	"statement", "solutions", "range-in", "output", "time", "é", "É", "ı", "I", "ſ", "s", strings.Repeat("塔", 90),
}

func TestWrittenZipsUnpackAnywhereAndReadBack(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(19, 5))
	for range 25 {
		names := make([]string, 60)
		for i := range names {
			for range rng.IntN(7) {
				names[i] += awkward[rng.IntN(len(awkward))]
			}
			if i > 0 && rng.IntN(4) == 0 { // a name that another starts with is the likeliest to clash
				names[i] = names[rng.IntN(i)] + []string{"", ".in/", ".ans/", ".in.", "-2"}[rng.IntN(5)] + names[i][:rng.IntN(2)*len(names[i])]
			}
		}
		packed := written(t, names...)
		checkPaths(t, streamedNames(t, packed))

		set := read(t, File{Data: packed})
		var answers []int64
		for _, test := range set.Tests {
			if test.Err == nil && test.Expected != nil && test.Instance.P == *test.Expected+1 && len(test.Outputs) == 0 {
				answers = append(answers, *test.Expected)
			}
		}
		slices.Sort(answers)
		if len(set.Tests) != len(names) || len(slices.Compact(answers)) != len(names) || len(set.Skipped) != 1 {
			t.Errorf("%q came back as %s", names, summary(set))
		}
	}
}

// streamedNames reads a zip from its start, without its directory, as Java's
// ZipInputStream does.
func streamedNames(t *testing.T, packed []byte) (names []string) {
	t.Helper()
	stream := bufio.NewReader(bytes.NewReader(packed))
	for {
		var header struct {
			Signature           [4]byte
			_, Flags, Method    uint16
			_                   [16]byte
			NameSize, ExtraSize uint16
		}
		if err := binary.Read(stream, binary.LittleEndian, &header); err != nil || string(header.Signature[:]) != "PK\x03\x04" {
			return names
		}
		const isUTF8, descriptorSize = 0x800, 16
		nameAndExtra := make([]byte, header.NameSize+header.ExtraSize)
		_, nameErr := io.ReadFull(stream, nameAndExtra)
		name := string(nameAndExtra[:header.NameSize])
		_, contentErr := io.Copy(io.Discard, flate.NewReader(stream))
		_, endErr := stream.Discard(descriptorSize)
		if err := errors.Join(nameErr, contentErr, endErr); err != nil || header.Method != zip.Deflate ||
			header.Flags&isUTF8 == 0 && utf8.RuneCountInString(name) < len(name) {
			t.Fatalf("%q: header %+v, %v", name, header, err)
		}
		names = append(names, name)
	}
}

var notOnWindows = regexp.MustCompile(`(?i)[\x00-\x1f\\:*?"<>|]|[. ](/|$)|(^|/)(/|(con|prn|aux|nul|com\d|lpt[\d²]) *([./]|$))`)

// checkPaths checks that files can be made under all the names, even where case is ignored.
func checkPaths(t *testing.T, names []string) {
	t.Helper()
	if len(names) == 0 || names[len(names)-1] != "README.txt" {
		t.Fatalf("the stream ended after %q", names)
	}
	files := make(map[string]bool)
	for _, name := range names {
		if notOnWindows.MatchString(name) || !utf8.ValidString(name) || len(name) > 240 || files[strings.ToUpper(name)] {
			t.Errorf("%q cannot be unpacked", name)
		}
		files[strings.ToUpper(name)] = true
	}
	for name := range files {
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			if files[folder] {
				t.Errorf("%q is both a file and a folder", folder)
			}
		}
	}
}
