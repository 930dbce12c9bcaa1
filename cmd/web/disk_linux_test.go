package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
)

// onSmallDisk gives a test a machine whose database is on a file system of 12 MB.
// Mounting one takes a namespace, so the test starts again as a process in one,
// and this call returns false once that has passed.
func onSmallDisk(t *testing.T) (m machine, inside bool) {
	const marker = "ENERGYGEN_TEST_NAMESPACE"
	if os.Getenv(marker) != "" {
		m = newMachine(t)
		dir := filepath.Dir(m.database)
		if err := syscall.Mount("none", dir, "tmpfs", 0, "size=12m"); err != nil {
			t.Skip("cannot mount a file system:", err)
		}
		t.Cleanup(func() { must(t, syscall.Unmount(dir, syscall.MNT_DETACH)) })
		return m, true
	}
	again := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", "^"+t.Name()+"$", "-program", *program)
	again.Env = append(os.Environ(), marker+"=1")
	again.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	switch output, err := again.CombinedOutput(); {
	case again.ProcessState == nil, strings.Contains(string(output), "--- SKIP"):
		t.Skipf("no file system of our own: %v\n%s", err, output)
	case err != nil:
		t.Fatalf("%v\n%s", err, output)
	}
	return m, false
}

// fill has another file take the last bytes of the disk.
func (m machine) fill() {
	filler, err := os.CreateTemp(filepath.Dir(m.database), "filler")
	must(m.t, err)
	defer filler.Close()
	for err == nil {
		_, err = filler.Write(make([]byte, 4096))
	}
}

func (m machine) delete(server *harness.Server, id int64) {
	m.t.Helper()
	_, err := server.Call(m.t.Context(), http.MethodDelete, fmt.Sprint("/api/jobs/", id), nil)
	must(m.t, err)
}

// submitUntilFull returns the jobs that were taken, once they have ended.
func (m machine) submitUntilFull(server *harness.Server, file []byte) (taken []harness.Job) {
	m.t.Helper()
	for {
		jobs, err := server.Submit(m.t.Context(), "wait=1m", file)
		if refusedWith(err, "disk may be full") {
			return taken
		}
		must(m.t, err)
		if job := jobs[0]; job.State != "done" && !strings.Contains(job.Error, "could not be stored") {
			m.t.Fatalf("got %+v", job)
		}
		taken = append(taken, jobs...)
	}
}

func TestThereIsAWayOutOfAFullDisk(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("large, and sends one request at a time")
	}
	for name, restart := range map[string]os.Signal{"running": nil, "stopped": syscall.SIGTERM, "killed": syscall.SIGKILL} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if m, inside := onSmallDisk(t); inside {
				fillAndRecover(t, m, restart)
			}
		})
	}
}

// fillAndRecover restarts the server on the full disk, unless the signal is nil.
func fillAndRecover(t *testing.T, m machine, restart os.Signal) {
	server := m.start()
	large := harness.Text(generate.Field(100_000, 1, 1))
	set, err := server.Submit(t.Context(), "wait=1m", harness.Zip(harness.ContestSet(2000)...))
	must(t, err)
	jobs := m.submitUntilFull(server, large)
	m.fill()
	jobs = append(jobs, m.submitUntilFull(server, harness.Text(generate.Field(1000, 1, 1)))...)
	m.fill()
	if restart != nil {
		if err := server.Stop(restart); restart == syscall.SIGTERM {
			must(t, err)
			if _, err := os.Stat(m.database + "-wal"); err == nil {
				t.Error("a clean stop has left the log")
			}
		}
		m.fill()
		server = m.start()
	}
	if shown, err := server.History(t.Context(), ""); err != nil || len(shown) != len(set)+len(jobs) || len(jobs) < 7 {
		t.Fatalf("it shows %d of %d jobs: %v", len(shown), len(set)+len(jobs), err)
	}
	for _, job := range jobs[len(jobs)-4:] { // which frees next to nothing, again and again
		m.delete(server, job.ID)
	}
	_, err = server.Call(t.Context(), http.MethodDelete, "/api/uploads/1", nil) // whose pages are at the start of the file
	must(t, err)
	for _, job := range jobs[:2] {
		m.delete(server, job.ID)
	}
	m.solveSample(server)
	if again, err := server.Submit(t.Context(), "wait=1m", large); err != nil || again[0].Energy != jobs[0].Energy {
		t.Errorf("got %+v, %v", again, err)
	}
	must(t, server.Stop(syscall.SIGTERM))
}

