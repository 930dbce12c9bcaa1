package sqlite

import (
	"context"
	"database/sql"
	"slices"
	"strings"
)

// A Reader runs queries. Each query's text stays prepared until the database
// closes, so values belong in its arguments.
type Reader struct {
	ctx        context.Context
	statements *statementCache
}

// Query returns rows that the caller must close. Prefer Collect.
func (r Reader) Query(query string, args ...any) (*sql.Rows, error) {
	statement, err := r.statements.prepare(r.ctx, query)
	if err != nil {
		return nil, err
	}
	return statement.QueryContext(r.ctx, args...)
}

// A Row is the first row of a query's answer, or the error that prevented it.
type Row struct {
	row *sql.Row
	err error
}

// Row runs a query whose answer is one row.
func (r Reader) Row(query string, args ...any) Row {
	statement, err := r.statements.prepare(r.ctx, query)
	if err != nil {
		return Row{err: err}
	}
	return Row{row: statement.QueryRowContext(r.ctx, args...)}
}

// Scan copies the row's columns to targets, or returns sql.ErrNoRows.
func (r Row) Scan(targets ...any) error {
	if r.err != nil {
		return r.err
	}
	return r.row.Scan(targets...)
}

// Number runs a query whose answer is one integer.
func (r Reader) Number(query string, args ...any) (n int64, err error) {
	err = r.Row(query, args...).Scan(&n)
	return n, err
}

// Numbers runs a query whose rows are one integer each.
func (r Reader) Numbers(query string, args ...any) ([]int64, error) {
	scanNumber := func(rows *sql.Rows) (n int64, err error) {
		err = rows.Scan(&n)
		return n, err
	}
	return Collect(r, scanNumber, query, args...)
}

// Collect returns all of a query's rows, each as scan reads it. So no read stays
// open while a slow client takes the rows, which would keep SQLite from reusing
// its write-ahead log.
func Collect[T any](r Reader, scan func(*sql.Rows) (T, error), query string, args ...any) ([]T, error) {
	rows, err := r.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		item, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

// A Tx is a transaction, which several calls of Write may share. Its statements
// cannot be cancelled: interrupting one would undo the work of all those callers.
type Tx struct {
	Reader
	onCommit, onRollback []func()
}

// OnCommit has step called if the transaction commits, and before the next one
// begins. It lets a caller keep memory in step with the file.
func (tx *Tx) OnCommit(step func()) { tx.onCommit = append(tx.onCommit, step) }

// OnRollback is OnCommit for a transaction that fails. Its steps run last to first.
func (tx *Tx) OnRollback(step func()) { tx.onRollback = append(tx.onRollback, step) }

// Exec runs a statement that returns no rows.
func (tx *Tx) Exec(query string, args ...any) error {
	_, err := tx.exec(query, args...)
	return err
}

// Insert runs an INSERT, and returns the id of the new row.
func (tx *Tx) Insert(query string, args ...any) (int64, error) {
	result, err := tx.exec(query, args...)
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}

// Update runs a statement, and returns how many rows it changed.
func (tx *Tx) Update(query string, args ...any) (int64, error) {
	result, err := tx.exec(query, args...)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

func (r Reader) exec(query string, args ...any) (sql.Result, error) {
	statement, err := r.statements.prepare(r.ctx, query)
	if err != nil {
		return nil, err
	}
	return statement.ExecContext(r.ctx, args...)
}

// InsertRows completes "INSERT INTO table (columns)" with rows of values, and returns the id
// of the last. Each number of rows makes a statement of its own, so keep them few.
func (tx *Tx) InsertRows(insert string, rows [][]any) (last int64, err error) {
	if len(rows) == 0 {
		return 0, nil
	}
	row := "(?" + strings.Repeat(", ?", len(rows[0])-1) + ")"
	return tx.Insert(insert+" VALUES "+row+strings.Repeat(", "+row, len(rows)-1), slices.Concat(rows...)...)
}
