package fieldmap

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"testing"

	"energygen/internal/solver"
	"energygen/views/fieldmap/scene"
	"energygen/views/link"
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

// The test reads the SVG as a browser would: the disc's angle and colour, and its letters.
func TestADiscAgreesWithTheParticleTable(t *testing.T) {
	for _, initial := range solver.Orientations {
		for _, optimal := range solver.Orientations {
			field := scene.Solved{
				Instance: &solver.Instance{Constants: solver.Constants{R: 1}, Towers: []solver.Tower{{Initial: initial}}},
				Outcomes: []solver.Outcome{{Choice: solver.Choice{Optimal: optimal}}},
			}
			for before, shown := range map[bool]solver.Orientation{true: initial, false: optimal} {
				m := Map{Place: link.Place{Tower: scene.None, Before: before}, Scene: field.Scene(field.Home(scene.DefaultSize), scene.None, before)}
				var svg bytes.Buffer
				if err := Drawing(m).Render(t.Context(), &svg); err != nil {
					t.Fatal(err)
				}
				checkLetters(t, svg.String(), statement[shown])

				disc := find(`class="disc" fill="(#\w+)"[^>]*rotate\((-?\d+)\)`, svg.String())[0]
				if turned := int(parse(t, disc[2])) - initial.Degrees(); disc[1] != orientationColour(shown) || turned != initial.Rotation(shown) {
					t.Errorf("%d, turned to %d, is drawn as %q", initial, shown, disc[0])
				}
			}
		}
	}
}

func checkLetters(t *testing.T, svg string, want map[[2]int]string) {
	t.Helper()
	group := find(fmt.Sprintf(`<g id="%s".*?</g>`, find(`<use href="#(letters-\d)"`, svg)[0][1]), svg)[0][0]
	letters := find(`<text x="(-?\d+)" y="(-?\d+)">(\w)<`, group)
	for _, l := range letters {
		if particle := want[inField(parse(t, l[1]), parse(t, l[2]))]; l[3] != particle {
			t.Errorf("the letter %q should be %s", l[0], particle)
		}
	}
	if len(letters) != 4 {
		t.Errorf("%d letters show", len(letters))
	}
}

// On the first sample a tower is turned, tied and chosen all at once.
func TestTheMarksOfADiscStandClearOfEachOther(t *testing.T) {
	var tie bytes.Buffer
	if err := tieMark(0).Render(t.Context(), &tie); err != nil {
		t.Fatal(err)
	}
	corner := find(`d="M(\S+) ([\d.]+)l([\d.]+)`, tie.String())[0]
	size := parse(t, corner[3])
	tieX, tieY := parse(t, corner[1]), parse(t, corner[2])+size
	reach := math.Hypot(tieX, tieY) + size
	for _, rotation := range []int{90, 180, -90} {
		for _, point := range find(`(-?\d+\.\d) (-?\d+\.\d)`, turnArrow(rotation)) {
			x, y := parse(t, point[1]), parse(t, point[2])
			if reach = max(reach, math.Hypot(x, y)); math.Hypot(x-tieX, y-tieY) < 2*size {
				t.Errorf("the arrow of a turn by %d comes to %q, by the tie's mark", rotation, point[0])
			}
		}
	}
	m := Map{Scene: &scene.Scene{Radius: 2 * discRadius}} // the largest disc of a default drawing
	if m.ringRadius() <= 2*reach {
		t.Errorf("the marks reach %.1f, and the ring lies at %.1f", 2*reach, m.ringRadius())
	}
}
