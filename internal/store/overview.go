package store

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"energygen/internal/model"
	"energygen/internal/store/sqlite"
)

// firstJob stands for the id of an upload's first job in the history.
const firstJob = `(SELECT id FROM jobs WHERE upload = uploads.id AND ` + jobNotDeleted + ` ORDER BY id LIMIT 1)`

// Overview returns up to limit uploads, newest first. before is as in model.Filter.
func (s *Store) Overview(ctx context.Context, before int64, limit int) (model.Overview, error) {
	return s.overview(ctx, limit, `id <= (SELECT upload FROM jobs WHERE id < ? AND `+jobNotDeleted+` ORDER BY id DESC LIMIT 1)`,
		cmp.Or(before, math.MaxInt64))
}

// FindUploads returns the newest uploads of several jobs whose titles have that text
// in them, in any letter case.
func (s *Store) FindUploads(ctx context.Context, text string, limit int) (model.Overview, error) {
	return s.overview(ctx, limit, `folded_name IS NOT NULL AND instr(iif(folded_name = '', 'upload ' || id, folded_name), ?)`, fold(text))
}

func (s *Store) overview(ctx context.Context, limit int, condition string, argument any) (model.Overview, error) {
	firsts, err := sqlite.Collect(s.db.Read(ctx), scanJob, selectJobs+`WHERE id IN (
			SELECT `+firstJob+` FROM uploads WHERE `+condition+` AND `+uploadNotDeleted+` ORDER BY id DESC LIMIT ? + 1)
		ORDER BY id DESC`, argument, limit)
	if err != nil || len(firsts) == 0 {
		return model.Overview{}, err
	}
	overview := model.Overview{Page: pageOf(model.Filter{}, firsts, model.NewestFirst, limit), Uploads: make(map[int64]model.Summary)}
	var uploads []int64
	for _, job := range overview.Jobs {
		uploads = append(uploads, job.Upload)
	}
	several, err := s.db.Read(ctx).Numbers(`SELECT id FROM uploads WHERE id IN `+listed+`
		AND EXISTS (SELECT 1 FROM jobs WHERE upload = uploads.id AND `+jobNotDeleted+` LIMIT 1 OFFSET 1)`, list(uploads))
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
