package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// TestMain lets the test binary stand in for a contestant's program, and for judge.
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "act" {
		act(os.Args[2], os.Args[3:])
		return
	}
	// Or each of those would wait a second before it exits, under the race detector.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0"); err != nil {
		panic(err)
	}
	m.Run()
}

func act(part string, args []string) {
	switch part {
	case "size":
		info, _ := os.Stdin.Stat()
		fmt.Fprint(os.Stderr, strings.Repeat("debugging\n", 20_000), "the end")
		fmt.Print(info.Mode().IsRegular(), info.Size())
	case "crash":
		os.Exit(3)
	case "flood":
		for {
			fmt.Println("again")
		}
	case "hoard":
		for kept := [][]byte{}; ; {
			kept = append(kept, bytes.Repeat([]byte{1}, 1<<20))
		}
	case "hang":
		time.Sleep(time.Hour)
	case "leave-child", "hang-with-child":
		child := exec.CommandContext(context.Background(), os.Args[0], "act", "child", args[0])
		if child.Stdout = os.Stdout; runtime.GOOS == "linux" {
			child.SysProcAttr = awayFromTerminal() // it leaves the process group
		}
		connected, _ := child.StderrPipe()
		_ = child.Start()
		_, _ = connected.Read(make([]byte, 1))
		if part == "hang-with-child" {
			act("hang", nil)
		}
	case "child": // holds a connection for as long as it lives
		connection, _ := new(net.Dialer).DialContext(context.Background(), "tcp", args[0])
		fmt.Fprintln(os.Stderr)
		_, _ = connection.Read(make([]byte, 1))
	case "caller":
		limit, _ := time.ParseDuration(args[1])
		r, _ := New(1, 0)
		program, _ := r.Command(context.Background(), acting("hang-with-child", args[0]))
		for {
			_, _ = program.Run(context.Background(), nil, limit)
		}
	}
}

func acting(part ...string) []string { return append([]string{os.Args[0], "act"}, part...) }

func newRunner(t *testing.T, memory int64) *Runner {
	t.Helper()
	r, err := New(2, memory)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r
}

func command(t *testing.T, r *Runner, args ...string) *Program {
	t.Helper()
	program, err := r.Command(t.Context(), args)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// outcome runs a program, and returns what it did without how long it took.
func outcome(t *testing.T, program *Program, input string, limit time.Duration) Run {
	t.Helper()
	run, err := program.Run(t.Context(), []byte(input), limit)
	if err != nil {
		t.Fatal(err)
	}
	run.Elapsed, run.CPU = 0, 0
	return run
}

func TestTheWaysThatARunEnds(t *testing.T) {
	t.Parallel()
	r := newRunner(t, 128<<20)
	if run := outcome(t, command(t, r, acting("size")...), "12345", time.Minute); run.Stdout != "true 5" ||
		len(run.Stderr) != MaxOutput || !strings.HasSuffix(run.Stderr, "the end") {
		t.Errorf("printed %q, and %d bytes on stderr", run.Stdout, len(run.Stderr))
	}
	for _, c := range []struct {
		part  string
		limit time.Duration
		want  Run
	}{
		{"crash", time.Minute, Run{Crash: "exit status 3"}},
		{"flood", time.Minute, Run{Flooded: true, Stdout: strings.Repeat("again\n", MaxOutput)[:MaxOutput]}},
		{"hoard", time.Minute, Run{OutOfMemory: true}},
		{"hang", 50 * time.Millisecond, Run{TooSlow: true}},
	} {
		if got := outcome(t, command(t, r, acting(c.part)...), "", c.limit); got != c.want {
			t.Errorf("%s: got %.200v", c.part, got)
		}
	}
}

// watchChild returns the address for an acting child. Its function waits for the
// child to start, calls started, and then waits for the child to end.
func watchChild(t *testing.T) (address string, await func(started func())) {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener.Addr().String(), func(started func()) {
		connection, err := listener.Accept()
		if err != nil {
			t.Error(err)
			return
		}
		defer connection.Close()
		started()
		_ = connection.SetDeadline(time.Now().Add(time.Minute))
		if _, err := io.ReadAll(connection); os.IsTimeout(err) {
			t.Error("the child is still running")
		}
	}
}

func TestNoChildOutlivesARun(t *testing.T) {
	t.Parallel()
	r := newRunner(t, 0)
	address, await := watchChild(t)
	outcome(t, command(t, r, acting("leave-child", address)...), "", time.Hour)
	await(func() {})

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	program, ended := command(t, r, acting("hang-with-child", address)...), make(chan error)
	go func() {
		_, err := program.Run(ctx, nil, time.Hour)
		ended <- err
	}()
	await(cancel)
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
	for range 2 { // each supervisor still works
		if run := outcome(t, command(t, r, acting("crash")...), "", time.Hour); run.Crash != "exit status 3" {
			t.Errorf("after a cancelled run: %+v", run)
		}
	}
}

func TestTellsWhichCommandsAreSlowToStart(t *testing.T) {
	t.Parallel()
	r := newRunner(t, 0)
	for args, want := range map[string]bool{"": false, "--fast": false, "python3.12 a": true, "java Main": true, "run a.py": true} {
		if got := command(t, r, append([]string{os.Args[0]}, strings.Fields(args)...)...).SlowToStart; got != want {
			t.Errorf("%s: got %t", args, got)
		}
	}
}

func TestOnlyAShimIsPassedBy(t *testing.T) { // not parallel: a fork would keep the new script open for writing
	if runtime.GOOS == "windows" {
		t.Skip("a shim is a shell script")
	}
	for folder, passedBy := range map[string]bool{"shims": true, "bin": false} {
		script := filepath.Join(t.TempDir(), folder, "python3")
		if err := errors.Join(os.Mkdir(filepath.Dir(script), 0o755), os.WriteFile(script, []byte("#!/bin/sh\necho /bin/sh\n"), 0o755)); err != nil {
			t.Fatal(err)
		}
		if got := withoutShim(t.Context(), script); (got == "/bin/sh") != passedBy {
			t.Errorf("%s: got %s", folder, got)
		}
	}
}
