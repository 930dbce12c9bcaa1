package format

import (
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"energygen/internal/solver"
)

// Every readable case below spells this one instance.
var (
	constants = solver.Constants{R: 2000, G: 3, P: 8}
	field     = &solver.Instance{Constants: constants, Towers: []solver.Tower{
		{X: 0, Y: 5, Initial: 1}, {X: 1500, Y: -40, Initial: 0}, {X: -7, Y: 900, Initial: 3},
	}}
)

const (
	top   = "3 2000 3 8\n"
	rows  = "0 5 90\n1500 -40 0\n-7 900 270\n"
	clean = top + rows
	cells = "0,5,90\n1500,-40,0\n-7,900,270\n"
)

func replace(text string, oldNew ...string) string {
	return strings.NewReplacer(oldNew...).Replace(text)
}

func encode(e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return encoded
}

var withConstants = map[string]string{
	"clean":                  clean,
	"one line":               replace(clean, "\n", " "),
	"one value to a line":    replace(clean, " ", "\n"),
	"towers on one line":     top + replace(rows, "\n", " "),
	"wrapped":                "3 2000 3 8 0 5\n90 1500 -40 0 -7\n900 270",
	"N on its own line":      "3\n2000 3 8\n" + rows,
	"CRLF with a mark":       "\ufeff" + replace(clean, "\n", "\r\n"),
	"CR":                     replace(clean, "\n", "\r"),
	"CR CR LF":               replace(clean, "\n", "\r\r\n"),
	"UTF-16":                 encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
	"UTF-16 BE, no mark":     encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
	"UTF-16 LE, no mark":     encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
	"UTF-16 BE":              encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
	"UTF-32 BE":              encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM), clean),
	"DOS degree sign":        encode(charmap.CodePage437, replace(clean, "270", "270°")),
	"UTF-32":                 encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
	"Windows degree sign":    encode(charmap.Windows1252, replace(clean, "270", "270°", "-", "–")),
	"Mac degree sign":        encode(charmap.Macintosh, replace(clean, "270", "270°")),
	"from a PDF":             replace(clean, " ", "\u00a0\u2009", "-", "−", "\n", "\u200b\u2028"),
	"full width":             replace(clean, "5", "５", " ", "\u3000"),
	"end-of-file marks":      clean + "\x1a\x00\x00",
	"comments":               "# x and y are in metres\n\n" + replace(clean, "\n", "  # so\n\t") + "#0 0 0\n",
	"wide gaps":              replace(" "+clean, " ", strings.Repeat(" ", 5000)),
	"code fence":             "```text\n" + clean + "```",
	"title":                  "Sample Input 1\n" + clean,
	"title with names":       "Range of towers\n" + clean,
	"tabs":                   replace(clean, " ", "\t"),
	"tabs that align":        replace(clean, " -40", "\t\t-40\t"),
	"padded by Excel":        "3,2000,3,8\n" + replace(cells, "\n", ",\n") + ",,,\n",
	"semicolons and spaces":  replace(clean, " ", "; "),
	"labelled":               "N,R,G,P\n3,2000,3,8\nX,Y,O\n" + cells,
	"labels among others":    "Name,N,R,G,P\nnorth,3,2000,3,8\nX,Y,O,,\n" + cells,
	"labels in words":        "towers,radius,passive,interaction\n3,2000,8,3\n" + rows,
	"assignments":            "R = 2000, G = 3\nP,8,\nx,y,o\n" + cells,
	"labels reordered":       "P;G;R\n8;3;2000\n\ny;x;o\n5;0;90\n-40;1500;0\n900;-7;270",
	"labels in comments":     "# N R G P\n" + top + "# X Y O\n" + rows,
	"order in a comment":     "# N G R P\n3 3 2000 8\n" + rows,
	"order in a title":       "Order: N R P G\n3 2000 8 3\n" + rows,
	"order beside":           "3 2000 8 3 # N R P G\n" + rows,
	"named in comments":      "3 # N\n3 # G\n8 # P\n2000 # R\n" + rows,
	"some named in comments": "3\n2000 # range of towers\n3 # energy for a pair in range\n8 # e.g. eight\n" + rows,
	"named above":            "Passive energy:\n8\nG\n3\nRange\n2000\nNumber of towers\n3\n" + rows,
	"Octave":                 "# name: G\n# type: scalar\n3\n\n# name: N\n3\n# name: P\n8\n# name: R\n2000\n# name: T\n# rows: 3\n" + rows,
	"three named":            "# P G R\n8 3 2000\n" + rows,
	"assignments in words":   "Range (m): 2000 # far\n\"G\",\"3\"\np 8\n" + rows,
	"given twice alike":      "R = 2000\n" + clean,
	"label between":          top + "Towers and their angles:\n" + rows,
	"N above a header":       "R=2000 G=3 P=8\n3\nNorth field\nx,y,o\n" + cells,
	"wide header":            top + "id x y o\na 0 5 90\nb 1500 -40 0\nc -7 900 270",
	"Markdown blocks":        "| N | R | G | P |\n|-|-|-|-|\n| 3 | 2000 | 3 | 8 |\n\n| x | y | o |\n|:-:|--:|---|\n" + replace(cells, ",", "|"),
	"lists":                  "[[3, 2000, 3, 8], [0, 5, 90], [1500, -40, 0], [-7, 900, 270]]",
	"flat list":              "[" + replace(clean, " ", ", ", "\n", ",\n") + "]",
	"spellings":              "3.0 2e3 +3 08\n-0 5.00 450\n1.5E+03 -4e1 -360\n-7. 900,0 -90deg",
	"three places":           "3 2000 3 8\n0.000 5.000 90.000\n1500.000 -40.000 0.000\n-7.000 900.000 270.000",
}

