package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"slices"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

var directions = map[model.Order]string{model.NewestFirst: "DESC", model.OldestFirst: "ASC"}

// History returns up to limit jobs. It pages by key, so the last page of a long
// history costs as little as the first.
func (s *Store) History(ctx context.Context, f model.Filter, order model.Order, limit int) (model.Page, error) {
	r := s.db.Read(ctx)
	runs, err := aroundTrash(r, f)
	if order == model.NewestFirst {
		slices.Reverse(runs)
	}
	var jobs []model.Job
	for i := 0; i < len(runs) && len(jobs) <= limit && err == nil; i++ {
		var more []model.Job
		// SQLite prepares a statement again whenever a bare LIMIT :limit gets a new
		// value. Writing it as a sum avoids that.
		more, err = sqlite.Collect(r, scanJob, selectJobs+clauses(f)+` ORDER BY id `+directions[order]+` LIMIT :limit + 1`,
			arguments(runs[i], sql.Named("limit", limit-len(jobs)))...)
		jobs = append(jobs, more...)
	}
	if err != nil {
		return model.Page{}, fmt.Errorf("store: read the history: %w", err)
	}
	return pageOf(f, jobs, order, limit), nil
}

// pageOf cuts off the one job too many that shows whether there is a next page.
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

// count returns how many jobs fit a filter. It stops counting at limit.
func (s *Store) count(ctx context.Context, f model.Filter, limit int) (count int, err error) {
	r := s.db.Read(ctx)
	runs, err := aroundTrash(r, f)
	for i := 0; i < len(runs) && count < limit && err == nil; i++ {
		var more int64
		more, err = r.Number(`SELECT count(*) FROM (SELECT 1 FROM jobs `+clauses(f)+` LIMIT :limit + 0)`,
			arguments(runs[i], sql.Named("limit", limit-count))...)
		count += int(more)
	}
	return count, err
}

// Select counts the jobs that fit a filter, unless there are more than limit.
func (s *Store) Select(ctx context.Context, f model.Filter, limit int) (selection model.Selection, err error) {
	if jobs, err := s.count(ctx, f, limit+1); jobs > limit || err != nil {
		return model.Selection{Uncounted: true}, err
	}
	r := s.db.Read(ctx)
	runs, err := aroundTrash(r, f)
	add := func(rows *sql.Rows) (alike int, err error) {
		var job model.Job
		err = rows.Scan((*string)(&job.State), &job.Towers, &job.TracesCurve, &alike)
		selection.Add(job, alike)
		return alike, err
	}
	for i := 0; i < len(runs) && err == nil; i++ {
		_, err = sqlite.Collect(r, add, `SELECT state, towers, traces_curve, count(*) FROM jobs `+clauses(f)+` GROUP BY 1, 2, 3`, arguments(runs[i])...)
	}
	return selection, err
}

// each calls use with every job that fits a filter. It holds neither much memory
// nor a read of the database while use runs.
func (s *Store) each(ctx context.Context, f model.Filter, order model.Order, use func(model.Job) error) error {
	const rows = 200
	for next := &f; next != nil; {
		page, err := s.History(ctx, *next, order, rows)
		if err != nil {
			return err
		}
		for _, job := range page.Jobs {
			if err := use(job); err != nil {
				return err
			}
		}
		next = page.Next
	}
	return nil
}

// EachJob calls use with every job of an upload, oldest first. It passes over a
// job that use finds to have been deleted meanwhile.
func (s *Store) EachJob(ctx context.Context, upload int64, use func(model.Job) error) error {
	return s.each(ctx, model.Filter{Upload: upload}, model.OldestFirst, func(job model.Job) error {
		if err := use(job); !errors.Is(err, model.NotFoundError{Kind: "job", ID: job.ID}) {
			return err
		}
		return nil
	})
}

// Export calls use with every job that fits a filter now. If some are deleted before
// their turn it returns model.ErrOvertaken, so that a part cannot pass for the whole.
func (s *Store) Export(ctx context.Context, f model.Filter, order model.Order, use func(model.Job) error) error {
	var stampBefore, lastJob int64
	if err := s.db.Read(ctx).Row(`SELECT last_stamp, (SELECT coalesce(max(id), 0) FROM jobs) FROM trash`).Scan(&stampBefore, &lastJob); err != nil {
		return err
	}
	f.Before = min(cmp.Or(f.Before, math.MaxInt64), lastJob+1)
	toCome, err := s.count(ctx, f, math.MaxInt)
	if err != nil {
		return err
	}
	err = s.each(ctx, f, order, func(job model.Job) error {
		toCome--
		return use(job)
	})
	if _, gone := errors.AsType[model.NotFoundError](err); gone {
		return model.ErrOvertaken
	} else if err != nil || toCome <= 0 {
		return err
	}
	// Jobs also drop out of a filter by changing their state, which is no fault.
	stamp, err := s.db.Read(ctx).Number(`SELECT last_stamp FROM trash`)
	if err == nil && stamp != stampBefore {
		return model.ErrOvertaken
	}
	return err
}
