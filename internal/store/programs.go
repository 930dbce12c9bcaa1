package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"slices"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// The conditions on a row of json_each(outputs), which is one program's output.
const (
	programMatches    = `energy = value`
	programMismatches = `energy IS NOT NULL AND energy IS NOT value`
)

// hasProgram returns the condition that a job has an output of :program, with
// that verdict if there is one.
func hasProgram(verdict model.Verdict) string {
	fits := map[model.Verdict]string{"": "true", model.Match: programMatches, model.Mismatch: programMismatches}
	return `EXISTS (SELECT 1 FROM json_each(outputs) WHERE key = :program AND ` + fits[verdict] + `)`
}

func (s *Store) programs(ctx context.Context, upload int64) ([]model.Program, error) {
	scan := func(rows *sql.Rows) (p model.Program, err error) {
		err = rows.Scan(&p.Name, &p.Given, &p.Match, &p.Mismatch)
		return p, err
	}
	programs, err := sqlite.Collect(s.db.Read(ctx), scan, `SELECT key, count(*),
		count(*) FILTER (WHERE `+programMatches+`), count(*) FILTER (WHERE `+programMismatches+`)
		FROM jobs, json_each(outputs) WHERE upload = ? AND `+notDeleted+` GROUP BY key`, upload)
	slices.SortFunc(programs, func(a, b model.Program) int { return model.CompareNames(a.Name, b.Name) })
	return programs, err
}

// outputsColumn returns a job's outputs as their column has them: JSON, or NULL if there are none.
func outputsColumn(outputs model.Outputs) driver.Valuer {
	if len(outputs) == 0 {
		return asJSON(new(*model.Outputs))
	}
	return asJSON(new(&outputs))
}
