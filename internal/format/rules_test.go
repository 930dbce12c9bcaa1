package format

import (
	"bytes"
	"strings"
	"testing"

	"energygen/internal/solver"
)

// The cases here stand just either side of a rule, so that each fails if one
// condition of that rule is dropped.

const one = "0 5 90"

// nearMisses maps files that are read to their towers, in the contest's format.
var nearMisses = map[string]string{
	// Cells and comments.
	"id x y o\n\"\" 0 5 90":                        one,
	"id,x,y,o\nC# mast,0,5,90":                     one,
	"0,5,90#first":                                 one,
	`"0" ,"5" ,"90"# so`:                           one,
	",0,5,90":                                      one,
	"1 500\t\t5\t90":                               "1500 5 90",
	"0\t5\t90\n1 1 0":                              one + " 1 1 0",
	"#say \"a\n0 5 90\n#b\"":                       one,
	"0 5 90 # \"a\n1 1 0 # b\"":                    one + " 1 1 0",
	"id,x,y,o,note\nA#1,0,5,90,\"a\nb\"":           one,
	"x,y,o,h\n0,5,90,12\"\n1,1,0,14\"":             one + " 1 1 0",
	"x,y,o\n#1,1,0\n0,5,90":                        one,
	"id,x,y,o\n# 1,1,1,0\n#note\na,0,5,90":         one,
	"1 9 9 9\n-----\n0 5 90":                       one,
	`[["y", "x", "o"], [5, 0, 90]]`:                one,
	"x,y,o\n\"1,500\",5.0,90":                      "1500 5 90",
	"0.000 1.000 90.0":                             "0 1 90",
	"x,y,o\n1.000,5,90.000":                        "1 5 90",
	"x,y,o\n1_500,5,90":                            "1500 5 90",
	"Survey 2 2026.5 b\nTower survey 90.5\n" + one: one,
	"0 5 3600000090":                               one,

	// The headers that pandas and R write for columns without names.
	",0,1,2\n0,0,5,90\n1,1,1,0":            one + " 1 1 0",
	"\t0\t1\t2\n0\t0\t5\t90":               one,
	`"V1","V2","V3"` + "\n0,5,90":          one,
	`"","V1","V2","V3"` + "\n\"1\",0,5,90": one,
	`"V1" "V2" "V3"` + "\n\"1\" 0 5 90":    one,
	",v1,v2,v3,\n1,0,5,90,":                one,
	"X1;X2;X3\n0;5;90":                     one,

	// Titles and comments.
	"\"Survey\nnorth\"\n" + one:                   one,
	"(2026, 12) survey\n" + one:                   one,
	"Survey of the field 90\nNo 1\n§§§ 1\n" + one: one,
	"Survey | main wing | 2026\n" + one:           one,
	"2026-01-02\n2026,v2\nx,y,o\n0,5,90":          one,
	"A long, " + strings.Repeat("title ", 999) + "\n#" + strings.Repeat("-", 5000) + "\n" + one: one,
	"1 9 9 9 0 5 90" + strings.Repeat("\t", 5000):                                               one,
	"Orientation\n" + one:    one,
	"a,b\n0,5,90":            one,
	"a,b,c\n" + one:          one,
	"a,b,c\n1,9,9,9\n0,5,90": one,
	"# in m, x, y, and so on\n# at x and y, 2 or so\n# x only\n# x y phi\n" + one: one,
	"# angle at x and y\n# area y x 2\n" + one:                                    one,
	"# y x is not the order in which these stand\n" + one:                         one,
	"towers at x and y with an angle\n1 9 9 9\n" + one:                            one,
	"list, x, y, angle\ny,x,o\n5,0,90":                                            one,
	"R;id;P;note\nGive R G P as flags\n" + one:                                    one,

	// Constants.
	"Range\n# R G P\n# R=1 G=2 P=3 N=4\n1 9 9 9\n" + one:                 one,
	"# N R G P, then N towers\n1 9 9 9\n" + one:                          one,
	"# P and G are energies, and each of them is whole\n1 9 9 9\n" + one: one,
	"Problem G\n1\n9 9 9\n" + one:                                        one,
	"R=9 G=9 P=9\n1\n" + one:                                             one,
	"R G P\n9 9 90\n0 5 90 1 1 0":                                        one + " 1 1 0",
	"1\n# R G P\n9 9 90\n" + one:                                         one,
	",R,G,P,note\n,9,9,9,\n" + one:                                       one,
	"1\n9 9\n9 0\n5 90":                                                  one,
	"1 9 9 9\n# towers\n0 # x\n5 # y\n90":                                one,
	"3 9 9 9 0 5 90 1 1 0\n2,2,0":                                        one + " 1 1 0 2 2 0",
	"6 9 9 9\n0 5 90 1 1 0\n2 2 0 3 3 0\n4 4 0 5 5 0":                    one + " 1 1 0 2 2 0 3 3 0 4 4 0 5 5 0",
	"7 9 9 9\n0 5 90 1 1 0 2 2 0\n3 3 0 4 4 0\n0 0 0 0 90 0":             one + " 1 1 0 2 2 0 3 3 0 4 4 0 0 0 0 0 90 0",
	"7 9 9 9\n0 5 90 1 1 0\n2 2 0 3 3 0 4 4 0\n0 0 0 0 90 0":             one + " 1 1 0 2 2 0 3 3 0 4 4 0 0 0 0 0 90 0",

	// Headers.
	"x,y,o,x2\n0,5,90,1":             one,
	"x,y,degrees\n0,5,90":            one,
	"x,y,o deg,heading\n0,5,90,0":    one,
	"x,y,heading,(deg)\n0,5,90,0":    one,
	"x,(note),y,o\n0,a,5,90":         one,
	"x,y,initial,angle\n0,5,90,0":    one,
	"x,y (m),o\nm,m,-\n0,5,90":       one,
	"x (m),y,o\n0,5,90":              one,
	"# y x o\n# note\n5, 0, 90":      one,
	"#\tx\ty\to\n1\t0\t5\t90":        one,
	"x,y,o,\n#1,1,0,5\n0,5,90,":      one,
	"  x y o\n0 0 90 0\n1 5 0 90":    "0 90 0 5 0 90",
	"x y o\n\"1\" 0 90 0":            "0 90 0",
	"x y o\n1 0 90 0\n2 0 5 90":      "0 90 0 " + one,
	"x,y,o\n\"0\",5,90,\n\"1\",1,0,": one + " 1 1 0",

	// Totals.
	"id,x,y,o\nSum 2,0,5,90\n-,1,1,0\nMean of the northern field towers,2,2,0": one + " 1 1 0 2 2 0",
	"1 0 90\n0 1 90\n1 1 180":             "1 0 90 0 1 90 1 1 180",
	"3 9 9 9 \n1 0 180\n0 1 180\n1 1 360": "1 0 180 0 1 180 1 1 0",
}

