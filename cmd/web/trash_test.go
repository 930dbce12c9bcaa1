//go:build unix

package main

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"energygen/internal/harness"
	"energygen/internal/model"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

// press sends a page's form that has no inputs, and reports whether it was acknowledged.
func (m machine) press(server *harness.Server, path string) bool {
	response, err := server.Do(m.t.Context(), http.MethodPost, path, nil)
	if err == nil && response.Status != http.StatusSeeOther && response.Status != http.StatusNotFound {
		m.t.Errorf("%s: status %d: %s", path, response.Status, response.Body)
	}
	return err == nil && response.Status == http.StatusSeeOther
}

// The places where an upload may be, as a set.
type places int

const (
	inHistory places = 1 << iota
	inTrash
	gone
)

// A shuffler sends uploads to the trash and back, and empties it, until the server is killed.
type shuffler struct {
	machine
	archive []byte
	mu      sync.Mutex
	mayBe   map[int64]places // by upload; it has two places while a request about it is unanswered
}

const jobsPerUpload = 150 // so that removing an upload's rows takes several commits

func (s *shuffler) note(upload int64, p places) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.mayBe[upload] = p
}

// shuffle takes one new upload through that many moves. Any emptying may take it from the trash.
func (s *shuffler) shuffle(server *harness.Server, moves int, moved chan<- struct{}) bool {
	jobs, err := server.Submit(s.t.Context(), "", s.archive)
	if err != nil {
		return false
	}
	upload := jobs[0].Upload
	s.note(upload, inHistory)
	for move := range moves {
		action, then := "delete", inTrash|gone
		if move%2 == 1 {
			action, then = "restore", inHistory
		}
		s.note(upload, inHistory|inTrash|gone)
		if !s.press(server, fmt.Sprintf("/uploads/%d/%s", upload, action)) {
			break
		}
		s.note(upload, then)
		moved <- struct{}{}
	}
	if moves%4 == 1 && s.mayBeOnly(upload, inTrash|gone) && s.press(server, "/trash/empty") {
		s.note(upload, gone)
	}
	return true
}

func (s *shuffler) mayBeOnly(upload int64, p places) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mayBe[upload] == p
}

// check looks at the database as a kill has left it.
func (s *shuffler) check() {
	ctx := s.t.Context()
	db, err := store.Open(ctx, s.database)
	must(s.t, err)
	defer func() { must(s.t, db.Close()) }()
	trash, err := db.Trash(ctx, 0, 10_000)
	must(s.t, err)
	trashed := make(map[int64]int)
	for _, entry := range trash.Entries {
		trashed[entry.Upload.ID] += entry.Jobs
	}
	for upload, mayBe := range s.mayBe {
		page, err := db.History(ctx, model.Filter{Upload: upload}, model.OldestFirst, jobsPerUpload)
		must(s.t, err)
		counts := [2]int{len(page.Jobs), trashed[upload]}
		is := map[[2]int]places{{jobsPerUpload, 0}: inHistory, {0, jobsPerUpload}: inTrash, {0, 0}: gone}[counts]
		if is&mayBe == 0 {
			s.t.Fatalf("upload %d has %v jobs in the history and the trash; want all in one of the places %03b", upload, counts, mayBe)
		}
		if s.mayBe[upload] = is; is == inTrash {
			s.mayBe[upload] |= gone
		}
	}
}

// killAfter has three people shuffle uploads, and kills the server after that many moves.
func (s *shuffler) killAfter(moves int) {
	server, moved := s.start(), make(chan struct{})
	var people sync.WaitGroup
	for person := range 3 {
		people.Go(func() {
			for turn := person; s.shuffle(server, 1+turn%4, moved); {
				turn++
			}
		})
	}
	go func() {
		people.Wait()
		close(moved)
	}()
	for range moved {
		if moves--; moves == 0 {
			kill(server)
		}
	}
	if moves > 0 {
		s.t.Fatal("the server failed before it was killed")
	}
}

func TestKillsLeaveEveryUploadWhollyInOnePlace(t *testing.T) {
	t.Parallel()
	s := &shuffler{machine: newMachine(t), archive: harness.Zip(harness.ContestSet(jobsPerUpload)...), mayBe: make(map[int64]places)}
	rounds, rng := *kills, generate.New(1)
	if testing.Short() {
		rounds = 2
	}
	for range rounds {
		s.killAfter(3 + rng.IntN(12))
		s.check()
	}

	server := s.start() // whatever came back from the trash unfinished must run
	jobs, err := server.History(t.Context(), "")
	must(t, err)
	for _, job := range jobs {
		if job.FinishedAt.IsZero() {
			job, err = server.Job(t.Context(), job.ID, time.Minute)
		}
		if err != nil || job.State != "done" && !strings.Contains(job.Error, "killed 3 times") {
			t.Fatalf("got %+v, %v", job, err)
		}
	}
}
