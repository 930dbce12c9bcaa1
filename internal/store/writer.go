package store

import (
	"context"
	"errors"
	"slices"
	"time"
)

// A writer makes every change to the database. SQLite has one writer at a time,
// and a commit costs far more than a small change. So callers take turns, and
// whoever has the turn also commits the changes of all who are waiting for it.
type writer struct {
	turn    chan struct{} // holds a token during a turn
	waiting chan *change
	closing context.Context // ends at stop
	close   context.CancelFunc

	// These belong to whoever has the turn.
	*session
	space
	unsynced bool // commits are not being synced
}

// A change is one caller's part of a transaction.
type change struct {
	caller context.Context
	effect effect
	// apply may be called again after a rollback, so it must start afresh.
	apply func(*transaction) error
	done  chan error
}

// An effect is what a change does, as far as the writer must know.
type effect int

const (
	moves  effect = iota // jobs between states
	adds                 // data, which must leave room on the disk: see space
	frees                // data, whose room goes back to the disk
	claims               // jobs, which nobody is promised: see setSync
)

// lockPatience is how long a change waits for another program's write lock.
const lockPatience = 5 * time.Second

var errClosed = errors.New("store: the database is closed")

// write applies a change, and returns once that is on the disk. When ctx ends it
// stops waiting for its turn, but never for its commit: that would leave the
// caller unsure whether the change had happened.
func (w *writer) write(ctx context.Context, e effect, apply func(*transaction) error) error {
	c := &change{ctx, e, apply, make(chan error, 1)}
	select {
	case w.waiting <- c:
	case w.turn <- struct{}{}:
		defer w.endTurn()
		w.commit(w.gather(c))
	case <-ctx.Done():
		return ctx.Err()
	case <-w.closing.Done():
		return errClosed
	}
	return <-c.done
}

func (w *writer) endTurn() { <-w.turn }

// start lets callers in.
func (w *writer) start() {
	w.turn, w.waiting = make(chan struct{}, 1), make(chan *change)
	w.closing, w.close = context.WithCancel(context.Background())
	w.turn <- struct{}{}
	defer w.endTurn()
	w.tidying = time.AfterFunc(tidyDelay, func() {
		select {
		case w.turn <- struct{}{}:
			defer w.endTurn()
			w.tidy()
		case <-w.closing.Done():
		}
	})
}

// stop takes the turn for good.
func (w *writer) stop() {
	w.close()
	w.turn <- struct{}{}
	w.tidying.Stop()
}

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
// Failures are rare, so instead of paying for a savepoint around every change,
// it finds out whose a failure was by trying each change alone.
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
		for moved := true; moved; {
			moved, _ = w.vacuum()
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
	tx := &transaction{session: w.session}
	defer func() {
		if err != nil {
			_ = tx.exec(`ROLLBACK`) // which fails if SQLite has done it already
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
		adding = adding || c.effect == adds
	}
	if err := w.cover(adding); err != nil {
		return err
	}
	if err := tx.exec(`COMMIT`); err != nil {
		return asCommitError(err)
	}
	for _, step := range tx.committed {
		step()
	}
	return nil
}

// setSync has the next commit synced, unless it holds nothing but claims. A claim
// need only outlive the process, which it does once it is written. If the power
// fails before a later commit syncs it, the job is just queued as before.
func (w *writer) setSync(group []*change) error {
	unsynced := !slices.ContainsFunc(group, func(c *change) bool { return c.effect != claims })
	if unsynced == w.unsynced {
		return nil
	}
	pragma := `PRAGMA synchronous = FULL`
	if unsynced {
		pragma = `PRAGMA synchronous = NORMAL`
	}
	if err := w.exec(pragma); err != nil {
		return asWriteError(err)
	}
	w.unsynced = unsynced
	return nil
}

// begin takes the write lock now, since a read that turned into a write would
// not wait for it. Each try waits a moment, and it gives up early if no caller
// is left.
func (w *writer) begin(group []*change) error {
	for deadline := time.Now().Add(lockPatience); ; {
		err := asWriteError(w.exec(`BEGIN IMMEDIATE`))
		for len(group) > 0 && group[0].caller.Err() != nil {
			group = group[1:]
		}
		if !HasFault(err, Locked) || len(group) == 0 || time.Now().After(deadline) {
			return err
		}
	}
}
