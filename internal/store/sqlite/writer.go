package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"time"
)

// A writer makes every change to the database, by group commit. SQLite has one
// writer at a time, and a commit costs far more than a small change. So callers
// take turns, and whoever has the turn also commits the changes of all who are
// waiting for it.
type writer struct {
	turn    chan struct{} // holds a token during a turn
	waiting chan *change
	stopped chan struct{}

	// These belong to whoever has the turn.
	conn Reader // the one connection that writes
	space
	unsynced bool // commits are not being synced
}

// A change is one caller's part of a transaction.
type change struct {
	caller context.Context
	effect Effect
	apply  func(*Tx) error
	done   chan error
}

// An Effect is what a change does, as far as the writer must know.
type Effect int

// The effects.
const (
	// Updates changes rows, and takes next to no new room.
	Updates Effect = iota
	// Adds stores data. It is refused while the disk still has room for the others.
	Adds
	// Deletes frees pages, which go back to the disk soon afterwards.
	Deletes
	// UpdatesUnsynced is Updates without the wait for the disk. The change outlives
	// a crash of the process, but a power failure can undo it until the next commit.
	UpdatesUnsynced
)

// lockPatience is how long a change waits for another program's write lock.
const lockPatience = 5 * time.Second

var errClosed = errors.New("the database is closed")

// startWriter takes the pool's connection, and puts the files in order.
func startWriter(ctx context.Context, pool *sql.DB, files space) (*writer, error) {
	conn, err := pool.Conn(ctx)
	if err != nil {
		return nil, err
	}
	w := &writer{
		turn:    make(chan struct{}, 1),
		waiting: make(chan *change),
		stopped: make(chan struct{}),
		conn:    Reader{context.Background(), newStatementCache(conn)},
		space:   files,
	}
	// Every change waits while SQLite waits for a lock, so it must not wait long.
	if _, err = w.conn.exec(`PRAGMA busy_timeout = 50`); err == nil {
		w.pageSize, err = w.conn.Number(`PRAGMA page_size`)
	}
	if err != nil {
		return nil, errors.Join(err, w.conn.statements.close())
	}

	w.turn <- struct{}{}
	defer w.endTurn()
	_ = w.foldLog() // if this fails, tidy tries again
	w.enableAutoVacuum(ctx)
	w.tidyTimer = time.AfterFunc(tidyDelay, func() {
		select {
		case w.turn <- struct{}{}:
			defer w.endTurn()
			w.tidy()
		case <-w.stopped:
		}
	})
	return w, nil
}

// stop takes the turn for good, and closes the connection.
func (w *writer) stop() error {
	close(w.stopped)
	w.turn <- struct{}{}
	w.tidyTimer.Stop()
	return errors.Join(w.foldLogAtClose(), w.conn.statements.close())
}

func (w *writer) write(c *change) error {
	select {
	case w.waiting <- c:
	case w.turn <- struct{}{}:
		defer w.endTurn()
		w.commit(w.gather(c))
	case <-c.caller.Done():
		return c.caller.Err()
	case <-w.stopped:
		return errClosed
	}
	return <-c.done
}

func (w *writer) endTurn() { <-w.turn }

// gather returns first and every change that is waiting behind it.
func (w *writer) gather(first *change) []*change {
	for group := []*change{first}; ; {
		select {
		case next := <-w.waiting:
			group = append(group, next)
		default:
			return group
		}
	}
}

// commit applies a group in one transaction, and answers each of its callers.
// If the transaction fails, it tries each change alone to find the one at fault.
// Failures are rare, so that costs less than a savepoint around every change.
func (w *writer) commit(group []*change) {
	err := w.transact(group)
	switch {
	case err == nil, HasFault(err, Locked), HasFault(err, Unsure): // the same for all
	case len(group) > 1:
		for i := range group {
			w.commit(group[i : i+1])
		}
		return
	case HasFault(err, Full):
		for shrank := true; shrank; {
			shrank, _ = w.vacuum()
		}
		w.withSpare(func() { err = w.transact(group) })
	}
	for _, c := range group {
		if err == nil {
			w.planTidy(c.effect)
		}
		c.done <- err
	}
}

func (w *writer) transact(group []*change) (err error) {
	if err := w.setSync(group); err != nil {
		return err
	}
	if err := w.begin(group); err != nil {
		return err
	}
	tx := &Tx{Reader: w.conn}
	defer func() {
		steps := tx.onCommit
		if err != nil {
			_ = tx.Exec(`ROLLBACK`) // which fails if SQLite has done it already
			steps = tx.onRollback
			slices.Reverse(steps)
		}
		for _, step := range steps {
			step()
		}
	}()
	adding := false
	for _, c := range group {
		if err := c.caller.Err(); err != nil {
			return err
		}
		if err := c.apply(tx); err != nil {
			return asWriteError(err)
		}
		adding = adding || c.effect == Adds
	}
	if err := w.reserve(adding); err != nil {
		return err
	}
	return asCommitError(tx.Exec(`COMMIT`))
}

// setSync has the next commit synced, unless none of its changes needs that.
func (w *writer) setSync(group []*change) error {
	unsynced := !slices.ContainsFunc(group, func(c *change) bool { return c.effect != UpdatesUnsynced })
	if unsynced == w.unsynced {
		return nil
	}
	pragma := `PRAGMA synchronous = FULL`
	if unsynced {
		pragma = `PRAGMA synchronous = NORMAL`
	}
	if _, err := w.conn.exec(pragma); err != nil {
		return asWriteError(err)
	}
	w.unsynced = unsynced
	return nil
}

// begin takes SQLite's write lock at once, since a transaction that began by
// reading could not wait for it later. If another program has the lock, begin
// keeps trying until lockPatience has passed or every caller has gone.
func (w *writer) begin(group []*change) error {
	stillWaits := func(c *change) bool { return c.caller.Err() == nil }
	for deadline := time.Now().Add(lockPatience); ; {
		_, err := w.conn.exec(`BEGIN IMMEDIATE`)
		err = asWriteError(err)
		if !HasFault(err, Locked) || !slices.ContainsFunc(group, stillWaits) || time.Now().After(deadline) {
			return err
		}
	}
}
