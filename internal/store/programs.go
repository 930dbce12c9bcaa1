package store

import (
	"database/sql/driver"

	"energygen/internal/model"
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

// outputsColumn returns a job's outputs as their column has them: JSON, or NULL if there are none.
func outputsColumn(outputs model.Outputs) driver.Valuer {
	if len(outputs) == 0 {
		return asJSON(new(*model.Outputs))
	}
	return asJSON(new(&outputs))
}