func TestReadsWhatARuleOnlyJustAllows(t *testing.T) {
	t.Parallel()
	for text, want := range nearMisses {
		in, err := Read([]byte(text), constants)
		var written bytes.Buffer
		if err != nil || WriteInstance(&written, in) != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := strings.Join(strings.Fields(written.String())[4:], " "); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

// nearHits maps files that are refused to the start of their error.
var nearHits = map[string]string{
	"0,1,2\n0,5,90": `line 1: "0,1,2" is no tower, as 2 is not a multiple of 90 degrees; if it is the header that pandas writes`,
	"0,5,90\n0,1,2": `line 2: orientation "2"`,

	// Cells and numbers.
	"x y o\n#N/A 5 90":                        `line 2: x "#N/A"`,
	"0 5 90\n- - -\n":                         `line 2: x "-"`,
	"```0 5 90\n1 1 0":                        "line 1: x",
	"\"0 5 90\n1 1 0\"\n2 2 0":                "line 1:",
	"2 9 9 9\n0 5 90\n1 1 0 \"2 2 0\n3 3 0\"": "line 3: a quote opens here",
	"[0 5 90":                                `line 1: x "[0"`,
	"(0, 5, 90))":                            "line 1:",
	"0.00 1.000 90":                          `line 1: y "1.000" could mean`,
	"1.500e3 1.000 90":                       `line 1: y "1.000" could mean`,
	"-1.000 5 90\n-1 5 90":                   `line 1: x "-1.000" could mean -1000 or -1;`,
	"0 5 90.001":                             `line 1: orientation "90.001" could mean`,
	"x,y,o\n1 500,5,90":                      `line 2: x "1 500" is not a number`,
	"x y o\n\"1 500\" 5 90":                  `line 2: x "1 500" is not a number`,
	"0 5 90\r\r\n0 1 90\xe9":                 `line 2: orientation "90é"`,
	"0 5 90\nｱ 1 0":                          `line 2: x "ｱ"`,
	"0 5 90\n1 1 0 2 2 0":                    `line 2: "1 1 0 2 2 0" has 6 values`,
	"1 9 9 9 0 0 0 1":                        "line 1: N on line 1 is 1, but more follows",
	"1 9 9 9\n0-5 90":                        `line 2: "0-5 90" has 2 values`,
	"1 9 9 9\n- 5 90":                        `line 2: x "-"`,
	"0 5 90\n0 0 " + strings.Repeat("1", 99): `line 2: orientation "` + strings.Repeat("1", 60) + `…" is far too large`,

	// Rows that are no titles.
	"\"Survey\n0 5 90\nnorth\"\n1 1 0":           "line 1:",
	"zero,five,7\n1,1,0":                         "line 1:",
	"zero,five,7\n1 1 0":                         `line 1: x "zero"`,
	"```0 5 90 m\n1 1 0":                         "line 1:",
	"x y o\n\"1\" 0 5 90 7":                      `line 2: "\"1\" 0 5 90 7" has 5 values`,
	"x y o\n0 0 5 90\n1 1 5 0\n2 2 0 0\n9 3 0 0": `line 5: "9 3 0 0" should be row 3`,
	strings.Repeat(",", 5000) + "0,5,90\n1,1,0":  "line 1: the row has thousands",
	"5 not known\n1 1 0":                         "line 1:",
	"seven 5 7\n1 1 0":                           "line 1:",
	"l l 9O\n1 1 0":                              "line 1:",
	"1OO 5OO 9OO\n1 1 0":                         "line 1:",
	"#REF! #REF! #REF!\n1 1 0":                   "line 1:",

	// Remarks that may be labels.
	"x y and something else\n" + one:                `line 1: "x y and something else" looks like a header`,
	"Ost Nord angle\n" + one:                        `line 1: "Ost Nord angle" looks like a header`,
	"# columns: angle, x, y\n" + one:                `line 1: "columns: angle, x, y" looks like a header`,
	"# name: o\n" + one:                             "line 1: the table seems",
	"1 9 9 9\n5 # y\n0\n90":                         "line 2: the table seems",
	"1 9 9 9\n# x\n0\n5\n90":                        "line 2: the table seems",
	"# the towers, passive, range\n1 9 9 9\n" + one: `line 1: "the towers, passive, range" lists the constants`,
	"1 # G, the gain\n9\n9\n9\n" + one:              `line 1: "G, the gain" names another constant than N`,

	// Constants.
	"1\nten\n9\n9\n" + one:             `line 2: R "ten"`,
	"R,G,P\nten,five,six\n" + one:      `line 2: R "ten"`,
	"R G P\n9 9\n" + one:               `line 2: "9 9" has 2 values, but the names above it are 3`,
	strings.Repeat("1 # N\n", 5) + "9": `line 6: "9" has no name`,
	"0 5\n1 1 0\n2 2 0":                `line 1: "0 5" is neither`,
	"0 5\n1 1":                         `line 1: "0 5" is neither`,
	"0 9 9 9":                          "line 1: N, the number of towers, is 0",

	// Tables.
	"x,y,o\n":                        "the table has no towers",
	"n,x,y,o\na,,,\nb,0,5,90":        "line 2: x is empty",
	"x,y,o\na,b,c\n0,5,90":           `line 2: x "a"`,
	"x,y,o\n5 m,7 m,90 deg\n0,5,90":  `line 2: x "5 m"`,
	"x y o\n1 500 7 90":              `line 2: "1 500 7 90" has 4 values`,
	" x,y,o\n1,500,7,90\n2,500,8,90": `line 2: "1,500,7,90" has 4 values`,
	"x y o\n1 0 5 90\n5 0 6 90":      `line 2: "1 0 5 90" has 4 values`,
	"n,x,y,o\nTotal: all,0,5,90":     `line 2: "Total: all,0,5,90" looks like a row of totals`,
}

func TestRefusesWhatARuleOnlyJustCatches(t *testing.T) {
	t.Parallel()
	for text, want := range nearHits {
		if got, err := Read([]byte(text), constants); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %+v, error %v\nwant %q", text, got, err, want)
		}
	}
}

func TestOneFaultIsOneProblem(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		clean + "1 1 45\n2 2 0", "1 9 9 9 0 0 0 1 1 0 2 2 0 3", "N=1 R=9 G=9 P=9\nx,y,o\n" + cells,
		"1 ten 9 9\n" + one, "0 9 9 9\n0 0 45", "0 9 9 9\n0 0 45\n1 1 45", "1 9 9 9\n0 0 0\n1 1 0\n\"2 2 0\n3 3 0\"",
		"2 9 9 9\n1.000 5 90\n1 5 90", "1 9 9 9 0 0 0 1",
		"Input\n1 9 9 9\n0 0 45\nOutput\n9",
	} {
		if _, err := Read([]byte(text), solver.Constants{}); err == nil || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestInteger(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]int64{
		"1.000.000": 1e6, "1,000": 1000, "1 000": 1000, "1'000": 1000, "1.000e3": 1000, "1000.000": 1000, "7,0": 7,
	} {
		if got, err := Integer("R", text); got != want || err != nil {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", ".", "1e", "1.x", ",0", "90,", "1 00", "1 0x0", "1000 000", "x 000", "0 000", "1_0.0"} {
		if got, err := Integer("R", text); err == nil || !strings.Contains(err.Error(), "not a number") {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
}

func TestADecimalIsRefusedWithTheWayOut(t *testing.T) {
	t.Parallel()
	const (
		lengths  = "; to make it whole, multiply every x and y, and R, by the same number, which leaves the answer as it is"
		energies = "; to make it whole, multiply G and P by the same number, which multiplies the energy and changes no orientation"
		doubt    = `"2.687" could mean 2687 or 2.687; write the first if you mean it, since the second is not a whole number`
	)
	inFile := func(text string) error {
		_, err := Read([]byte(text), solver.Constants{})
		return err
	}
	typed := func(r, g, p string) error {
		_, err := Constants(r, g, p)
		return err
	}
	for want, err := range map[string]error{
		"line 2: x " + doubt + lengths:                     inFile("1 9 9 9\n2.687 0 0"),
		`line 2: y "0,5" is not a whole number` + lengths:  inFile("1;9;9;9\n0;0,5;0"),
		`line 1: R "1.5" is not a whole number` + lengths:  inFile("R = 1.5\nG = 1\nP = 1\n0 0 0"),
		"line 1: P " + doubt + energies:                    inFile("1 9 9 2.687\n0 0 0"),
		`line 2: orientation "22.5" is not a whole number`: inFile("1 9 9 9\n0 0 22.5"),

		"R " + doubt + lengths:                     typed("2.687", "", ""),
		`G "2,5" is not a whole number` + energies: typed("", "2,5", ""),
		"P " + doubt + energies:                    typed("", "", "2.687"),

		// Each piece of advice is given once.
		`line 1: G ".5" is not a whole number` + energies + "\n" + `line 1: P ".7" is not a whole number` + "\n" +
			`line 2: x ".1" is not a whole number` + lengths + "\n" + `line 2: y ".2" is not a whole number`: inFile("1 9 .5 .7\n.1 .2 0"),
	} {
		if err == nil || err.Error() != want {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

func TestLimitsOnSize(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("large, and nothing in it runs concurrently")
	}
	for want, text := range map[string]string{
		"line 2000001: there are more than 2,000,000 towers": strings.Repeat("0 0 0\n", solver.MaxTowers+1),
		"has 6,000,005 values":                               "0 0 0\n" + strings.Repeat("0 ", maxCells+9),
	} {
		if _, err := Read([]byte(text), constants); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The shortcuts change no result, so this counts the work that they save.
func TestLargeFilesTakeTheShortcuts(t *testing.T) {
	var text bytes.Buffer
	in := &solver.Instance{Constants: constants, Towers: make([]solver.Tower, 30_000)}
	for i := range in.Towers {
		in.Towers[i].X = int32(i)
	}
	if err := WriteInstance(&text, in); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		data   []byte
		allocs float64
	}{
		"clean":  {text.Bytes(), 100},
		"commas": {bytes.ReplaceAll(text.Bytes(), []byte(" "), []byte(",")), 10_000},
	} {
		allocs := testing.AllocsPerRun(1, func() {
			if got, _ := Read(c.data, solver.Constants{}); got.Constants != constants {
				t.Errorf("%s: got %+v", name, got.Constants)
			}
		})
		if allocs > c.allocs {
			t.Errorf("%s: %.0f allocations", name, allocs)
		}
	}
	if top := tokenize(text.String()); len(top) > 2*maxPreamble || len(ahead(top)) != lookahead {
		t.Errorf("the layout is decided from %d rows, looking %d ahead", len(top), len(ahead(top)))
	}
}
