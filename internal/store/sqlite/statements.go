package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"sync"
)

// A statementCache prepares each statement once. Preparing them at every use
// would take a third of the time of a small write.
type statementCache struct {
	conn     connection
	mu       sync.Mutex
	prepared map[string]*sql.Stmt
}

// A connection is a *sql.DB or a *sql.Conn.
type connection interface {
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
	Close() error
}

func newStatementCache(conn connection) *statementCache {
	return &statementCache{conn: conn, prepared: make(map[string]*sql.Stmt)}
}

func (c *statementCache) prepare(ctx context.Context, query string) (statement *sql.Stmt, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if statement = c.prepared[query]; statement == nil {
		if statement, err = c.conn.PrepareContext(ctx, query); err == nil {
			c.prepared[query] = statement
		}
	}
	return statement, err
}

// close closes the statements and their connection.
func (c *statementCache) close() (err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, statement := range c.prepared {
		err = errors.Join(err, statement.Close())
	}
	return errors.Join(err, c.conn.Close())
}
