package format

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// readAny is Read without the fast path.
func readAny(data []byte, given solver.Constants) (*solver.Instance, error) {
	text, err := plainText(data)
	var test Parsed
	if err == nil {
		test, err = readText(text, given)
	}
	if err != nil {
		return nil, err
	}
	return test.Instance, nil
}

func randomInstance(rng *rand.Rand, n int) *solver.Instance {
	extent := []int32{30, 2000, solver.MaxCoordinate}[rng.IntN(3)] + int32(min(n, 1000))
	extent = min(extent, solver.MaxCoordinate)
	coordinate := func() int32 { return int32(rng.Int64N(2*int64(extent)+1) - int64(extent)) }
	return &solver.Instance{
		Constants: solver.Constants{R: 1 + rng.Int64N(solver.MaxR), G: 1 + rng.Int64N(solver.MaxG), P: 1 + rng.Int64N(solver.MaxP)},
		Towers:    generate.Distinct(rng, n, func() (x, y int32) { return coordinate(), coordinate() }),
	}
}

// A spelling is a file in which each number that matters is a %s.
type spelling struct {
	pattern string
	values  []int64
	write   func(int64) string
	given   solver.Constants
}

func (s spelling) String() string {
	text := s.pattern
	for _, value := range s.values {
		text = strings.Replace(text, "%s", s.write(value), 1)
	}
	return text
}

// A speller makes the random choices of a spelling.
type speller struct {
	*rand.Rand
	spelling
}

func (s *speller) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

func (s *speller) add(pattern string, values ...int64) {
	s.pattern, s.values = s.pattern+pattern, append(s.values, values...)
}

func join(sep string, cells ...string) string { return strings.Join(cells, sep) }

// spell writes an instance in one of the accepted forms.
func spell(rng *rand.Rand, in *solver.Instance) spelling {
	s := speller{Rand: rng}
	sep, style := s.pick(" ", "\t", ",", ";", ", ", " | "), s.pick("%.0f", "%+.0f", "%.1f", "%.2f", "%.18e")
	decimal, minus := ".", s.pick("-", "−")
	if sep == ";" {
		decimal = s.pick(".", ",")
	}
	if len(sep) == 1 && sep != " " && rng.IntN(3) == 0 {
		style = `"` + style + `"`
	}
	s.write = func(value int64) string { return replace(fmt.Sprintf(style, float64(value)), ".", decimal, "-", minus) }

	s.add(s.pick("", "\ufeff") + s.pick("", "", "Tower survey 1980\n", "# seed 90\n", "Sample Input 1\n"))
	isContest := s.constants(in, sep)
	s.towers(in, sep, isContest)
	if isContest && rng.IntN(4) == 0 {
		s.add("\nOutput\n90\n")
	}
	s.pattern = replace(s.pattern, "\n", s.pick("\n", "\r\n", "\r"))
	return s.spelling
}

// constants writes them in some order, or leaves them to be given. It reports
// whether it wrote them in rows of numbers.
func (s *speller) constants(in *solver.Instance, sep string) bool {
	values, order := []int64{int64(len(in.Towers)), in.R, in.G, in.P}, s.Perm(4)
	form := s.pick("given", "given", "plain", "plain", "names", "comment", "$ = %s\n", "%s # $\n", "# name: $\n# type: scalar\n%s\n\n")
	switch form {
	case "given":
		s.given = in.Constants
	case "plain":
		s.add(join(sep, "%s", "%s", "%s", "%s\n"), values...)
	case "names", "comment":
		var names []string
		for _, i := range order {
			names = append(names, headNames[i])
			s.add("", values[i])
		}
		s.add(map[string]string{"comment": "# "}[form] + join(sep, names...) + "\n" + join(sep, "%s", "%s", "%s", "%s\n"))
	default:
		s.write = func(value int64) string { return fmt.Sprint(value) } // alone on a line, "7,0" is two cells
		for _, i := range order {
			s.add(replace(form, "$", headNames[i]), values[i])
		}
	}
	return form != "given" && form[0] != '$'
}

func (s *speller) towers(in *solver.Instance, sep string, isContest bool) {
	order := []int{0, 1, 2}
	header := func(sep string) string {
		order = s.Perm(3)
		names := []string{s.pick("x", "X"), s.pick("y", "Y"), s.pick("o", "Orientation", "angle", "INITIAL")}
		return join(sep, names[order[0]], names[order[1]], names[order[2]])
	}
	row := join(sep, "%s", "%s", "%s")
	start, between, end, from := "", "\n", "", int64(-1)
	switch form := s.IntN(9); {
	case form == 0:
		start, row = header(sep)+"\n", row+s.pick(" ", "\n", " # note 7")
	case form == 1:
		start, row = "id"+sep+header(sep)+"\n", "7"+sep+row
	case form == 2:
		start, row = "| "+header(" | ")+" |\n|---|---|---|\n", "| %s | %s | %s |"
	case form == 3:
		start, row, from = "   "+header("  ")+"\n", "%s  %s  %s  %s", s.Int64N(2)
	case form == 4:
		start, row, between, end = s.pick("[", "t = ["), "("+row+")", s.pick(", ", ",\n", "\n "), "]"
	case form == 5:
		start, row, between, end = "{", "{"+row+"}", ", ", "}"
	case form == 6 && isContest:
		between = sep
	}
	s.add(start)
	for i, t := range in.Towers {
		if from >= 0 {
			s.add("", from+int64(i))
		}
		values := []int64{int64(t.X), int64(t.Y), int64(t.Initial.Degrees() + 360*(s.IntN(3)-1))}
		s.add(row, values[order[0]], values[order[1]], values[order[2]])
		if i < len(in.Towers)-1 {
			s.add(between)
		}
	}
	if s.add(end); from >= 0 {
		s.write = func(value int64) string { return fmt.Sprint(value) }
	}
}

