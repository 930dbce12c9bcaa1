package store

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"strings"
	"sync/atomic"

	"energygen/internal/memory/cache"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store/sqlite"
)

func addTally(t *model.Tally, other model.Tally) {
	more := counts(&other)
	for i, count := range counts(t) {
		*count += *more[i]
	}
}

// counts lists a tally's counts in the order of selectFolders.
func counts(t *model.Tally) []*int {
	return []*int{
		&t.Jobs, &t.Unfinished, &t.Failed, &t.Cancelled, &t.Retryable,
		&t.Answers.Given, &t.Answers.Match, &t.Answers.Mismatch, &t.Outputs.Given, &t.Outputs.Match, &t.Outputs.Mismatch,
		&t.Curves, &t.Samples, &t.CRLF, &t.Invalid,
	}
}

var (
	hasCurve = fmt.Sprintf(`traces_curve OR towers BETWEEN 1 AND %d`, model.FreeCurveTowers)
	isSample = fmt.Sprintf(`traces_curve OR towers > %d AND towers <= %d AND expected IS NULL`, solver.ContestTowers, model.FreeCurveTowers)
)

// The first column is a name less whatever follows its last slash.
var selectFolders = `SELECT rtrim(name, replace(name, '/', '')), min(id), max(id),
	count(*), sum(finished_at IS NULL), sum(state = 'failed'), sum(state = 'cancelled'), sum(` + retryable + `),
	count(expected), count(*) FILTER (WHERE ` + matches + `), count(*) FILTER (WHERE ` + mismatches + `),
	sum(has_output), count(*) FILTER (WHERE ` + outputMatches + `), count(*) FILTER (WHERE ` + outputMismatches + `),
	sum(` + hasCurve + `), sum(` + isSample + `),
	sum(validity = 'crlf'), sum(` + invalid + `)
	FROM jobs WHERE upload = ? AND ` + notDeleted + ` GROUP BY 1 ORDER BY 2`

// summaries keeps those of uploads whose jobs have all ended. Counting them again
// would make a page of the history cost as much as all the jobs behind it.
type summaries struct {
	kept *cache.Cache[revision, model.Summary]
	// edits counts retries and deletes, which alone can change such an upload.
	// Uploads share these counters, at the price of an occasional recount.
	edits [256]atomic.Uint64
}

type revision struct {
	upload int64
	edits  uint64
}

const summariesKept = 256

func (s *summaries) editsOf(upload int64) *atomic.Uint64 {
	return &s.edits[uint64(upload)%uint64(len(s.edits))]
}

// Upload returns an upload's summary.
func (s *Store) Upload(ctx context.Context, id int64) (model.Summary, error) {
	key := revision{id, s.summaries.editsOf(id).Load()}
	if summary, ok := s.summaries.kept.Get(key); ok {
		return summary, nil
	}
	summary, err := s.summarise(ctx, id)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return model.Summary{}, model.NotFoundError{Kind: "upload", ID: id}
	case err != nil:
		return model.Summary{}, fmt.Errorf("store: read upload %d: %w", id, err)
	case summary.Unfinished == 0:
		s.summaries.kept.Put(key, summary)
	}
	return summary, nil
}

func (s *Store) summarise(ctx context.Context, id int64) (model.Summary, error) {
	summary := model.Summary{Upload: model.Upload{ID: id}}
	var skipped []byte
	err := s.db.Read(ctx).Row(`SELECT name, skipped, stray_answers, series, reading, edition FROM uploads WHERE id = ? AND `+uploadNotDeleted, id).
		Scan(&summary.Name, &skipped, &summary.StrayAnswers, asJSON(&summary.Series), asJSON(&summary.Reading), &summary.Edition)
	if err != nil {
		return summary, err
	}
	folders, err := sqlite.Collect(s.db.Read(ctx), scanFolder, selectFolders, id)
	if len(folders) == 0 {
		return summary, cmp.Or(err, sql.ErrNoRows)
	}
	summary.First = folders[0].First
	for _, f := range folders {
		addTally(&summary.Tally, f.Tally)
		summary.Last = max(summary.Last, f.Last)
	}
	if folders = fewFolders(folders); len(folders) > 1 {
		summary.Folders = folders
	}
	if summary.Outputs.Given > 0 {
		summary.Programs, err = s.programs(ctx, id)
	}
	return summary, cmp.Or(err, json.Unmarshal(skipped, &summary.Skipped))
}

func scanFolder(rows *sql.Rows) (f model.Folder, err error) {
	targets := []any{&f.Path, &f.First, &f.Last}
	for _, count := range counts(&f.Tally) {
		targets = append(targets, count)
	}
	err = rows.Scan(targets...)
	return f, err
}

// maxFolders is the most that a summary lists. Some judges give every test its own.
const maxFolders = 60

// fewFolders counts the deepest folders with their parents until few are left.
func fewFolders(folders []model.Folder) []model.Folder {
	for len(folders) > maxFolders {
		deepest := 0
		for _, f := range folders {
			deepest = max(deepest, strings.Count(f.Path, "/"))
		}
		var merged []model.Folder
		place := make(map[string]int)
		for _, f := range folders {
			if strings.Count(f.Path, "/") == deepest {
				f.Path, _ = path.Split(strings.TrimSuffix(f.Path, "/"))
			}
			if i, ok := place[f.Path]; ok {
				addTally(&merged[i].Tally, f.Tally)
			} else {
				place[f.Path], merged = len(merged), append(merged, f)
			}
		}
		folders = merged
	}
	return folders
}
