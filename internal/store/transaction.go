package store

import (
	"context"
	"database/sql"
)

// A transaction is what a change works in. Its statements take no context: one
// that was interrupted would undo the work of everyone who shares the commit.
type transaction struct {
	*session
	queued    int      // jobs that it has added to the queue
	committed []func() // to run in order, if and when it commits
}

// onCommit keeps what is held in memory in step with the database.
func (tx *transaction) onCommit(step func()) { tx.committed = append(tx.committed, step) }

func (s *session) exec(query string, args ...any) error {
	_, err := s.ExecContext(context.Background(), query, args...)
	return err
}

// insert returns the id of the new row.
func (s *session) insert(query string, args ...any) (int64, error) {
	result, err := s.ExecContext(context.Background(), query, args...)
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}

// update returns how many rows were changed.
func (s *session) update(query string, args ...any) (int64, error) {
	result, err := s.ExecContext(context.Background(), query, args...)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

func (s *session) query(query string, args ...any) (*sql.Rows, error) {
	return s.QueryContext(context.Background(), query, args...)
}

// number runs a query whose answer is one integer.
func (s *session) number(query string) (n int64, err error) {
	err = s.QueryRowContext(context.Background(), query).Scan(&n)
	return n, err
}

// ids runs a statement whose rows are one id each.
func (s *session) ids(query string, args ...any) ([]int64, error) {
	rows, err := s.query(query, args...)
	return collect(rows, err, func(rows *sql.Rows) (id int64, err error) {
		err = rows.Scan(&id)
		return id, err
	})
}
