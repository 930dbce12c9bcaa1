package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"energygen/internal/format"
	"energygen/internal/mistakes"
	"energygen/internal/solver"
)

// TestMain lets the test binary stand in for a contestant's program.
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
	case "right", "strict":
		input, _ := io.ReadAll(os.Stdin)
		in, _ := format.Read(input, solver.Constants{})
		answer, wrong := mistakes.Answers(in)
		if part == "strict" {
			answer = wrong[0]
		}
		fmt.Fprint(os.Stderr, strings.Repeat("debugging\n", 20_000))
		fmt.Println(answer)
	case "deaf":
		fmt.Println(35)
	case "crash":
		fmt.Fprintln(os.Stderr, "index out of range")
		os.Exit(3)
	case "flood":
		for {
			fmt.Println("again")
		}
	case "hang":
		time.Sleep(time.Hour)
	case "leave-child", "hang-with-child":
		child := exec.CommandContext(context.Background(), os.Args[0], "act", "child", args[0])
		child.Stdout = os.Stdout
		connected, _ := child.StderrPipe()
		_ = child.Start()
		_, _ = connected.Read(make([]byte, 1))
		act(map[string]string{"leave-child": "deaf", "hang-with-child": "hang"}[part], nil)
	case "child": // holds a connection for as long as it lives
		connection, _ := new(net.Dialer).DialContext(context.Background(), "tcp", args[0])
		fmt.Fprintln(os.Stderr)
		_, _ = connection.Read(make([]byte, 1))
	}
}

func acting(part ...string) []string { return append([]string{os.Args[0], "act"}, part...) }

func expect(ctx context.Context, t *testing.T, args []string, status int, texts ...string) {
	t.Helper()
	var stdout, stderr strings.Builder
	got := run(ctx, args, &stdout, &stderr)
	said, silent := stdout.String(), stderr.String()
	if status >= badUsage {
		said, silent = silent, said
	}
	if got != status || silent != "" || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(said, text) }) {
		t.Errorf("%q: want status %d and %q, got %d\nstdout:\n%s\nstderr:\n%s", args, status, texts, got, &stdout, &stderr)
	}
}

func TestVerdictsOnRealProcesses(t *testing.T) {
	ctx := t.Context()
	expect(ctx, t, append([]string{"-tests", "20"}, acting("right")...), passed, "Passed 20 cases", "no proof")
	expect(ctx, t, acting("deaf"), failed, "Wrong answer on case 2", "above the optimum")
	expect(ctx, t, acting("crash"), failed, "Crash", "exit status 3", "index out of range", "1 1 1 1\n0 0 0\n")
	expect(ctx, t, acting("flood"), failed, "not one integer", "64 KiB")
	expect(ctx, t, append([]string{"-time", "50ms"}, acting("hang")...), failed, "Time limit", "1 1 1 1\n0 0 0\n")
}

func TestSavesTheFailure(t *testing.T) {
	name := filepath.Join(t.TempDir(), "case")
	expect(t.Context(), t, append([]string{"-tests", "30", "-save", name}, acting("strict")...), failed,
		"\nLikely cause: towers exactly R apart", "on the map", name+".in")
	for extension, want := range map[string]string{".in": "2 5 1 1\n0 0 0\n3 4 0\n", ".ans": "4\n"} {
		if got, err := os.ReadFile(name + extension); string(got) != want {
			t.Errorf("%s holds %q, %v; want %q", extension, got, err, want)
		}
	}
}

func TestWarnsOfAFlagAfterTheCommand(t *testing.T) {
	var stderr strings.Builder
	c, _ := parse([]string{"./a.out", "-v", "-save", "bug"}, &stderr)
	if said := stderr.String(); len(c.command) != 4 || !strings.HasPrefix(said, "judge: -save follows") || strings.Count(said, "\n") != 1 {
		t.Errorf("the command is %q, and judge said %q", c.command, said)
	}
}

func TestNoChildOutlivesARun(t *testing.T) {
	for part, status := range map[string]int{"leave-child": passed, "hang-with-child": interrupted} {
		listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() {
			defer func() { _ = listener.Close() }()
			connection, err := listener.Accept()
			if err == nil {
				defer func() { _ = connection.Close() }()
				if status == interrupted {
					interrupt()
				}
				_ = connection.SetDeadline(time.Now().Add(20 * time.Second))
				_, err = connection.Read(make([]byte, 1))
			}
			ended <- err
		}()
		expect(ctx, t, append([]string{"-tests", "1", "-time", "1m"}, acting(part, listener.Addr().String())...), status)
		if err := <-ended; os.IsTimeout(err) {
			t.Errorf("%s: the child is still running", part)
		}
		interrupt()
	}
}

func write(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o755); err != nil {
		t.Fatal(err)
	}
}

func TestBadUsageGetsAdvice(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.cpp", "a.py", "a.out"} {
		write(t, name, "text")
	}
	for advice, args := range map[string][]string{
		"usage: judge":                   {},
		"not defined: -fast":             {"-fast", "a"},
		"-tests is 0":                    {"-tests", "0", "a"},
		"-time is -1s":                   {"-time", "-1s", "a"},
		"no folder nowhere":              {"-save", "nowhere/case", "a"},
		"g++ -O2 -o solution ./a.cpp":    {"./a.cpp"},
		"judge python3 a.py":             {"a.py"},
		"without quotes":                 {"python3 a.py"},
		"from this folder":               {"a.out"},
		"./a.out":                        {"./a.out"},
		`no program "./no-such-program"`: {"./no-such-program"},
		"no file b.py":                   {os.Args[0], "b.py"},
	} {
		expect(t.Context(), t, args, badUsage, advice)
	}
}

func TestInterpretersGetFewerCases(t *testing.T) {
	for command, want := range map[string]int{
		"./a.out": compiledTests, "./a.out --fast": compiledTests,
		"python3.12 a": interpretedTests, "java Main": interpretedTests, "uv run a.py": interpretedTests,
	} {
		if got := defaultTests(strings.Fields(command)); got != want {
			t.Errorf("%s: got %d, want %d", command, got, want)
		}
	}
}

func TestOnlyAShimIsPassedBy(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a shim is a shell script")
	}
	for folder, passedBy := range map[string]bool{"shims": true, "bin": false} {
		script := filepath.Join(t.TempDir(), folder, "python3")
		if err := os.Mkdir(filepath.Dir(script), 0o755); err != nil {
			t.Fatal(err)
		}
		write(t, script, "#!/bin/sh\necho /bin/sh\n")
		want := []string{script, "a.py"}
		if passedBy {
			want[0] = "/bin/sh"
		}
		if got := withoutShim(t.Context(), []string{script, "a.py"}); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
