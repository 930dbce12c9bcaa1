package format

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

const validTest = "2 5 1 1000\n0 -1000 0\n1000 4 270\n"

func TestValidatesAsAContestDoes(t *testing.T) {
	t.Parallel()
	changed := func(oldNew ...string) string { return replace(validTest, oldNew...) }
	for _, c := range []struct {
		text   string
		status model.Status
		fault  string
	}{
		{validTest, model.Valid, ""},
		{changed("\n", "\r\n"), model.ValidCRLF, ""},
		{changed("270\n", "270\r\n"), model.ValidCRLF, ""},

		{changed("2 5", "51 5"), model.Invalid, "line 1: N is 51, but must be from 1 to 50"},
		{"0 1 1 1\n", model.Invalid, "line 1: N is 0, but must be from 1 to 50"},
		{changed("2 5", "2 1001"), model.Invalid, "line 1: R is 1,001, but must be from 1 to 1,000"},
		{changed("5 1", "5 0"), model.Invalid, "line 1: G is 0, but must be from 1 to 1,000"},
		{changed("1 1000", "1 1001"), model.Invalid, "line 1: P is 1,001, but must be from 1 to 1,000"},
		{changed("1000 4", "1001 4"), model.Invalid, "line 3: X is 1,001, but must be from -1,000 to 1,000"},
		{changed("-1000", "-1001"), model.Invalid, "line 2: Y is -1,001, but must be from -1,000 to 1,000"},
		{changed("-1000", "99999999999999999999"), model.Invalid, `line 2: Y is "99999999999999999999", but must be from -1,000 to 1,000`},
		{changed("270", "450"), model.Invalid, "line 3: the orientation is 450, but must be 0, 90, 180 or 270"},
		{changed("270", "-90"), model.Invalid, "line 3: the orientation is -90, but must be 0, 90, 180 or 270"},
		{changed("270", "45"), model.Invalid, "line 3: the orientation is 45, but must be 0, 90, 180 or 270"},
		{changed("1000 4", "0 -1000"), model.Invalid, "line 3: a second tower stands at (0, -1000); the first is on line 2"},

		{changed("270", "90.0"), model.Invalid, `line 3: O is "90.0", but must be a plain integer`},
		{changed(" 4", " +4"), model.Invalid, `line 3: Y is "+4", but must be a plain integer`},
		{changed(" 4", " 04"), model.Invalid, `line 3: Y is "04", but must be a plain integer`},
		{changed(" 4", " -0"), model.Invalid, `line 3: Y is "-0", but must be a plain integer`},

		{changed("1000 4 270", "0,0,90.0"), model.Invalid, `line 3: "0,0,90.0" must be a tower's "X Y O", with single spaces between the values`},
		{changed(" 4", "\t4"), model.Invalid, `line 3: "1000\t4 270" must be a tower's "X Y O", with single spaces between the values`},
		{changed(" 0\n", " 0 "), model.Invalid, `line 2: "0 -1000 0 1000 4 270" must be a tower's "X Y O", with single spaces between the values`},
		{changed("2 5", "2\n5"), model.Invalid, `line 1: "2" must be "N R G P", with single spaces between the values`},
		{changed(" 4", "  4"), model.Invalid, `line 3: "1000  4 270" has a space too many`},
		{changed("270", "270 "), model.Invalid, `line 3: "1000 4 270 " has a space too many`},
		{" " + validTest, model.Invalid, `line 1: " 2 5 1 1000" has a space too many`},

		{changed("270\n", "270"), model.Invalid, "line 3: the last line has no line end"},
		{changed(" 0\n", " 0\n\n"), model.Invalid, `line 3: an empty line stands where a tower's "X Y O" must`},
		{changed("2 5", "3 5"), model.Invalid, `line 4: the file ends where a tower's "X Y O" must stand`},
		{validTest + "\n", model.Invalid, "line 4: an empty line follows the last tower, where the file must end"},
		{validTest + "\x1a", model.Invalid, `line 4: "\x1a" follows the last tower, where the file must end`},
		{changed("\n", "\r"), model.Invalid, "line 1: the line has a carriage return that is not part of a line end, LF or CRLF"},
		{changed("270\n", "270\r"), model.Invalid, "line 3: the line has a carriage return that is not part of a line end, LF or CRLF"},
		{"\ufeff" + validTest, model.Invalid, "line 1: the line starts with a byte-order mark, which editors do not show"},
		{encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), validTest), model.Invalid, "line 1: the file is UTF-16 or UTF-32, but must be ASCII"},

		{"x,y,o\n0,0,90\n", model.OtherFormat, `line 1: "x,y,o" must be "N R G P", with single spaces between the values`},
		{changed(" ", ";"), model.OtherFormat, `line 1: "2;5;1;1000" must be "N R G P", with single spaces between the values`},
		{"0 0 90\n1 1 0\n", model.OtherFormat, `line 1: "0 0 90" must be "N R G P", with single spaces between the values`},
		{"", model.OtherFormat, `line 1: the file ends where "N R G P" must stand`},
	} {
		if got := Validate([]byte(c.text)); got != (model.Validity{Status: c.status, Fault: c.fault}) {
			t.Errorf("%q:\ngot  %v\nwant %v", c.text, got, model.Validity{Status: c.status, Fault: c.fault})
		}
	}
}

// A file is valid exactly if it is what WriteInstance makes of an instance within
// the contest's limits, but for CRLF. That gives a second, independent validator.
func TestValidMeansWrittenAsWeWouldWriteIt(t *testing.T) {
	t.Parallel()
	written := func(in *solver.Instance) []byte {
		var text bytes.Buffer
		if err := WriteInstance(&text, in); err != nil {
			t.Fatal(err)
		}
		return text.Bytes()
	}
	seen := make(map[bool]int)
	for seed := range uint64(3000) {
		rng := generate.New(seed)
		text := fmt.Sprintf("2 %d 7 1000\n%d 0 90\n-3 %d 180\n", 1+rng.IntN(1000), rng.IntN(2001)-1000, rng.IntN(20))
		at, slips := rng.IntN(len(text)), []string{"", "0", "1", "9", "-", "+", " ", "\t", "\r", "\n", ".", ","}
		text = text[:at] + slips[rng.IntN(len(slips))] + text[at+rng.IntN(2):]

		test, err := Parse([]byte(text), solver.Constants{})
		in := test.Instance
		want := err == nil && in.BeyondContest(len(in.Towers), in.Extent()) == nil &&
			string(written(in)) == strings.ReplaceAll(text, "\r\n", "\n")
		if got := test.Validity; got.Status == "" || got.IsValid() != want {
			t.Fatalf("%q: got %v, want valid to be %v", text, got, want)
		}
		seen[want]++
	}
	if min(seen[true], seen[false]) < 300 {
		t.Errorf("too few of one kind: %v", seen)
	}
}