func TestDeletingFromAPageMakesRoomOnAFullDisk(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("large, and sends one request at a time")
	}
	m, inside := onSmallDisk(t)
	if !inside {
		return
	}
	server := m.start()
	large := harness.Text(generate.Field(100_000, 1, 1))
	jobs := m.submitUntilFull(server, large)
	m.fill()
	for _, job := range jobs[:3] {
		if !m.press(server, fmt.Sprintf("/jobs/%d/delete", job.ID)) {
			t.Fatalf("job %d was not deleted", job.ID)
		}
	}
	if again, err := server.Submit(t.Context(), "wait=1m", large); err != nil || again[0].Energy != jobs[0].Energy {
		t.Fatalf("got %+v, %v", again, err)
	}
	if shown, err := server.History(t.Context(), ""); err != nil || len(shown) != len(jobs)-3+1 {
		t.Errorf("it shows %d jobs, where there were %d: %v", len(shown), len(jobs), err)
	}
	if m.press(server, "/jobs/1/restore") {
		t.Error("the trash has given up its room, and still has the job")
	}
}

// A backup comes without the spare file that lets a server start on a full disk.
func TestARestoredBackupSaysWhatRoomItNeeds(t *testing.T) {
	t.Parallel()
	m, inside := onSmallDisk(t)
	if !inside {
		return
	}
	backup, err := os.ReadFile("../../internal/store/testdata/format2.db")
	must(t, err)
	mebibyte := filepath.Join(filepath.Dir(m.database), "mebibyte")
	must(t, errors.Join(os.WriteFile(m.database, backup, 0o600), os.WriteFile(mebibyte, make([]byte, 1<<20), 0o600)))
	m.fill()
	var log strings.Builder
	_, err = harness.Start(t.Context(), m.program, m.database, &log)
	if err == nil || !strings.Contains(log.String(), "1 MiB of free disk") || strings.Contains(log.String(), "deleting jobs") {
		t.Fatalf("got %v, %q", err, log.String())
	}

	must(t, os.Remove(mebibyte))
	server := m.start()
	m.fill()
	m.delete(server, 5)
	if jobs, err := server.History(t.Context(), ""); err != nil || len(jobs) != 5 {
		t.Errorf("got %d jobs, %v", len(jobs), err)
	}
}

func TestAFailedSyncClaimsNothing(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	strace := harness.Tool(t, "strace")
	server := m.start()
	m.solveSample(server)

	failing := exec.CommandContext(t.Context(), strace, "-f", "-o", os.DevNull, "-p", fmt.Sprint(server.Process.Pid),
		"-e", "trace=fsync,fdatasync", "-e", "inject=fsync,fdatasync:error=EIO")
	said, err := failing.StderrPipe()
	must(t, err)
	must(t, failing.Start())
	defer func() { _ = failing.Wait() }() // it ends with the server
	defer kill(server)
	if line, _ := bufio.NewReader(said).ReadString('\n'); !strings.Contains(line, "attached") {
		t.Skip(line)
	}
	go func() { _, _ = io.Copy(io.Discard, said) }()

	_, err = server.Submit(t.Context(), "", []byte(sample))
	if !refusedWith(err, "may or may not have been kept") || strings.Contains(err.Error(), "nothing was changed") {
		t.Errorf("got %v", err)
	}
}
