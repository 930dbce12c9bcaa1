package views

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"energygen/internal/scene"
	"energygen/internal/solver"
)

// statement is the problem's table, by orientation and by the signs of x and y
// in the field, where y points up.
var statement = [4]map[[2]int]string{
	{{1, 1}: "A", {1, -1}: "B", {-1, -1}: "C", {-1, 1}: "D"},
	{{1, 1}: "D", {1, -1}: "A", {-1, -1}: "B", {-1, 1}: "C"},
	{{1, 1}: "C", {1, -1}: "D", {-1, -1}: "A", {-1, 1}: "B"},
	{{1, 1}: "B", {1, -1}: "C", {-1, -1}: "D", {-1, 1}: "A"},
}

// inField returns the signs of a direction in a drawing, as the field has them.
func inField(x, y float64) [2]int { return [2]int{int(math.Copysign(1, x)), -int(math.Copysign(1, y))} }

func parse(t *testing.T, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func find(pattern, text string) [][]string {
	return regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1)
}

// The test reads the SVG as a browser would: wedges, their rotation, and letters.
func TestDrawnQuadrantsAgreeWithTheParticleTable(t *testing.T) {
	for _, initial := range solver.Orientations {
		for _, optimal := range solver.Orientations {
			field := scene.Field{
				Instance: &solver.Instance{Constants: solver.Constants{R: 1}, Towers: []solver.Tower{{Initial: initial}}},
				Outcomes: []solver.Outcome{{Choice: solver.Choice{Optimal: optimal}}},
			}
			for before, shown := range map[bool]solver.Orientation{true: initial, false: optimal} {
				var svg bytes.Buffer
				if err := Drawing(NewMap(field, Place{Tower: scene.None, Before: before}, scene.DefaultSize)).Render(t.Context(), &svg); err != nil {
					t.Fatal(err)
				}
				checkDisc(t, svg.String(), statement[shown])

				turn := find(`disc from(\d+) by(-?\d+)`, svg.String())[0] // what the page's switch uses
				if from, by := parse(t, turn[1]), parse(t, turn[2]); int(from) != initial.Degrees() || int(from+by+360)%360 != optimal.Degrees() {
					t.Errorf("%d to %d is drawn as %q", initial, optimal, turn[0])
				}
			}
		}
	}
}

func checkDisc(t *testing.T, svg string, want map[[2]int]string) {
	t.Helper()
	sin, cos := math.Sincos(parse(t, find(`href="#disc"[^>]*rotate\((\d+)\)`, svg)[0][1]) * math.Pi / 180)
	wedges := find(`d="M0 0H(-?\d+)A\d+ \d+ 0 0 \d 0 (-?\d+)Z" fill="(#\w+)"`, svg)
	for _, w := range wedges {
		x, y := parse(t, w[1]), parse(t, w[2])
		if particle := want[inField(x*cos-y*sin, x*sin+y*cos)]; w[3] != particleColour(solver.Particle(particle[0])) {
			t.Errorf("the wedge %q should have the colour of %s", w[0], particle)
		}
	}

	var letters [][]string
	for _, use := range find(`<use href="#(letters-\d)"([^>]*)>`, svg) {
		if !strings.Contains(use[2], `opacity="0"`) {
			group := find(fmt.Sprintf(`<g id="%s".*?</g>`, use[1]), svg)[0][0]
			letters = append(letters, find(`<text x="(-?\d+)" y="(-?\d+)">(\w)<`, group)...)
		}
	}
	for _, l := range letters {
		if particle := want[inField(parse(t, l[1]), parse(t, l[2]))]; l[3] != particle {
			t.Errorf("the letter %q should be %s", l[0], particle)
		}
	}
	if len(wedges) != 4 || len(letters) != 4 {
		t.Errorf("%d wedges and %d letters show", len(wedges), len(letters))
	}
}