func TestChangingANumberChangesTheInstanceOrIsRefused(t *testing.T) {
	t.Parallel()
	for seed := range uint64(400) {
		rng := generate.New(seed)
		in := randomInstance(rng, 1+rng.IntN(5))
		s := spell(rng, in)
		for i, value := range s.values {
			s.values[i] += []int64{1, -1, 90, -270}[rng.IntN(4)]
			// A count of one row may start at 0 or at 1.
			isLoneCount := len(in.Towers) == 1 && value+s.values[i] == 1 && i == len(s.values)-4
			if got, _ := Read([]byte(s.String()), s.given); reflect.DeepEqual(got, in) && !isLoneCount {
				t.Fatalf("seed %d: %q reads the same with %d in place of %d", seed, s, s.values[i], value)
			}
			s.values[i] = value
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	t.Parallel()
	for seed := range uint64(2000) {
		rng := generate.New(seed)
		n := 1 + rng.IntN(8)
		if seed == 0 {
			n = 50_000 // several chunks of the fast path
		}
		in := randomInstance(rng, n)
		var contest, result bytes.Buffer
		outcomes := make([]solver.Outcome, n)
		for i := range outcomes {
			outcomes[i].Choice = solver.Choice{Optimal: solver.Orientation(rng.IntN(4)), Also: solver.OrientationSet(rng.IntN(16))}
		}
		if WriteInstance(&contest, in) != nil || WriteResult(&result, in, outcomes) != nil {
			t.Fatal("cannot write")
		}
		if got, _ := readClean(contest.Bytes(), solver.Constants{}); !reflect.DeepEqual(got, in) {
			t.Fatalf("seed %d: the fast path does not read %.200q", seed, contest.String())
		}
		texts := map[string]solver.Constants{contest.String(): {}, result.String(): in.Constants}
		if seed > 0 {
			spelled := spell(rng, in)
			texts[spelled.String()] = spelled.given
		}
		for text, given := range texts {
			if got, err := readAny([]byte(text), given); err != nil || !reflect.DeepEqual(got, in) {
				t.Fatalf("seed %d: %.300q does not read back: %v", seed, text, err)
			}
		}
	}
}

func TestFindsARepeatAmongManyTowers(t *testing.T) {
	t.Parallel()
	towers := generate.Scattered(generate.New(1), 100_000, 8)
	towers[99_000].X, towers[99_000].Y = towers[17].X, towers[17].Y
	if got := repeats(towers, 10); !reflect.DeepEqual(got, []repeat{{17, 99_000}}) {
		t.Errorf("got %v", got)
	}
	if got := repeats(make([]solver.Tower, 50), 10); len(got) != 10 {
		t.Errorf("got %v, want the first ten", got)
	}
}

// FuzzRead checks that any input gives either a readable error, or an instance
// within the limits that both paths agree on and that survives being written.
func FuzzRead(f *testing.F) {
	for _, text := range withConstants {
		f.Add([]byte(text), false)
	}
	for _, text := range bareTables {
		f.Add([]byte(text), true)
	}
	for _, fault := range faults {
		f.Add([]byte(fault.text), true)
	}
	for _, cases := range []map[string]string{nearMisses, nearHits} {
		for text := range cases {
			f.Add([]byte(text), true)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, give bool) {
		var given solver.Constants
		if give {
			given = constants
		}
		in, err := readAny(data, given)
		if fast, _ := readClean(data, given); fast != nil && !reflect.DeepEqual(fast, in) {
			t.Fatalf("the fast path reads %+v, and the other %+v, %v", fast, in, err)
		}
		if err != nil {
			if message := err.Error(); message == "" || !utf8.ValidString(message) || strings.Count(message, "\n") > maxProblems {
				t.Fatalf("bad message %q", message)
			}
			return
		}
		var text bytes.Buffer
		if err := WriteInstance(&text, in); err != nil {
			t.Fatal(err)
		}
		if again, _ := readClean(text.Bytes(), solver.Constants{}); !reflect.DeepEqual(again, in) {
			t.Fatalf("read %+v, which is not a valid instance", in)
		}
	})
}
