package runner

import (
	"context"
	"encoding/gob"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"time"
)

// superviseFlag, as the first argument, makes the process a supervisor.
const superviseFlag = "-supervise-programs-in"

// Any executable that imports this package, a test included, must be able to act
// as its own supervisor. So that is decided here and not in each main function.
func init() {
	if len(os.Args) == 3 && os.Args[1] == superviseFlag {
		supervise(os.Args[2])
		os.Exit(0)
	}
}

// A request asks a supervisor to run a command once.
type request struct {
	Args   []string
	Env    []string // added to the environment
	Dir    string   // where it runs; "" is the caller's folder
	Fresh  bool     // it runs in an empty temporary folder, and not in Dir
	Input  []byte
	Time   time.Duration
	Memory int64 // in bytes; 0 is no limit
	Stack  int64 // in bytes
	// OneStream suits a compiler: stderr goes into Stdout, of which the start is
	// kept however much follows.
	OneStream bool

	// Cancel ends the present run, if there is one. Such a request gets no reply.
	Cancel bool
}

// A reply is a Run, or the reason why the command could not be run.
type reply struct {
	Run   Run
	Error string
}

// supervise answers the requests on standard input until the caller closes it
// or dies. Then it removes the Runner's folder.
func supervise(runnerFolder string) {
	defer os.RemoveAll(runnerFolder)
	// SIGPIPE comes from replying to a caller that has died.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	defer stop()
	prepareToSupervise()
	// Its goroutines only wait for one another, and waking a second thread for each costs more than they do.
	runtime.GOMAXPROCS(1)

	requests := make(chan request)
	go func() {
		defer stop()
		for decoder := gob.NewDecoder(os.Stdin); ; {
			var req request
			if decoder.Decode(&req) != nil {
				return
			}
			requests <- req
		}
	}()

	folder := filepath.Join(runnerFolder, "run-"+strconv.Itoa(os.Getpid()))
	for replies := gob.NewEncoder(os.Stdout); ; {
		select {
		case <-ctx.Done():
			return
		case req := <-requests:
			if req.Cancel {
				continue // it came just after the run had ended
			}
			var rep reply
			var err error
			if rep.Run, err = req.execute(ctx, folder, requests); err != nil {
				rep.Error = err.Error()
			}
			if ctx.Err() != nil || replies.Encode(rep) != nil {
				return
			}
		}
	}
}

// execute runs the command, with folder as its fresh folder. Anything that comes
// from cancel ends it.
func (req request) execute(ctx context.Context, folder string, cancel <-chan request) (Run, error) {
	input, err := inputFile(folder+".in", req.Input)
	if err != nil {
		return Run{}, err
	}
	defer os.Remove(input.Name()) //nolint:errcheck // it goes with the Runner's folder at the latest
	defer input.Close()
	if req.Fresh {
		if err := os.MkdirAll(folder, 0o700); err != nil {
			return Run{}, err
		}
		req.Dir = folder
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	whenFull := stop
	if req.OneStream {
		whenFull = func() {}
	}
	stdout, err := newCapture(whenFull)
	if err != nil {
		return Run{}, err
	}
	stderr, err := newCapture(nil)
	if err != nil {
		stdout.finish()
		return Run{}, err
	}
	cmd := exec.CommandContext(context.Background(), req.Args[0], req.Args[1:]...) // watch ends it, with its family
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = req.Dir, input, stdout.pipe, stderr.pipe
	if req.OneStream {
		cmd.Stderr = stdout.pipe
	}
	cmd.Env = append(cmd.Environ(), req.Env...)

	run, err := req.watch(ctx, cmd, cancel)
	printed, flooded := stdout.finish()
	if flooded && !req.OneStream {
		run = Run{Flooded: true}
	}
	run.Stdout = printed
	run.Stderr, _ = stderr.finish()
	if req.Fresh {
		if left, _ := os.ReadDir(folder); len(left) > 0 {
			run.Wrote = left[0].Name()
			os.RemoveAll(folder) // the next run starts with an empty one
		}
	}
	return run, err
}

// inputFile writes a file and opens it for reading only.
func inputFile(path string, content []byte) (*os.File, error) {
	if err := os.WriteFile(path, content, 0o600); err != nil {
		return nil, err
	}
	return os.Open(path)
}

// watch starts cmd, and returns when it and all the processes that it started
// have ended. It stops them if they pass a limit.
func (req request) watch(ctx context.Context, cmd *exec.Cmd, cancel <-chan request) (Run, error) {
	family, err := startFamily(cmd, req.Stack)
	if err != nil {
		return Run{}, err
	}
	defer family.release()
	started := time.Now()
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_ = cmd.Wait() // ProcessState says how it ended
	}()

	var run Run
	poll := time.NewTicker(pollEvery)
	defer poll.Stop()
	for running := true; running; {
		select {
		case <-poll.C:
			run.OutOfMemory = req.Memory > 0 && family.outOfMemory(req.Memory)
			run.TooSlow = !run.OutOfMemory && outOfTime(family, time.Since(started), req.Time)
			running = !run.OutOfMemory && !run.TooSlow
		case <-ended:
			running = false
		case <-cancel:
			running = false
		case <-ctx.Done():
			running = false
		}
	}
	family.kill()
	<-ended

	state := cmd.ProcessState
	if state == nil {
		return Run{}, errors.New("the system did not say how the program ended")
	}
	run.Elapsed, run.CPU = time.Since(started), state.UserTime()+state.SystemTime()
	// On a busy machine a poll can come late, and find that the program has ended by itself.
	run.TooSlow = run.TooSlow && state.ExitCode() == killedCode
	switch {
	case run.TooSlow || run.OutOfMemory:
	case req.Memory > 0 && family.peakMemory(state) > req.Memory: // between two polls
		run.OutOfMemory = true
	case !state.Success():
		run.Crash = state.String()
	}
	return run, nil
}

// mostStretch is how many times its limit a program may take on a busy machine.
const mostStretch = 5

// outOfTime reports whether a family has used up its time. The limit is on the
// clock, so that a program that sleeps is stopped too. But time spent waiting for
// a free core is not the program's fault, and does not count.
func outOfTime(f *family, elapsed, limit time.Duration) bool {
	if elapsed < limit {
		return false
	}
	running, waiting := f.scheduled()
	return running >= limit || elapsed-waiting >= limit || elapsed/mostStretch >= limit
}
