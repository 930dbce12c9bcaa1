package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"energygen/internal/store/sqlite"
)

// A Filter chooses jobs from the history. Each part at its zero value allows all.
type Filter struct {
	Name                   string // any part of it, in any letter case
	Folder                 string // the start of it, exactly
	State                  State
	Verdict, OutputVerdict Verdict
	Program                string // one that has an output for the job; OutputVerdict is then on that output
	Valid                  string // "true" or "false": what the job's file must be
	Upload                 int64

	// Only jobs with ids between these two. They are the keys of pages.
	After, Before int64
}

// An Order is that of a list of jobs. An upload's jobs were added in the natural
// order of their names.
type Order string

// The orders.
const (
	NewestFirst Order = "DESC"
	OldestFirst Order = "ASC"
)

// A Page is a run of the history.
type Page struct {
	Jobs []Job
	Next *Filter // chooses the page after this one, if there is one
}

// The conditions of the filters, as their indexes have them.
const (
	matches          = `energy = expected`
	mismatches       = `energy <> expected`
	outputMatches    = `energy = output`
	outputMismatches = `has_output AND energy IS NOT NULL AND energy IS NOT output`
	valid            = `validity IN ('valid', 'crlf')`
	invalid          = `invalid_because <> ''`
)

// clauses returns what follows "FROM jobs". SQLite does not know which condition
// leaves the fewest jobs, so the first one here that applies names the index.
func (f Filter) clauses() string {
	index, conditions := "", []string{"id > :after", "id < :before", notDeleted}
	for _, c := range []struct {
		applies    bool
		sql, index string
	}{
		{f.Upload != 0, "upload = :upload", "jobs_by_upload"},
		{f.State != "" && f.State != Done, "state = :state", "jobs_by_state"},
		{f.Verdict == Mismatch, mismatches, "jobs_mismatching"},
		{f.OutputVerdict == Mismatch && f.Program == "", outputMismatches, "jobs_output_mismatching"},
		{f.Valid == "false", invalid, "jobs_invalid"},
		{f.OutputVerdict == Match && f.Program == "", outputMatches, "jobs_output_matching"},
		{f.Verdict == Match, matches, "jobs_matching"},
		{f.State == Done, "state = :state", "jobs_by_state"},
		{f.Valid == "true", valid, ""},
		{f.Program != "", hasProgram(f.OutputVerdict), ""},
		{f.Name != "", "instr(folded_name, :name)", ""}, // unlike LIKE, it has no wildcards
		{f.Folder != "", "instr(name, :folder) = 1", ""},
	} {
		if c.applies {
			index, conditions = cmp.Or(index, c.index), append(conditions, c.sql)
		}
	}
	if index != "" {
		index = "INDEXED BY " + index
	}
	return index + " WHERE " + strings.Join(conditions, " AND ")
}

// History returns up to limit jobs. It pages by key, so the last page of a long
// history costs as little as the first.
func (s *Store) History(ctx context.Context, f Filter, order Order, limit int) (Page, error) {
	// SQLite prepares a statement again whenever a bare LIMIT :limit gets a new
	// value. Writing it as a sum avoids that.
	jobs, err := sqlite.Collect(s.db.Read(ctx), scanJob, selectJobs+f.clauses()+` ORDER BY id `+string(order)+` LIMIT :limit + 1`,
		sql.Named("name", fold(f.Name)), sql.Named("folder", f.Folder), sql.Named("state", f.State), sql.Named("upload", f.Upload),
		sql.Named("program", f.Program), sql.Named("after", f.After), sql.Named("before", cmp.Or(f.Before, math.MaxInt64)), sql.Named("limit", limit))
	if err != nil {
		return Page{}, fmt.Errorf("store: read the history: %w", err)
	}
	return f.page(jobs, order, limit), nil
}

// page cuts off the one job too many that shows whether there is a next page.
func (f Filter) page(jobs []Job, order Order, limit int) Page {
	switch {
	case len(jobs) <= limit:
		return Page{Jobs: jobs}
	case order == OldestFirst:
		f.After = jobs[limit-1].ID
	default:
		f.Before = jobs[limit-1].ID
	}
	return Page{jobs[:limit], &f}
}

// EachPage calls use with every page of the jobs that fit a filter. It holds
// neither much memory nor a read of the database while use runs.
func (s *Store) EachPage(ctx context.Context, f Filter, order Order, use func([]Job) error) error {
	const rows = 200
	for next := &f; next != nil; {
		page, err := s.History(ctx, *next, order, rows)
		if err == nil {
			err = use(page.Jobs)
		}
		if err != nil {
			return err
		}
		next = page.Next
	}
	return nil
}

// An Overview is a page of the history with one job for each upload: its first.
type Overview struct {
	Page
	Uploads map[int64]Summary // those that have several jobs
}

// Overview returns up to limit uploads, newest first. before is as in Filter.
func (s *Store) Overview(ctx context.Context, before int64, limit int) (Overview, error) {
	firsts, err := sqlite.Collect(s.db.Read(ctx), scanJob, selectJobs+`WHERE id IN (
			SELECT (SELECT min(id) FROM jobs WHERE upload = uploads.id) FROM uploads
			WHERE id <= (SELECT upload FROM jobs WHERE id < ? ORDER BY id DESC LIMIT 1) AND id NOT IN deleted_uploads
			ORDER BY id DESC LIMIT ? + 1)
		ORDER BY id DESC`, cmp.Or(before, math.MaxInt64), limit)
	if err != nil || len(firsts) == 0 {
		return Overview{}, err
	}
	overview := Overview{Filter{}.page(firsts, NewestFirst, limit), make(map[int64]Summary)}
	several, err := s.db.Read(ctx).Numbers(`SELECT id FROM uploads WHERE id BETWEEN ? AND ?
		AND EXISTS (SELECT 1 FROM jobs WHERE upload = uploads.id AND id > (SELECT min(id) FROM jobs WHERE upload = uploads.id))`,
		overview.Jobs[len(overview.Jobs)-1].Upload, firsts[0].Upload)
	for _, id := range several {
		summary, err := s.Upload(ctx, id)
		if errors.Is(err, NotFoundError{"upload", id}) { // deleted just now
			overview.Jobs = slices.DeleteFunc(overview.Jobs, func(j Job) bool { return j.Upload == id })
		} else if err != nil {
			return Overview{}, err
		}
		overview.Uploads[id] = summary
	}
	return overview, err
}
