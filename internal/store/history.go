package store

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
)

// A Filter chooses jobs from the history. A field at its zero value allows all.
type Filter struct {
	Name    string // any part of it, in any letter case
	State   State
	Verdict Verdict
	Upload  int64
	Before  int64 // only jobs with a lower id: the key of a page
}

// A Page is a run of the history, newest first.
type Page struct {
	Jobs []Job
	Next *Filter // chooses the page after this one, if there is one
}

// History returns up to limit jobs. It pages by key, so the last page of a long
// history costs as little as the first.
func (s *Store) History(ctx context.Context, f Filter, limit int) (Page, error) {
	conditions := []string{"1"}
	for _, c := range []struct {
		applies bool
		sql     string
	}{
		{f.Name != "", "instr(folded_name, :name)"}, // unlike LIKE, it has no wildcards
		{f.State != "" && f.Upload == 0, "state = :state"},
		{f.State != "" && f.Upload != 0, "+state = :state"}, // the plus leaves the upload's index in charge
		{f.Verdict == Match, "energy = expected"},
		{f.Verdict == Mismatch, "energy <> expected"},
		{f.Upload != 0, "upload = :upload"},
		{f.Before != 0, "id < :before"},
	} {
		if c.applies {
			conditions = append(conditions, c.sql)
		}
	}
	rows, err := s.readers.QueryContext(ctx,
		selectJobs+`WHERE `+strings.Join(conditions, " AND ")+` ORDER BY id DESC LIMIT :limit`,
		sql.Named("name", fold(f.Name)), sql.Named("state", f.State), sql.Named("upload", f.Upload),
		sql.Named("before", f.Before), sql.Named("limit", limit+1))
	jobs, err := collect(rows, err, scanJob)
	if err != nil {
		return Page{}, fmt.Errorf("store: read the history: %w", err)
	}
	if len(jobs) <= limit {
		return Page{Jobs: jobs}, nil
	}
	f.Before = jobs[limit-1].ID
	return Page{jobs[:limit], &f}, nil
}
