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

// clauses returns what follows "FROM jobs". SQLite does not know which condition
// leaves the fewest jobs, so the first one here that applies names the index.
func clauses(f model.Filter) string {
	index, conditions := "", []string{"id > :after", "id < :before", notDeleted}
	for _, c := range []struct {
		applies    bool
		sql, index string
	}{
		{f.Upload != 0, "upload = :upload", "jobs_by_upload"},
		{f.State != "" && f.State != model.Done, "state = :state", "jobs_by_state"},
		{f.Verdict == model.Mismatch, mismatches, "jobs_mismatching"},
		{f.OutputVerdict == model.Mismatch && f.Program == "", outputMismatches, "jobs_output_mismatching"},
		{f.Valid == "false", invalid, "jobs_invalid"},
		{f.OutputVerdict == model.Match && f.Program == "", outputMatches, "jobs_output_matching"},
		{f.Verdict == model.Match, matches, "jobs_matching"},
		{f.State == model.Done, "state = :state", "jobs_by_state"},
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

var directions = map[model.Order]string{model.NewestFirst: "DESC", model.OldestFirst: "ASC"}

// History returns up to limit jobs. It pages by key, so the last page of a long
// history costs as little as the first.
func (s *Store) History(ctx context.Context, f model.Filter, order model.Order, limit int) (model.Page, error) {
	// SQLite prepares a statement again whenever a bare LIMIT :limit gets a new
	// value. Writing it as a sum avoids that.
	jobs, err := sqlite.Collect(s.db.Read(ctx), scanJob, selectJobs+clauses(f)+` ORDER BY id `+directions[order]+` LIMIT :limit + 1`,
		sql.Named("name", fold(f.Name)), sql.Named("folder", f.Folder), sql.Named("state", f.State), sql.Named("upload", f.Upload),
		sql.Named("program", f.Program), sql.Named("after", f.After), sql.Named("before", cmp.Or(f.Before, math.MaxInt64)), sql.Named("limit", limit))
	if err != nil {
		return model.Page{}, fmt.Errorf("store: read the history: %w", err)
	}
	return pageOf(f, jobs, order, limit), nil
}

// page cuts off the one job too many that shows whether there is a next page.
func pageOf(f model.Filter, jobs []model.Job, order model.Order, limit int) model.Page {
	switch {
	case len(jobs) <= limit:
		return model.Page{Jobs: jobs}
	case order == model.OldestFirst:
		f.After = jobs[limit-1].ID
	default:
		f.Before = jobs[limit-1].ID
	}
	return model.Page{Jobs: jobs[:limit], Next: &f}
}

// EachPage calls use with every page of the jobs that fit a filter. It holds
// neither much memory nor a read of the database while use runs.
func (s *Store) EachPage(ctx context.Context, f model.Filter, order model.Order, use func([]model.Job) error) error {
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

// Overview returns up to limit uploads, newest first. before is as in Filter.
func (s *Store) Overview(ctx context.Context, before int64, limit int) (model.Overview, error) {
	firsts, err := sqlite.Collect(s.db.Read(ctx), scanJob, selectJobs+`WHERE id IN (
			SELECT (SELECT min(id) FROM jobs WHERE upload = uploads.id) FROM uploads
			WHERE id <= (SELECT upload FROM jobs WHERE id < ? ORDER BY id DESC LIMIT 1) AND id NOT IN deleted_uploads
			ORDER BY id DESC LIMIT ? + 1)
		ORDER BY id DESC`, cmp.Or(before, math.MaxInt64), limit)
	if err != nil || len(firsts) == 0 {
		return model.Overview{}, err
	}
	overview := model.Overview{Page: pageOf(model.Filter{}, firsts, model.NewestFirst, limit), Uploads: make(map[int64]model.Summary)}
	several, err := s.db.Read(ctx).Numbers(`SELECT id FROM uploads WHERE id BETWEEN ? AND ?
		AND EXISTS (SELECT 1 FROM jobs WHERE upload = uploads.id AND id > (SELECT min(id) FROM jobs WHERE upload = uploads.id))`,
		overview.Jobs[len(overview.Jobs)-1].Upload, firsts[0].Upload)
	for _, id := range several {
		summary, err := s.Upload(ctx, id)
		if errors.Is(err, model.NotFoundError{Kind: "upload", ID: id}) { // deleted just now
			overview.Jobs = slices.DeleteFunc(overview.Jobs, func(j model.Job) bool { return j.Upload == id })
		} else if err != nil {
			return model.Overview{}, err
		}
		overview.Uploads[id] = summary
	}
	return overview, err
}

// EachJob calls use with every job of an upload, oldest first. It passes over a
// job that use finds to have been deleted meanwhile.
func (s *Store) EachJob(ctx context.Context, upload int64, use func(model.Job) error) error {
	return s.EachPage(ctx, model.Filter{Upload: upload}, model.OldestFirst, func(jobs []model.Job) error {
		for _, job := range jobs {
			if err := use(job); err != nil && !errors.Is(err, model.NotFoundError{Kind: "job", ID: job.ID}) {
				return err
			}
		}
		return nil
	})
}
