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
	"energygen/internal/solver"
	"energygen/internal/store/sqlite"
)

// A Summary is an upload, and how its jobs stand. Its slices may be shared, so
// do not change them.
type Summary struct {
	Upload
	Tally
	First, Last int64     // the ids of its jobs lie from one to the other
	Folders     []Folder  // if its jobs are in several
	Programs    []Program // in natural order
}

// HoldsTests reports whether the upload's jobs are tests, which ought to have
// answers. Random fields and samples for an average are not.
func (s Summary) HoldsTests() bool {
	return s.Answers.Given+s.Outputs.Given > 0 || s.Series == nil && !s.AreSamples()
}

// IsTestSet reports whether the upload has several tests. Only then is its sender
// told which files a contest's validator would refuse.
func (s Summary) IsTestSet() bool { return s.HoldsTests() && s.Jobs > 1 }

// A Tally counts jobs.
type Tally struct {
	Jobs, Unfinished, Failed, Cancelled int
	Retryable                           int // failed or cancelled, and with an instance
	Answers, Outputs                    Checks
	Curves                              int // jobs that HasCurve
	// Samples counts the jobs that are there for their curves: those that asked for
	// one, and those that have one, no answer, and too many towers for a contest.
	Samples int
	// These count the files that are valid tests with CRLF line ends, and those that are not valid.
	CRLF, Invalid int
}

// Checks counts the jobs that came with one kind of claim, and their verdicts.
type Checks struct{ Given, Match, Mismatch int }

// Done returns how many of the jobs are done.
func (t Tally) Done() int { return t.Jobs - t.Unfinished - t.Failed - t.Cancelled }

// AreSamples reports whether the jobs are samples to average, more than tests to check.
func (t Tally) AreSamples() bool { return t.Samples > 1 && 2*t.Samples >= t.Jobs }

func (t *Tally) add(other Tally) {
	more := other.counts()
	for i, count := range t.counts() {
		*count += *more[i]
	}
}

// counts lists them in the order of selectFolders.
func (t *Tally) counts() []*int {
	return []*int{
		&t.Jobs, &t.Unfinished, &t.Failed, &t.Cancelled, &t.Retryable,
		&t.Answers.Given, &t.Answers.Match, &t.Answers.Mismatch, &t.Outputs.Given, &t.Outputs.Match, &t.Outputs.Mismatch,
		&t.Curves, &t.Samples, &t.CRLF, &t.Invalid,
	}
}

var (
	hasCurve = fmt.Sprintf(`traces_curve OR towers BETWEEN 1 AND %d`, FreeCurveTowers)
	isSample = fmt.Sprintf(`traces_curve OR towers > %d AND towers <= %d AND expected IS NULL`, solver.ContestTowers, FreeCurveTowers)
)

// The first column is a name less whatever follows its last slash.
var selectFolders = `SELECT rtrim(name, replace(name, '/', '')), min(id), max(id),
	count(*), sum(finished_at IS NULL), sum(state = 'failed'), sum(state = 'cancelled'), sum(` + retryable + `),
	count(expected), count(*) FILTER (WHERE ` + matches + `), count(*) FILTER (WHERE ` + mismatches + `),
	sum(has_output), count(*) FILTER (WHERE ` + outputMatches + `), count(*) FILTER (WHERE ` + outputMismatches + `),
	sum(` + hasCurve + `), sum(` + isSample + `),
	sum(validity = 'crlf'), sum(` + invalid + `)
	FROM jobs WHERE upload = ? AND ` + notDeleted + ` GROUP BY 1 ORDER BY 2`

// A Folder is the jobs of an upload whose names start alike.
type Folder struct {
	Path string // with a slash at its end, or empty for the top
	Tally
	first, last int64
}

// summaries keeps those of uploads whose jobs have all ended. Counting them again
// would make a page of the history cost as much as all the jobs behind it.
type summaries struct {
	kept *cache.Cache[revision, Summary]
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
func (s *Store) Upload(ctx context.Context, id int64) (Summary, error) {
	key := revision{id, s.summaries.editsOf(id).Load()}
	if summary, ok := s.summaries.kept.Get(key); ok {
		return summary, nil
	}
	summary, err := s.summarise(ctx, id)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return Summary{}, NotFoundError{"upload", id}
	case err != nil:
		return Summary{}, fmt.Errorf("store: read upload %d: %w", id, err)
	case summary.Unfinished == 0:
		s.summaries.kept.Put(key, summary)
	}
	return summary, nil
}

func (s *Store) summarise(ctx context.Context, id int64) (Summary, error) {
	summary := Summary{Upload: Upload{ID: id}}
	var skipped []byte
	err := s.db.Read(ctx).Row(`SELECT name, skipped, stray_answers, series FROM uploads WHERE id = ? AND id NOT IN deleted_uploads`, id).
		Scan(&summary.Name, &skipped, &summary.StrayAnswers, asJSON(&summary.Series))
	if err != nil {
		return summary, err
	}
	folders, err := sqlite.Collect(s.db.Read(ctx), scanFolder, selectFolders, id)
	if len(folders) == 0 {
		return summary, cmp.Or(err, sql.ErrNoRows)
	}
	summary.First = folders[0].first
	for _, f := range folders {
		summary.add(f.Tally)
		summary.Last = max(summary.Last, f.last)
	}
	if folders = fewFolders(folders); len(folders) > 1 {
		summary.Folders = folders
	}
	if summary.Outputs.Given > 0 {
		summary.Programs, err = s.programs(ctx, id)
	}
	return summary, cmp.Or(err, json.Unmarshal(skipped, &summary.Skipped))
}

func scanFolder(rows *sql.Rows) (f Folder, err error) {
	targets := []any{&f.Path, &f.first, &f.last}
	for _, count := range f.counts() {
		targets = append(targets, count)
	}
	err = rows.Scan(targets...)
	return f, err
}

// maxFolders is the most that a summary lists. Some judges give every test its own.
const maxFolders = 60

// fewFolders counts the deepest folders with their parents until few are left.
func fewFolders(folders []Folder) []Folder {
	for len(folders) > maxFolders {
		deepest := 0
		for _, f := range folders {
			deepest = max(deepest, strings.Count(f.Path, "/"))
		}
		var merged []Folder
		place := make(map[string]int)
		for _, f := range folders {
			if strings.Count(f.Path, "/") == deepest {
				f.Path, _ = path.Split(strings.TrimSuffix(f.Path, "/"))
			}
			if i, ok := place[f.Path]; ok {
				merged[i].add(f.Tally)
			} else {
				place[f.Path], merged = len(merged), append(merged, f)
			}
		}
		folders = merged
	}
	return folders
}