var bareTables = map[string]string{
	"no header":         rows,
	"commas":            cells,
	"header":            "x,y,orientation\n" + cells,
	"units":             "X (m),Y [m],Angle (°)\n" + cells,
	"units in spaces":   "x (m) y (m) o (deg)\n" + rows,
	"row of units":      "x,y,initial\nm,m,deg\n" + cells,
	"other names":       "Pos_X,Y coordinate,initial_orientation\n" + cells,
	"reordered":         "o,Name,y,x\n90,\"a, \"\"b\"\"\",5,0\n0,Mast #2,-40,1500\n270,\"two\nlines\",900,-7\n",
	"empty extra cell":  "x\tnote\ty\to\n0\t\t5\t90\n1500\tnew mast\t-40\t0\n-7\t#ff0000\t900\t270\n",
	"pandas":            ",x,y,o\n0,0.0,5.0,90\n1,1500.0,-40.0,0\n2,-7.0,900.0,270\n",
	"numpy":             "0.00e+00 5.00e+00 9.00e+01\n1.50e+03 -4.00e+01 0.00e+00\n-7.00e+00 9.00e+02 2.70e+02\n",
	"numpy header":      "# o y x\n90 5 0\n0 -40 1500\n270 900 -7\n",
	"index named #":     "#,x,y,o\n1,0,5,90\n2,1500,-40,0\n3,-7,900,270\n",
	"sep line":          "sep=;\nx;y;o\n0,0;5,0;90\n1 500;-40;0\n;;\n-7;900;270,0\n",
	"quoted thousands":  "\"x\",\"y\",\"o\"\n0,5,90\n\"1,500\",-40,0\n-7,900,270\n",
	"both marks":        "0;5;90\n1.500,00;-40;0\n-7;900;270\n",
	"metadata":          "Survey of x and y, 2026\nExported,2026-01-02\nRows,3\n\nx,y,o\n" + cells,
	"title, no header":  "Tower survey 2026\n" + rows,
	"legacy title":      encode(japanese.ShiftJIS, "塔の表\nx,y,o,名前\n"+replace(cells, "\n", ",ソ表\n")),
	"rotation alone":    "x,y,rotation\n" + cells,
	"comment in order":  "# columns: x, y, azimuth\n" + rows,
	"unnamed columns":   "x,y,o,,\n0,5,90,1,\n1500,-40,0,2,new\n-7,900,270,3,\n",
	"trailing commas":   "x,y,o\n" + replace(cells, "\n", ",\n"),
	"inline comments":   "x,y,o\n" + replace(cells, "\n", " # so, 1\n"),
	"title with a year": "Tower survey 1980\n" + rows,
	"title with a date": "12 March 2026 survey\nPage 1 of 2\nTower survey 12 2026\n=====\n" + rows,
	"title in brackets": "(1) Main field\n[draft, 2026] survey\n(not final)\n" + rows,
	"Markdown":          "## Towers\n| Name | **x** | y | o |\n|---|---|---|---|\n| a b | 0 | 5 | 90 |\n| | 1 500 | -40 | 0 |\n| c | -7 | 900 | 270 |",
	"ruled":             "  x  y  o\n--- --- ---\n" + rows,
	"Python":            "[(0, 5, 90), (1500, -40, 0), (-7, 900, 270)]",
	"Python source":     "towers = [  # north\n  (0, 5, 90),  # first\n  # second\n  (1500, -40, 0),\n  (-7, 900, 270),\n]\n",
	"tuples":            "(0, 5, 90)\n(1500, -40, 0)\n(-7, 900, 270)",
	"indented JSON":     "[\n [\n  0,\n  5,\n  90\n ],\n [1500, -40,\n0], [-7, 900, 270]\n]",
	"numpy printed":     "[[   0.    5.   90.]\n [1500.  -40.    0.]\n [  -7.  900.  270.]]",
	"numpy repr":        "array([[0, 5, 90],\n       [1500, -40, 0],\n       [-7, 900, 270]])",
	"Mathematica":       "{{0, 5, 90}, {1500, -40, 0}, {-7, 900, 270}}",
	"R":                 "\"x\" \"y\" \"o\"\n\"1\" 0 5 90\n\"2\" 1500 -40 0\n\"3\" -7 900 270",
	"R with commas":     "x,y,o\n\"1\",0,5,90\n\"2\",1500,-40,0\n\"3\",-7,900,270",
	"pandas printed":    "  id x y o\n0 a 0 5 90\n1 b 1500 -40 0\n2 c -7 900 270",
	"overridden":        "3 0 1 1 \n" + rows,
}

