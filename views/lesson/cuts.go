// Package lesson draws the pages that teach: the rules, the hints, and the cuts of a small job.
package lesson

import (
	"fmt"
	"strconv"
	"strings"

	"energygen/internal/english"
	"energygen/internal/solver/textbook"
	"energygen/views/lesson/diagram"
	"energygen/views/link"
)

// Cuts is how an instance is solved, with each of its two flows at some step.
type Cuts struct {
	*textbook.Working
	Page   string // the address of the page that shows it
	File   string // the address of its drawing, if it can be downloaded
	Stages [2]Stage

	stepping bool // the address names a step
}

// A Stage is one bit's graph at one step. Step 0 has no flow, each further step
// adds a path, and the last shows the cut.
type Stage struct {
	*textbook.Cut
	*diagram.Diagram
	Bit, Step int

	flow     *textbook.Flow
	undoings []textbook.Undoing // of this step's path
}

// BitNames also name the steps in an address, and the parts of a page.
var BitNames = [2]string{"first", "second"}

// NewCuts lays out a working at the steps that are given, by BitNames. A flow
// that has none is at its last step.
func NewCuts(w *textbook.Working, page, file string, steps map[string]int) *Cuts {
	c := &Cuts{Working: w, Page: page, File: file, stepping: len(steps) > 0}
	for bit, name := range BitNames {
		n := Stage{Cut: &w.Cuts[bit], Bit: bit, Step: LastStep(&w.Cuts[bit])}
		if step, given := steps[name]; given {
			n.Step = step
		}
		n.Diagram, n.flow = diagram.New(n.Cut), n.FlowAfter(min(n.Step, len(n.Paths)))
		if n.path() != nil {
			n.undoings = n.Undoings(n.Step - 1)
		}
		c.Stages[bit] = n
	}
	return c
}

// at returns an address with the present steps, but for one bit's.
func (c *Cuts) at(path string, bit, step int) string {
	steps := map[string]string{}
	for _, n := range c.Stages {
		steps[BitNames[n.Bit]] = strconv.Itoa(n.Step)
	}
	steps[BitNames[bit]] = strconv.Itoa(step)
	return link.WithQuery(path, steps)
}

// drawingAsShown returns the address of the drawing at the present steps.
func (c *Cuts) drawingAsShown() string {
	if c.Stages[0].showsCut() && c.Stages[1].showsCut() {
		return c.File
	}
	return c.at(c.File, 0, c.Stages[0].Step)
}

// sum returns the formula with the instance's own numbers.
func (c *Cuts) sum() string {
	return fmt.Sprintf("%s·%s + %s·%s − %s − %s", english.Figure(len(c.Towers)), english.Figure(c.P), english.Figure(2*c.G), english.Figure(c.Pairs),
		english.Figure(c.Cuts[0].Cost), english.Figure(c.Cuts[1].Cost))
}

// LastStep returns the step that shows a cut, after all of its paths.
func LastStep(cut *textbook.Cut) int { return len(cut.Paths) + 1 }

func (n Stage) showsCut() bool { return n.Step == LastStep(n.Cut) }

// path returns the path that this step adds, or nil.
func (n Stage) path() *textbook.Path {
	if n.Step == 0 || n.showsCut() {
		return nil
	}
	return &n.Paths[n.Step-1]
}

func (n Stage) title() string {
	return [2]string{"First bit: 1 at 180° and 270°", "Second bit: 1 at 90° and 180°"}[n.Bit]
}

// heading says in a line what this step shows.
func (n Stage) heading() string {
	switch path := n.path(); {
	case path != nil:
		return fmt.Sprintf("Path %d of %d carries %s, so the flow is %s.", n.Step, len(n.Paths), english.Figure(path.Amount), english.Figure(n.flow.Value))
	case n.showsCut():
		return fmt.Sprintf("The flow is %s, and so is the minimum cut.", english.Figure(n.Cost))
	default:
		return "The graph, before any flow."
	}
}

// account says the rest of what there is to say of this step.
func (n Stage) account() string {
	switch {
	case n.path() != nil:
		return n.pathAccount()
	case !n.showsCut():
		return "Each step looks for a path from s to t that has room on every arc, and sends as much as fits."
	case n.Cost == 0:
		return "No path leads from s to t, so no tower changes this bit and no pair differs in it."
	}
	return fmt.Sprintf("No path has room left. The cut costs %s: %s, and %s.", n.cutSum(), n.changes(), n.differences())
}

func (n Stage) pathAccount() string {
	names := []string{nodeName(textbook.Source)}
	for _, arc := range n.path().Arcs() {
		names = append(names, nodeName(arc.To))
	}
	text := strings.Join(names, " → ") + "."
	for _, u := range n.undoings {
		text += fmt.Sprintf(" From %[1]s to %[2]s it uses a reverse arc: it takes back %[3]s that went from %[2]s to %[1]s",
			nodeName(u.From), nodeName(u.To), english.Figure(u.Amount))
		if left := n.flow.On(u.Reverse()); left > 0 {
			text += ". The arrow shows the " + english.Figure(left) + " left"
		} else if more := n.flow.On(u.Arc); more > 0 {
			text += ", and sends " + english.Figure(more) + " the other way"
		}
		text += "."
	}
	return text
}

// cutSum adds up the arcs of the cut: P for each tower that changes, and 2G for each pair that differs.
func (n Stage) cutSum() string {
	return fmt.Sprintf("%d·%s + %d·%s", n.Changed().Size(), english.Figure(n.TowerCapacity), n.Differing(), english.Figure(n.PairCapacity))
}

func (n Stage) changes() string {
	const mostNamed = 6
	var names []string
	for tower := range n.Changed().Each {
		names = append(names, nodeName(tower))
	}
	switch last := len(names) - 1; {
	case last < 0:
		return "no tower changes this bit"
	case last == 0:
		return fmt.Sprintf("tower %s changes this bit", names[0])
	case last < mostNamed:
		return fmt.Sprintf("towers %s and %s change this bit", strings.Join(names[:last], ", "), names[last])
	default:
		return fmt.Sprintf("%d towers change this bit", len(names))
	}
}

func (n Stage) differences() string {
	switch pairs := n.Differing(); pairs {
	case 0:
		return "no pair still differs in it"
	case 1:
		return "1 pair still differs in it"
	default:
		return english.Count(pairs, "pair") + " still differ in it"
	}
}

// firstUndoing returns the first step whose path uses a reverse arc, or 0.
func (n Stage) firstUndoing() int {
	for path := range n.Paths {
		if n.Undoings(path) != nil {
			return path + 1
		}
	}
	return 0
}

// arcList writes every arc on a line, with the maximum flow.
func (n Stage) arcList() string {
	var text strings.Builder
	text.WriteString("from to capacity flow\n")
	flow := n.FlowAfter(len(n.Paths))
	for _, arc := range n.AllArcs() {
		fmt.Fprintf(&text, "%s %s %d %d", nodeName(arc.From), nodeName(arc.To), n.Capacity(arc), flow.On(arc))
		if n.Severs(arc) {
			text.WriteString(" cut")
		}
		text.WriteString("\n")
	}
	return text.String()
}

// nodeName returns "s", "t", or a tower's number.
func nodeName(node int) string {
	switch node {
	case textbook.Source:
		return "s"
	case textbook.Sink:
		return "t"
	default:
		return strconv.Itoa(node + 1)
	}
}
