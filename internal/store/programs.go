package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"maps"
	"slices"

	"energygen/internal/format/testset"
	"energygen/internal/store/sqlite"
)

// Outputs are what programs printed for one test, by the programs' names. A nil
// value was not one integer. Jobs of format 2 have the name "".
type Outputs map[string]*int64

// Programs returns the names in natural order.
func (o Outputs) Programs() []string { return slices.SortedFunc(maps.Keys(o), testset.CompareNames) }

// Value returns the outputs as their column has them: JSON, or NULL if there are none.
func (o Outputs) Value() (driver.Value, error) {
	if len(o) == 0 {
		return nil, nil
	}
	return asJSON(new(&o)).Value()
}

// Scan is the inverse of Value.
func (o *Outputs) Scan(value any) error { return asJSON(&o).Scan(value) }

// VerdictOf returns the verdict on one program's output, or "".
func (j Job) VerdictOf(program string) Verdict {
	value, given := j.Outputs[program]
	return j.verdictOn(given, value)
}

// WrongOutputs counts the programs whose verdict is Mismatch.
func (j Job) WrongOutputs() (wrong int) {
	for program := range j.Outputs {
		if j.VerdictOf(program) == Mismatch {
			wrong++
		}
	}
	return wrong
}

// A Program is one whose outputs came with an upload, and how they fare.
type Program struct {
	Name string
	Checks
}

// The conditions on a row of json_each(outputs), which is one program's output.
const (
	programMatches    = `energy = value`
	programMismatches = `energy IS NOT NULL AND energy IS NOT value`
)

// hasProgram returns the condition that a job has an output of :program, with
// that verdict if there is one.
func hasProgram(verdict Verdict) string {
	fits := map[Verdict]string{"": "true", Match: programMatches, Mismatch: programMismatches}
	return `EXISTS (SELECT 1 FROM json_each(outputs) WHERE key = :program AND ` + fits[verdict] + `)`
}

func (s *Store) programs(ctx context.Context, upload int64) ([]Program, error) {
	scan := func(rows *sql.Rows) (p Program, err error) {
		err = rows.Scan(&p.Name, &p.Given, &p.Match, &p.Mismatch)
		return p, err
	}
	programs, err := sqlite.Collect(s.db.Read(ctx), scan, `SELECT key, count(*),
		count(*) FILTER (WHERE `+programMatches+`), count(*) FILTER (WHERE `+programMismatches+`)
		FROM jobs, json_each(outputs) WHERE upload = ? AND `+notDeleted+` GROUP BY key`, upload)
	slices.SortFunc(programs, func(a, b Program) int { return testset.CompareNames(a.Name, b.Name) })
	return programs, err
}
