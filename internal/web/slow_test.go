package web

import (
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"energygen/internal/jobs"
	"energygen/internal/store"
)

// These tests run on the clock of package synctest, so their minutes take no time.
// That clock stands still while anybody waits on a socket, so they use pipes.

// A pipeListener accepts the connections that are sent to it.
type pipeListener chan net.Conn

func (l pipeListener) Addr() net.Addr { return new(net.TCPAddr) }

func (l pipeListener) Accept() (net.Conn, error) {
	if conn, ok := <-l; ok {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func (l pipeListener) Close() error {
	close(l)
	return nil
}

// sendSlowly sends a request to an idle server, with a pause after each part. It
// returns the reply, and how long that took to come.
func sendSlowly(t *testing.T, pause time.Duration, parts ...string) (reply, time.Duration) {
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
	must(t, err)
	defer func() { must(t, db.Close()) }()
	log := slog.New(slog.DiscardHandler)
	queue, err := jobs.New(t.Context(), db, log, jobs.Config{})
	must(t, err)
	a, listener := &app{Server: NewServer(db, queue, log, Config{}), t: t}, make(pipeListener)
	go func() { _ = a.Serve(listener) }() // until it is closed
	defer func() { must(t, a.Close()) }()

	client, server := net.Pipe()
	defer client.Close()
	listener <- server
	go func() {
		for _, part := range parts {
			_, _ = io.WriteString(client, part) // the reply tells how it went
			select {
			case <-time.After(pause):
			case <-t.Context().Done():
			}
		}
	}()
	sent := time.Now()
	return a.replyOn(client), time.Since(sent)
}

func TestOnlyASenderThatStallsOrTricklesIsDropped(t *testing.T) {
	t.Parallel()
	const pause = stallTime - time.Second
	padded := func(parts, bytes int) []string {
		return append([]string{declare(len(sample)+parts*bytes) + sample}, slices.Repeat([]string{strings.Repeat(" ", bytes)}, parts)...)
	}
	for name, c := range map[string]struct {
		parts  []string
		status int
		after  time.Duration
	}{
		"it stalls":          {[]string{declare(100) + "3 10"}, http.StatusRequestTimeout, stallTime},
		"it trickles":        {padded(40, 1), http.StatusRequestTimeout, trickleTime},
		"it is slow":         {padded(40, 25*leastRate), http.StatusAccepted, 40 * pause},
		"it waits for a job": {[]string{strings.Replace(declare(len(sample)), "jobs", "jobs?wait=5m", 1) + sample}, http.StatusAccepted, 5 * time.Minute},
	} {
		synctest.Test(t, func(t *testing.T) {
			if got, took := sendSlowly(t, pause, c.parts...); got.Status != c.status || took != c.after {
				t.Errorf("%s: got %d after %v, want %d after %v: %s", name, got.Status, took, c.status, c.after, got.Body)
			}
		})
	}
}

// A fullSocket is one whose reader takes far less than the system's buffers hold. A
// write takes the space that has come free, but once it blocks only its deadline wakes it.
type fullSocket struct {
	net.Conn
	lastWrite, deadline time.Time
	readsUntil          time.Time // the reader takes a byte every 15 seconds until then
}

func (s *fullSocket) SetWriteDeadline(deadline time.Time) error {
	s.deadline = deadline
	return nil
}

func (s *fullSocket) Write([]byte) (n int, err error) {
	if now := time.Now(); now.Before(s.readsUntil) && now.Sub(s.lastWrite) >= 15*time.Second {
		n, s.lastWrite = 1, now
	}
	time.Sleep(time.Until(s.deadline))
	return n, os.ErrDeadlineExceeded
}

func TestOnlyAReaderThatStallsIsCutOff(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		socket := &fullSocket{readsUntil: time.Now().Add(time.Hour)}
		_, err := pacedConn{socket}.Write(make([]byte, 1000))
		if idle := time.Since(socket.lastWrite); !errors.Is(err, os.ErrDeadlineExceeded) || time.Now().Before(socket.readsUntil) || idle < stallTime || idle > stallTime*11/10 {
			t.Errorf("got %v at %v, %v after the reader's last byte", err, time.Now(), idle)
		}
	})
}
