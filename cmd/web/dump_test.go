//go:build unix

package main

import (
	"os/exec"
	"strings"
	"testing"
	"time"

	"energygen/internal/harness"
	"energygen/internal/store"
)

func TestADumpOpensAfterTheCommandThatItsErrorGives(t *testing.T) {
	t.Parallel()
	harness.Tool(t, "sqlite3")
	run := func(script string, arguments ...string) {
		t.Helper()
		if output, err := exec.CommandContext(t.Context(), "sh", append([]string{"-c", script, "sh"}, arguments...)...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	m, restored := newMachine(t), newMachine(t)
	server := m.start()
	job := m.solveSample(server)
	kill(server)
	run(`sqlite3 "$1" .dump | sqlite3 "$2"`, m.database, restored.database)

	_, err := store.Open(t.Context(), restored.database)
	if err == nil {
		t.Fatal("a database without our mark was opened")
	}
	_, command, _ := strings.Cut(err.Error(), "run: ")
	run(command)
	server = restored.start()
	if got, err := server.Job(t.Context(), job.ID, time.Minute); err != nil || got.Energy != job.Energy {
		t.Errorf("got %+v, %v", got, err)
	}
	if next := restored.solveSample(server); next.ID != job.ID+1 {
		t.Errorf("the next job is %d", next.ID)
	}
}
