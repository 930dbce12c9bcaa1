package store

import (
	"context"
	"database/sql"
	"errors"
	"sync"
)

// A session runs statements, and keeps each one compiled. Compiling them anew
// would take a third of the time of a small job.
type session struct {
	connection
	mu       sync.Mutex
	compiled map[string]*sql.Stmt
}

// A connection is a *sql.DB or a *sql.Conn.
type connection interface {
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
	Close() error
}

func newSession(c connection) *session {
	return &session{connection: c, compiled: make(map[string]*sql.Stmt)}
}

func (s *session) compile(ctx context.Context, query string) (statement *sql.Stmt, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if statement = s.compiled[query]; statement == nil {
		if statement, err = s.PrepareContext(ctx, query); err == nil {
			s.compiled[query] = statement
		}
	}
	return statement, err
}

func (s *session) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	statement, err := s.compile(ctx, query)
	if err != nil {
		return nil, err
	}
	return statement.ExecContext(ctx, args...)
}

func (s *session) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	statement, err := s.compile(ctx, query)
	if err != nil {
		return nil, err
	}
	return statement.QueryContext(ctx, args...)
}

func (s *session) QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row {
	statement, err := s.compile(ctx, query)
	if err != nil { // only database/sql can put an error into a Row, so let it meet this one too
		return s.connection.QueryRowContext(ctx, query, args...)
	}
	return statement.QueryRowContext(ctx, args...)
}

func (s *session) Close() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, statement := range s.compiled {
		err = errors.Join(err, statement.Close())
	}
	return errors.Join(err, s.connection.Close())
}
