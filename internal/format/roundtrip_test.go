package format

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"energygen/internal/generate"
	"energygen/internal/solver"
)

func randomInstance(rng *rand.Rand, n int) *solver.Instance {
	extent := []int32{30, 2000, solver.MaxCoordinate}[rng.IntN(3)] + int32(min(n, 1000))
	extent = min(extent, solver.MaxCoordinate)
	coordinate := func() int32 { return int32(rng.Int64N(2*int64(extent)+1) - int64(extent)) }
	return &solver.Instance{
		Constants: solver.Constants{R: 1 + rng.Int64N(solver.MaxR), G: 1 + rng.Int64N(solver.MaxG), P: 1 + rng.Int64N(solver.MaxP)},
		Towers:    generate.Distinct(rng, n, func() (x, y int32) { return coordinate(), coordinate() }),
	}
}

// spell writes an instance with random but ordinary choices of layout.
func spell(rng *rand.Rand, in *solver.Instance) (text string, given solver.Constants) {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	sep, style := pick(" ", "\t", ",", ";", ", "), pick("%.0f", "%+.0f", "%.1f", "%.2f", "%.18e")
	if sep != " " && sep != ", " && rng.IntN(3) == 0 {
		style = `"` + style + `"`
	}
	decimal, minus := ".", pick("-", "−")
	if sep == ";" {
		decimal = pick(".", ",")
	}
	var lines []string
	addRow := func(order []int, values ...int64) {
		var row []string
		for _, i := range order {
			row = append(row, replace(fmt.Sprintf(style, float64(values[i])), ".", decimal, "-", minus))
		}
		lines = append(lines, strings.Join(row, sep)+pick("", "", "", " ", "\n", " # note"))
	}

	order := []int{0, 1, 2}
	if rng.IntN(2) == 0 {
		addRow([]int{0, 1, 2, 3}, int64(len(in.Towers)), in.R, in.G, in.P)
	} else {
		given = in.Constants
	}
	if rng.IntN(2) == 0 {
		order = rng.Perm(3)
		names := []string{pick("x", "X"), pick("y", "Y"), pick("o", "Orientation", "angle", "INITIAL")}
		lines = append(lines, names[order[0]]+sep+names[order[1]]+sep+names[order[2]])
	}
	for _, t := range in.Towers {
		addRow(order, int64(t.X), int64(t.Y), int64(t.Initial.Degrees()+360*(rng.IntN(3)-1)))
	}
	return pick("", "\ufeff") + strings.Join(lines, pick("\n", "\r\n", "\r")), given
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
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
		if got := readClean(contest.Bytes(), solver.Constants{}); !reflect.DeepEqual(got, in) {
			t.Fatalf("seed %d: the fast path does not read %.200q", seed, contest.String())
		}
		spelled, given := spell(rng, in)
		for text, given := range map[string]solver.Constants{contest.String(): {}, result.String(): in.Constants, spelled: given} {
			if got, err := readAny([]byte(text), given); err != nil || !reflect.DeepEqual(got, in) {
				t.Fatalf("seed %d: %.300q does not read back: %v", seed, text, err)
			}
		}
	}
}

func TestFindsARepeatAmongManyTowers(t *testing.T) {
	towers := generate.Scattered(generate.New(1), 100_000, 8)
	towers[99_000].X, towers[99_000].Y = towers[17].X, towers[17].Y
	if got := repeats(towers, 10); !reflect.DeepEqual(got, []repeat{{17, 99_000}}) {
		t.Errorf("got %v", got)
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
	f.Fuzz(func(t *testing.T, data []byte, give bool) {
		var given solver.Constants
		if give {
			given = constants
		}
		in, err := readAny(data, given)
		if fast := readClean(data, given); fast != nil && !reflect.DeepEqual(fast, in) {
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
		if again := readClean(text.Bytes(), solver.Constants{}); !reflect.DeepEqual(again, in) {
			t.Fatalf("read %+v, which is not a valid instance", in)
		}
	})
}
