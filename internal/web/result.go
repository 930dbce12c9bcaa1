package web

import (
	"slices"
	"unsafe"

	"energygen/internal/solver"
	"energygen/views/fieldmap"
	"energygen/views/fieldmap/scene"
	"energygen/views/link"
)

// Sizes that keep a page small however large the job.
const (
	tableRows   = 50
	partnerRows = 60
	namedTowers = 10 // of a group
)

// newResult works out what the page of a solved job shows. It keeps no hold on
// the towers, so it is small however large the job.
func newResult(d display) (*fieldmap.Result, error) {
	job, view, chosen := d.job, d.view(), d.place.Tower
	r := &fieldmap.Result{
		Curve: d.shownCurve(),
		Table: newTable(d.own, d.place),
		Map:   fieldmap.Map{Place: d.place, Scene: d.shown.Scene(view, chosen, d.place.Before), Closer: d.shown.Closer(view, chosen)},
	}
	if job.Towers > 1 && job.Pairs == 0 {
		r.Unpaired = solver.WhyUnpaired(d.own.Instance)
	}
	if chosen != scene.None {
		r.Why = newWhy(d.shown, chosen, d.energy, r.Map.Scene)
	}
	return r, nil
}

// resultBytes is an upper estimate of the memory that a result takes.
func resultBytes(r *fieldmap.Result) int {
	bytes := 64<<10 + cap(r.Map.Lines)*int(unsafe.Sizeof(scene.Line{}))
	if r.Curve != nil {
		bytes += cap(r.Curve.Pieces) * int(unsafe.Sizeof(solver.Piece{}))
	}
	return bytes
}

// newWhy explains one tower of a field whose energy is total, and marks its group in the scene.
func newWhy(field scene.Solved, tower int, total int64, s *scene.Scene) *fieldmap.Why {
	w := &fieldmap.Why{
		Explanation: solver.Explain(field.Instance, field.Outcomes, tower),
		Choice:      field.Outcomes[tower].Choice,
		Constants:   field.Constants,
		At:          field.Towers[tower],
		Total:       total,
	}
	s.MarkGroup(w.Group)
	w.PartnerCount, w.GroupSize = len(w.Partners), len(w.Group.Towers)
	if w.GroupSize > namedTowers {
		w.Group.Towers = nil
	}
	w.Partners = slices.Clone(w.Partners[:min(len(w.Partners), partnerRows)])
	return w
}

// newTable returns the page of towers that a place asks for, or else the one
// with the chosen tower.
func newTable(field scene.Solved, place link.Place) fieldmap.Table {
	listed := func(i int) bool { return !place.TurnedOnly || field.Outcomes[i].Optimal != field.Towers[i].Initial }
	page, total := place.Page, 0
	for i := range field.Towers {
		if i == place.Tower && place.Page == 0 {
			page = total/tableRows + 1
		}
		if listed(i) {
			total++
		}
	}
	table := fieldmap.Table{Pages: max(1, (total+tableRows-1)/tableRows)}
	table.Page = min(max(page, 1), table.Pages)
	for i, skip := 0, (table.Page-1)*tableRows; i < len(field.Towers) && len(table.Rows) < tableRows; i++ {
		if !listed(i) {
			continue
		}
		if skip--; skip < 0 {
			t, o := field.Towers[i], field.Outcomes[i]
			table.Rows = append(table.Rows, fieldmap.Row{
				Index: i, Tower: t, Choice: o.Choice,
				Passive: field.Passive(t.Initial, o.Optimal), Interaction: field.Interaction(o),
			})
		}
	}
	return table
}
