package store

import (
	"cmp"
	"database/sql"
	"math"
	"slices"
	"strings"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// The conditions of the filters, as their indexes have them.
const (
	matches          = `energy = expected`
	mismatches       = `energy <> expected`
	outputMatches    = `energy = output`
	outputMismatches = `has_output AND energy IS NOT NULL AND energy IS NOT output`
	valid            = `validity IN ('valid', 'crlf')`
	invalid          = `invalid_because <> ''`
)

// A condition is the part of a query that one part of a filter asks for.
type condition struct {
	applies    bool
	sql, index string
}

// narrowConditions leave few jobs as a rule, and their indexes lead straight to those.
func narrowConditions(f model.Filter) []condition {
	return []condition{
		{f.Upload != 0, "upload = :upload", "jobs_by_upload"},
		{f.State != "" && f.State != model.Done, "state = :state", "jobs_by_state"},
		{f.Verdict == model.Mismatch, mismatches, "jobs_mismatching"},
		{f.OutputVerdict == model.Mismatch && f.Program == "", outputMismatches, "jobs_output_mismatching"},
		{f.Valid == "false", invalid, "jobs_invalid"},
	}
}

func wideConditions(f model.Filter) []condition {
	return []condition{
		{f.OutputVerdict == model.Match && f.Program == "", outputMatches, "jobs_output_matching"},
		{f.Verdict == model.Match, matches, "jobs_matching"},
		{f.State == model.Done, "state = :state", "jobs_by_state"},
		{f.Valid == "true", valid, ""},
		{f.Program != "", hasProgram(f.OutputVerdict), ""},
		{f.Name != "", "instr(" + searchedName(f) + ", :name)", ""}, // unlike LIKE, it has no wildcards
		{f.Folder != "", "instr(name, :folder) = 1", ""},
	}
}

// searchedName returns the text in which a filter's Name is looked for. A title
// takes time to write, so that is done only for a Name that could be part of one.
func searchedName(f model.Filter) string {
	titleWord, letters := "job ", strings.TrimRight(fold(f.Name), "0123456789")
	if f.Titles && strings.Contains(titleWord, letters) {
		return `iif(folded_name = '', 'job ' || id, folded_name)`
	}
	return "folded_name"
}

// clauses returns what follows "FROM jobs". SQLite does not know which condition
// leaves the fewest jobs, so the first one that applies names the index.
func clauses(f model.Filter) string {
	index, conditions := "", []string{"id > :after", "id < :before"}
	for _, c := range append(narrowConditions(f), wideConditions(f)...) {
		if c.applies {
			index, conditions = cmp.Or(index, c.index), append(conditions, c.sql)
		}
	}
	if index != "" {
		index = "INDEXED BY " + index
	}
	return index + " WHERE " + strings.Join(append(conditions, notDeleted), " AND ")
}

// arguments returns the values that a filter's clauses name.
func arguments(f model.Filter, more ...any) []any {
	return append(more,
		sql.Named("name", fold(f.Name)), sql.Named("folder", f.Folder), sql.Named("state", f.State), sql.Named("upload", f.Upload),
		sql.Named("program", f.Program), sql.Named("after", f.After), sql.Named("before", cmp.Or(f.Before, math.MaxInt64)))
}

// aroundTrash splits a filter into those for the runs of ids between the large
// uploads in the trash, oldest first. Reading past such an upload a job at a time
// would make a page of the history cost as much as the trash holds.
func aroundTrash(r sqlite.Reader, f model.Filter) ([]model.Filter, error) {
	if slices.ContainsFunc(narrowConditions(f), func(c condition) bool { return c.applies }) {
		return []model.Filter{f}, nil
	}
	type gap struct{ first, last int64 }
	scan := func(rows *sql.Rows) (g gap, err error) {
		err = rows.Scan(&g.first, &g.last)
		return g, err
	}
	gaps, err := sqlite.Collect(r, scan, `SELECT first_job, last_job FROM deleted_uploads INDEXED BY deleted_uploads_large
		WHERE last_job - first_job >= 100 AND last_job > ? AND first_job < ? ORDER BY first_job`, f.After, cmp.Or(f.Before, math.MaxInt64))
	var runs []model.Filter
	for _, g := range gaps {
		if run := f; g.first > f.After+1 {
			run.Before = g.first
			runs = append(runs, run)
		}
		f.After = g.last
	}
	return append(runs, f), err
}
