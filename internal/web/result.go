package web

import (
	"github.com/labstack/echo/v4"

	"energygen/internal/jobs"
	"energygen/internal/mistakes"
	"energygen/internal/scene"
	"energygen/internal/solver"
	"energygen/internal/store"
	"energygen/views"
)

// Sizes that keep a page small however large the job.
const (
	tableRows   = 50
	partnerRows = 60
)

// newResult works out what the page of a solved job shows at the reader's place.
func (s *server) newResult(c echo.Context, job store.Job, field scene.Field) (*views.Result, error) {
	place, size, err := parsePlace(c, job)
	if err != nil {
		return nil, err
	}
	passive := job.PassiveTotal(job.Towers, job.Totals)
	r := &views.Result{Passive: passive, Interaction: job.Energy - passive, Table: newTable(field, place)}
	r.Claims = claims(job, field.Instance)
	if job.Towers > 1 && job.Pairs == 0 {
		r.Unpaired = whyUnpaired(field.Instance)
	}

	// The rest follows the slider.
	energy := job.Energy
	if jobs.HasCurve(job) || place.Piece != 0 {
		curve, err := s.queue.Curve(c.Request().Context(), job)
		if err != nil {
			return nil, err
		}
		if energy, err = turnToPiece(job, field, curve, &place); err != nil {
			return nil, err
		}
		r.Curve = newCurve(job, curve, place.Piece)
	}
	r.Map = newMap(field, place, size)
	if place.Tower != scene.None {
		r.Why = newWhy(field, place.Tower, energy)
	}
	return r, nil
}

// claims compares the numbers that came with a job with its optimum.
func claims(job store.Job, in *solver.Instance) []views.Claim {
	switch {
	case job.Expected == nil:
		return nil
	case job.HasOutput:
		return []views.Claim{newClaim(job, in, views.TestAnswer, job.Expected), newClaim(job, in, views.YourOutput, job.Output)}
	default:
		return []views.Claim{newClaim(job, in, views.YourAnswer, job.Expected)}
	}
}

func newClaim(job store.Job, in *solver.Instance, source views.Source, value *int64) views.Claim {
	claim := views.Claim{Source: source, Value: value, Optimum: job.Energy}
	if value != nil && *value != job.Energy && mistakes.WithinContest(in) {
		claim.Examined = true
		for _, m := range mistakes.Giving(in, *value) {
			claim.Mistakes = append(claim.Mistakes, newMistake(m))
		}
	}
	return claim
}

// newWhy explains one tower of a field whose energy is total.
func newWhy(field scene.Field, tower int, total int64) *views.Why {
	w := &views.Why{
		Explanation: solver.Explain(field.Instance, field.Outcomes, tower),
		Choice:      field.Outcomes[tower].Choice,
		Constants:   field.Constants,
		At:          field.Towers[tower],
		Total:       total,
	}
	w.PartnerCount, w.Partners = len(w.Partners), w.Partners[:min(len(w.Partners), partnerRows)]
	w.Cost = field.P - field.Passive(w.At.Initial, w.Optimal)
	w.Reward = w.Cost - w.Change[w.At.Initial]
	return w
}

// newTable returns the page of towers that a place asks for, or else the one
// with the chosen tower.
func newTable(field scene.Field, place views.Place) views.Table {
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
	table := views.Table{Pages: max(1, (total+tableRows-1)/tableRows)}
	table.Page = min(max(page, 1), table.Pages)
	for i, skip := 0, (table.Page-1)*tableRows; i < len(field.Towers) && len(table.Rows) < tableRows; i++ {
		if !listed(i) {
			continue
		}
		if skip--; skip < 0 {
			t, o := field.Towers[i], field.Outcomes[i]
			table.Rows = append(table.Rows, views.Row{
				Index: i, Tower: t, Choice: o.Choice,
				Passive: field.Passive(t.Initial, o.Optimal), Interaction: field.Interaction(o),
			})
		}
	}
	return table
}