func TestReadsEveryOrdinaryForm(t *testing.T) {
	t.Parallel()
	for given, cases := range map[solver.Constants]map[string]string{{}: withConstants, constants: bareTables} {
		for name, text := range cases {
			if got, err := Read([]byte(text), given); err != nil || !reflect.DeepEqual(got, field) {
				t.Errorf("%s: got %+v, error %v", name, got, err)
			}
		}
	}
}

// faults are read with R, G and P given, which is when a misread is most likely.
var faults = []struct{ text, want string }{
	{strings.Repeat("# x y o\n", 1001), "the first 1,000 lines are titles or comments"},
	{"3 2000", `line 1: the input starts with "3 2000"`},
	{"2000001 1 1 1\n0 0 0", "line 1: N, the number of towers, is 2,000,001, but must be from 1 to 2,000,000"},
	{"4 2000 3 8\n" + rows, "line 1: N is 4, but the input ends after 3 towers"},
	{clean + "1 1 0\n", `line 5: N on line 1 is 3, but more follows the last tower: "1 1 0"`},
	{clean + "134\n", "line 5: N on line 1 is 3"},
	{"2 9 9 9\n0 90\n0 1 1 90\n", `line 2: "0 90" has 2 values`},
	{"2 9 9 9\n0 90\n0 1 1 90\n", `line 3: "0 1 1 90" has 4 values`},
	{top + "0 5 90 1500 -40 0\n-7 900 270\n", "line 2: \"0 5 90 1500 -40 0\" has 6 values"},
	{"3 2 000 3 8\n" + rows, "line 1: \"3 2 000 3 8\" has 1 value too many"},
	{"2 9 9 9 0 0 0 1 1", "the last tower has 2 values"},
	{replace(clean, "1500", "15OO"), `line 3: x "15OO" is not a number`},
	{replace(clean, "1500", "1500.5"), `line 3: x "1500.5" is not a whole number`},
	{replace(clean, "1500", "1500.0000000000000000001"), "is not a whole number"},
	{replace(clean, "1500", "15e-1"), "is not a whole number"},
	{replace(clean, "1500", "1000000001"), `line 3: x "1000000001" is outside the limit of ±1,000,000,000`},
	{replace(clean, "1500", "18446744073709551617"), "is far too large"},
	{replace(clean, "1500", "1e999"), "is far too large"},
	{replace(clean, "1500", "1500°"), "is not a number"},
	{replace(clean, "1500", "0x10"), "is not a number"},
	{replace(clean, "-40", "\u00ad40"), `y "\u00ad40" is not a number`},
	{replace(clean, "1500", "1.500"), `line 3: x "1.500" could mean 1500 or 1.5;`},
	{replace(clean, "1500", "1,000"), `line 3: x "1,000" could mean 1000`},
	{"x,y,o\n1.000,5,90\n", `line 2: x "1.000" could mean`},
	{"x,y,o\n\"0,000\",\"5,000\",90\n", `line 2: y "5,000" could mean`},
	{replace(clean, "270", "45"), `line 4: orientation "45" is not a multiple of 90`},
	{replace(clean, "-7 900", "0 5", "\n", "\r\n"), "line 4: a second tower stands at (0, 5); the first is on line 2"},
	{"O 5 90\n1 1 0\n", `line 1: x "O" is not a number`},
	{"O l 9O\n1 1 0\n", "line 1:"},
	{"zero,five,90\n1,1,0\n", "line 1:"},
	{"NaN NaN NaN\n1 1 0\n", "line 1:"},
	{"0 5\n1 1 0\n2 2 0\n", "line 1:"},
	{"0 5 90 main north tower\n1 1 0\n", "line 1:"},
	{"1,0,5,90\n2,1,1,0\n", "needs a header"},
	{"a,b,c\n" + cells, "line 1: \"a,b,c\" looks like a header"},
	{"Winkel;Ost;Nord\n90;0;0\n", "looks like a header"},
	{"x,y\n0,5\n", "no column named orientation"},
	{"x,y,o,angle\n0,5,0,90\n", `both "o" and "angle"`},
	{"x,y,angle (rad)\n0,5,0\n", "radians"},
	{"x (m),y (km),o\n0,5,0\n", "x is in m and y is in km"},
	{"x,y,o\n", "no towers"},
	{"x,y,o\n0,,90\n", "line 2: y is empty"},
	{"x\ty\to\tid\n0\t\t90\t0\n", "line 2: y is empty"},
	{"0,5,90\n1,,1,0\n", "line 2:"},
	{"x,y,o\n1,500,90,0\n", "line 2: \"1,500,90,0\" has 4 values, but the header names 3"},
	{"x,y,o,note\n0,5,90,\n1,500,90,0,\n", "line 3:"},
	{"x,y,o,note\n1,500,90,0,\n0,5,90,\n", "line 2:"},
	{"x,y,o,\n0,0,0,\n1,500,90,0\n", "line 3:"},
	{"x,y,o,\n1,500,90,0\n0,0,0,\n", "differs from the first row"},
	{"name,x,y,o\na,1,2,0\nb,3,4,90\nTotal,4,6,90\n", "line 4: \"Total,4,6,90\" looks like a row of totals"},
	{"x,y,o,id\n0,90,180\n", "line 2:"},
	{"x,y,o\n#N/A,5,90\n1,1,0\n", `line 2: x "#N/A" is not a number`},
	{"#DIV/0!\t5\t90\n1\t1\t0\n", "line 1:"},
	{"x;y;o\n####;5;90\n1;1;0\n", "line 2:"},
	{"id,x,y,o\n#1,0,5,90\nb,1,1,0\n", "line 2: \"#1,0,5,90\" could be a comment or a tower"},
	{"x,y,o,note\n0,5,90,\"\n1,1,0,\"\n", "line 2: a quote opens here"},
	{"x,y,o,note\n0,5,90,\"a\nb\"\n1,1,1,c\n", "line 4: orientation"},
	{"count,reach,P,G\n" + clean, "out of their usual order"},
	{"# y x phi\n" + rows, "line 1: \"y x phi\" looks like a header"},
	{top + "# columns: y, x, angle\n" + rows, "line 2:"},
	{"# id x y\n" + rows, "looks like a header"},
	{"tower,x,y,optimal,rotation\n1,1,2,90,0\n", "no column named orientation"},
	{"x,y,angle (counter-clockwise)\n" + cells, "anticlockwise"},
	{"n,x,y,o\na,1,2,90\nNorth Total,4,6,90\n", "line 3:"},
	{rows + "1493 865 360\n", "line 4: \"1493 865 360\" looks like a row of totals"},
	{"4\nx,y,o\n" + cells, "N is 4, but the input ends after 3"},
	{"N = 2\nx,y,o\n" + cells, "line 5:"},
	{"x,y,o\n\"1,000\",\"2,000\",\"90,000\"\n", `x "1,000" could mean`},
	{"5 7 not known\n" + rows, "line 1:"},
	{"5 not known 90\n" + rows, "line 1:"},
	{"not known 7 90\n" + rows, "line 1:"},
	{"zero five 90\n" + rows, "line 1:"},
	{"R = 1\nR = 2\n" + rows, "line 2: R is given twice: as 2 here, and as 1 on line 1"},
	{"G = 4\n" + clean, "line 2: G is given twice"},
	{"R = 2 km\n" + rows, "line 1: \"R = 2 km\" seems to give a constant"},
	{"3 # N\n3 # G\n8\n2000\n" + rows, `line 3: "8" has no name`},
	{"3\n3 # G, from 1 to 1000 as usual\n2000\n8\n" + rows, "line 2: \"G, from 1 to 1000 as usual\" names another constant than R"},
	{"3\n# the passive one\n8\n3\n2000\n" + rows, "line 2:"},
	{"# the first line holds N, G, R and P in this order\n" + clean, "out of their usual order"},
	{"# R G P\n" + rows, "line 2: \"0 5 90\" could be a tower, or the constants"},
	{"0 90 5 # x, o, y\n", "looks like a header"},
	{"0 1 2 3\n0 0 0 0\n0 90 0 90", "line 1: the table seems to have a row each"},
	{"6 9 9 9\n1 2 90 4 5 180\n0 0 0 90 90 90\n0 90 0 180 0 0", "line 2: the table seems to have a row each"},
	{"1 2 90 # x\n4 5 0 # y\n0 90 0 # o", "line 1: the table seems to have a row each"},
	{"[(0, 5, 90), (1, 1, 0),", "a bracket is never closed"},
	{"[(0, 5, 90),\n (1,\n1), (0, 2, 2, 0)]", "line 3: \"0, 2, 2, 0\" has 4 values"},
	{"[[0 5 90]\n ...\n [1 1 0]]", "line 2:"},
	{"[(0, 5, 90) 7, (1, 1, 0)]", "line 1:"},
	{"3 9 9 9\n" + replace(rows, "0 5 90", "(1)\t(5)\t(90)"), `line 2: x "(1)" is not a number`},
	{"x y o\n0 5 90 0\n1 5 0 180\n", "line 2: \"0 5 90 0\" has 4 values"},
	{"x y o\n0 0 5 90\n1 1 5 0\n3 2 5 0", "line 4: \"3 2 5 0\" should be row 2"},
	{"Input\n" + clean + "Output\n5\nInput\n" + clean, "line 6: another sample follows"},
	{"Input\n" + clean + "Output\n5\n6", "line 6:"},
}

