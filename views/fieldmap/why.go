package fieldmap

import (
	"fmt"
	"strconv"
	"strings"

	"energygen/internal/english"
	"energygen/internal/solver"
)

// Why explains the chosen tower.
type Why struct {
	solver.Explanation // with the nearest partners only, and its group's towers only if they are few
	solver.Choice
	solver.Constants
	At           solver.Tower
	PartnerCount int
	GroupSize    int
	Total        int64 // the energy of all the towers
}

// company says which towers turn with this one.
func (w *Why) company() string {
	var others []string
	for _, tower := range w.Group.Towers {
		if tower != w.Tower {
			others = append(others, strconv.Itoa(tower+1))
		}
	}
	switch last := len(others) - 1; {
	case w.GroupSize == 1:
		return "It turns, and none of its partners does."
	case w.Group.Partial:
		return fmt.Sprintf("It turns in a group of at least %s.", english.Count(w.GroupSize, "tower"))
	case len(others) == 0:
		return fmt.Sprintf("It turns in a group of %s.", english.Count(w.GroupSize, "tower"))
	case len(others) == 1:
		return fmt.Sprintf("It turns in a group with tower %s.", others[0])
	default:
		return fmt.Sprintf("It turns in a group with towers %s and %s.", strings.Join(others[:last], ", "), others[last])
	}
}

// account says what the group gives up and wins. jobGain is that of all the groups, or 0 if it is not known.
func (w *Why) account(jobGain int64) string {
	subject := "The group"
	switch {
	case w.Group.Partial:
		return "The group is too large to add up here."
	case w.GroupSize == 1:
		subject = "It"
	}
	text := fmt.Sprintf("%s gives up %s of passive energy and wins %s from its pairs: a gain of %s",
		subject, english.Figure(w.Group.Cost), english.Figure(w.Group.Reward), english.Figure(w.Group.Gain()))
	switch jobGain {
	case 0:
		return text + "."
	case w.Group.Gain():
		return text + ". That is the job's whole gain."
	}
	return fmt.Sprintf("%s. Other towers gain the rest of the job's %s.", text, english.Figure(jobGain))
}

// alone says what the tower's turn would do without the rest of its group.
func (w *Why) alone() string {
	effect := "stay the same"
	if w.Alone < 0 {
		effect = "fall by " + english.Figure(-w.Alone)
	} else if w.Alone > 0 {
		effect = "rise by " + english.Figure(w.Alone)
	}
	return fmt.Sprintf("If tower %d were the only one to turn, the total would %s.", w.Tower+1, effect)
}
