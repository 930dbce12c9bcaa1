//go:build unix

package runner

import (
	"bytes"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

// startCaller starts a process that runs a hanging program again and again. Its
// Wait returns only when its supervisor has ended too, since they share stderr.
func startCaller(t *testing.T, address, limit, temporary string) *exec.Cmd {
	t.Helper()
	caller := exec.CommandContext(t.Context(), os.Args[0], "act", "caller", address, limit)
	caller.Env, caller.Stderr = append(os.Environ(), "TMPDIR="+temporary), new(bytes.Buffer)
	caller.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // a terminal signals the whole group
	if err := caller.Start(); err != nil {
		t.Fatal(err)
	}
	return caller
}

func TestAKilledCallerLeavesNoProcessAndNoFile(t *testing.T) {
	t.Parallel()
	address, await := watchChild(t)
	temporary := t.TempDir()
	caller := startCaller(t, address, "1h", temporary)
	await(func() { _ = syscall.Kill(-caller.Process.Pid, syscall.SIGKILL) })
	_ = caller.Wait()
	if left, err := os.ReadDir(temporary); len(left) > 0 || err != nil {
		t.Errorf("left %v, %v", left, err)
	}
}

func TestTheLimitHoldsWhileTheCallerIsSuspended(t *testing.T) {
	t.Parallel()
	address, await := watchChild(t)
	caller := startCaller(t, address, "500ms", t.TempDir())
	await(func() { _ = syscall.Kill(-caller.Process.Pid, syscall.SIGSTOP) })
	_ = caller.Process.Kill()
	_ = caller.Wait()
}

// A busy machine can hold up the supervisor until after the limit.
func TestAProgramThatEndedIsNotCalledTooSlow(t *testing.T) {
	t.Parallel()
	program := command(t, newRunner(t, 0), "sh", "-c", "kill -STOP $PPID; (sleep 1.1; kill -CONT $PPID) & exit 3")
	if run := outcome(t, program, "", time.Second); run != (Run{Crash: "exit status 3"}) {
		t.Errorf("got %+v", run)
	}
}
