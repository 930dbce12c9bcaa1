// Package store keeps uploads, jobs and their results. It holds every query of the
// program; package sqlite looks after the file that they run on.
package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"energygen/internal/memory"
	"energygen/internal/memory/cache"
	"energygen/internal/store/sqlite"
	"energygen/migrations"
)

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	db        *sqlite.DB
	pending   pendingJobs
	summaries *cache.Cache[int64, *keptSummary] // by upload
	recent    *cache.Cache[int64, *recentJobs]  // likewise
}

// Open opens the database at path, creating or migrating it as needed.
func Open(ctx context.Context, path string) (*Store, error) {
	db, err := sqlite.Open(ctx, path, migrations.Files)
	if err != nil {
		return nil, adviseOnFullDisk(err, freeSomeDisk)
	}
	s := &Store{db: db, summaries: cache.New[int64, *keptSummary](memory.KeptUploads), recent: cache.NewSized[int64](memory.KeptJobs, (*recentJobs).bytes)}
	if err := s.pending.load(db.Read(ctx)); err != nil {
		return nil, errors.Join(fmt.Errorf("store: read the queue: %w", err), db.Close())
	}
	return s, nil
}

// Close waits for a write in progress and closes the database. If it returns
// nil, the database's file holds everything, without its write-ahead log.
func (s *Store) Close() error { return s.db.Close() }

// Ping returns an error unless the database answers a query.
func (s *Store) Ping(ctx context.Context) error {
	_, err := s.db.Read(ctx).Number(`SELECT EXISTS (SELECT 1 FROM jobs)`)
	return err
}

// write is the database's Write. On a full disk it gives up the trash to make room,
// and says what else to do.
func (s *Store) write(ctx context.Context, effect sqlite.Effect, apply func(*sqlite.Tx) error) error {
	err := s.db.Write(ctx, effect, apply)
	if sqlite.HasFault(err, sqlite.Full) && s.makeRoom(ctx) {
		err = s.db.Write(ctx, effect, apply)
	}
	if effect == sqlite.Adds {
		return adviseOnFullDisk(err, "deleting jobs makes room")
	}
	return adviseOnFullDisk(err, freeSomeDisk)
}

// freeSomeDisk is the advice when there is no room even to start, or to delete a job.
var freeSomeDisk = fmt.Sprintf("this needs at least %d MiB of free disk, so remove other files and try again", sqlite.Margin>>20)

func adviseOnFullDisk(err error, advice string) error {
	if sqlite.HasFault(err, sqlite.Full) {
		return fmt.Errorf("%w; %s", err, advice)
	}
	return err
}

// listed stands for a list of ids in a statement. Its one argument comes from list.
const listed = `(SELECT value FROM json_each(?))`

func list(ids []int64) string {
	text, _ := json.Marshal(ids) // which cannot fail for integers
	return string(text)
}