func TestNamesTheLineTextAndCause(t *testing.T) {
	t.Parallel()
	for _, f := range faults {
		if got, err := Read([]byte(f.text), constants); err == nil || !strings.Contains(err.Error(), f.want) {
			t.Errorf("%q: got %+v, error %v\nwant an error with %q", f.text, got, err, f.want)
		}
	}
}

func TestChecksTheConstants(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		rows:                      "only towers, so it needs R, G and P",
		"1 0 1 1000001\n0 0 0":    "line 1: R is 0, but must be from 1 to 1,000,000,000\nline 1: P is 1,000,001",
		"1 ten 1 1\n0 0 0\n":      `line 1: R "ten" is not a number`,
		"N R G P\n1 1 1\n0 0 0\n": "line 2:",
	} {
		if _, err := Read([]byte(text), solver.Constants{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
	if got, err := Constants(" 2,000 ", "", "8.0"); err != nil || got != (solver.Constants{R: 2000, P: 8}) {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := Constants("0", "1.000", ""); err == nil || !strings.Contains(err.Error(), "R is 0") || !strings.Contains(err.Error(), "could mean") {
		t.Errorf("got %v, want both faults", err)
	}
}

func TestReportsTenFaultsTogether(t *testing.T) {
	t.Parallel()
	_, err := Read([]byte("99 1 1 1\n"+strings.Repeat("1 1 45\n", 50)), solver.Constants{})
	lines := strings.Split(err.Error(), "\n")
	if len(lines) != 11 || !strings.HasPrefix(lines[9], "line 11:") || !strings.Contains(lines[10], "more errors") {
		t.Errorf("got %v", err)
	}
	if _, err := Read([]byte(strings.Repeat("1 1 0\n", 50)), constants); !strings.Contains(err.Error(), "more errors") {
		t.Errorf("got %v", err)
	}
}

func TestASampleGivesItsOutput(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"Input\n" + clean + "Output\n-134",
		"Sample Input 0\n\n" + clean + "\nSample Output 0\n\n-134\nExplanation 0\n\n1 + 2 + 3 = 6\n",
		"Example\ninputCopy\n" + clean + "outputCopy\n-134\nNote\nIt is so.",
		"SAMPLE INPUT:\nCopy\n" + clean + "SAMPLE OUTPUT:\nCopy\n-134\n",
		"### Sample Input #1\n```\n" + clean + "```\n### Sample Output #1\n```text\n-134\n```\n",
		"Output\nThe output is one line.\nSample Input\n" + clean + "Output for Sample Input\n-134",
		"Sample Input 1\tSample Output 1\n\n" + clean + "\n\t\n\n-134\n",
		clean + "Expected output:\n-134",
	} {
		for _, given := range []solver.Constants{{}, constants} {
			got, err := read([]byte(text), given)
			if err != nil || !reflect.DeepEqual(got, Parsed{Instance: field, Expected: new(int64(-134))}) {
				t.Errorf("%q: got %+v, %v", text, got, err)
			}
		}
		if got, err := Parse([]byte(text), solver.Constants{P: 9}); err != nil || got.Expected != nil {
			t.Errorf("%q with another P: got %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"Input\n" + clean, "Sample Input 1 Sample Output 1\n" + clean, "Output\n3\n2000 3 8\n" + rows} {
		if got, err := read([]byte(text), solver.Constants{}); err != nil || !reflect.DeepEqual(got, Parsed{Instance: field}) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestAReportOfJudgeGivesItsInputAndTheProgramsOutput(t *testing.T) {
	t.Parallel()
	const (
		headline = "$ judge -seed 7 ./a.out\nWrong answer on case 19 with seed 7, shrunk from 50 towers to 3.\n\n"
		working  = "Right answer: 134\n\nThe best orientations yield:\n  tower 1  stays at 0  8\n  3 4 90\n"
		report   = headline + "Input:\n" + clean + "\nYour output:  -2\n" + working
	)
	for text, want := range map[string]*int64{
		report:                          new(int64(-2)),
		replace(report, "\n", "\r\n  "): new(int64(-2)),
		clean + "Your output:  5":       new(int64(5)),

		replace(report, "-2", "(nothing)"):           nil,
		replace(report, "-2", "134.0"):               nil,
		replace(report, "  -2", "\n  Input:\n  134"): nil,
	} {
		if got, err := read([]byte(text), solver.Constants{}); err != nil || !reflect.DeepEqual(got, Parsed{Instance: field, Expected: want}) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		replace(report, "270", "45"): "line 8: orientation",
		report + report:              "several reports",
		headline + "The input is too long to show.\n\nYour output:  2\n" + working: "-save",
	} {
		if got, err := Read([]byte(text), solver.Constants{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestReadAnswer(t *testing.T) {
	t.Parallel()
	if got, err := ReadAnswer([]byte("\ufeff-35\r\n")); got != -35 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	if _, err := ReadAnswer([]byte("%PDF")); err == nil || !strings.Contains(err.Error(), "this is a PDF") {
		t.Errorf("got %v", err)
	}
	for _, text := range []string{"", "1 234", "35\n36", "3.5", "Case #1: 35"} {
		if got, err := ReadAnswer([]byte(text)); err == nil {
			t.Errorf("%q: got %d", text, got)
		}
	}
}
