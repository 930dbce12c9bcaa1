// Package runner builds and runs a contestant's program as a contest does: with
// a file as its input, a large stack, and limits on its time, memory and output.
// It knows nothing of the problem that the program solves, and it is no sandbox.
//
// The caller never starts a program itself. It asks a supervisor, which is a
// second copy of the caller's own executable, outside the reach of the terminal.
// If the caller is suspended with Ctrl-Z, the supervisor still enforces the
// limits. If the caller is killed, the supervisor sees its pipe close, ends the
// program and removes the temporary folder.
package runner

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A Run is what a program did with one input. At most one of Flooded, TooSlow,
// OutOfMemory and Crash is set.
type Run struct {
	Stdout      string
	Stderr      string        // the end of it
	Flooded     bool          // it was stopped for printing more than MaxOutput
	TooSlow     bool          // it was stopped at the time limit
	OutOfMemory bool          // it took more memory than the limit
	Crash       string        // its exit status or signal, if it ended badly by itself
	Elapsed     time.Duration // by the clock
	CPU         time.Duration // the processor time that it used
	Wrote       string        // the name of a file that it left in its temporary folder
}

// A Runner runs programs, several at once. It must be closed.
type Runner struct {
	folder string // temporary; it holds the builds, and a folder for each supervisor
	memory int64
	idle   chan *supervisor
	all    []*supervisor
}

// New returns a Runner that runs up to cores programs at once. Each may use
// memory bytes, or any amount if that is 0.
func New(cores int, memory int64) (*Runner, error) {
	folder, err := temporaryFolder()
	if err != nil {
		return nil, fmt.Errorf("make a temporary folder: %w", err)
	}
	r := &Runner{folder: folder, memory: memory, idle: make(chan *supervisor, cores)}
	for range cores {
		s, err := startSupervisor(folder)
		if err != nil {
			r.Close()
			return nil, fmt.Errorf("start a supervisor: %w", err)
		}
		r.all = append(r.all, s)
		r.idle <- s
	}
	return r, nil
}

func temporaryFolder() (string, error) {
	parent, err := filepath.Abs(os.TempDir()) // programs run in other folders than ours
	if err != nil {
		return "", err
	}
	folder, err := os.MkdirTemp(parent, "judge-")
	if err != nil {
		return "", err
	}
	// Node.js obeys the nearest package.json above a script, which must not be a stranger's.
	return folder, os.WriteFile(filepath.Join(folder, "package.json"), []byte("{}"), 0o600)
}

// Close ends the supervisors and removes all that was built. No program may be running.
func (r *Runner) Close() {
	for _, s := range r.all {
		s.pipe.Close()
	}
	for _, s := range r.all {
		_ = s.process.Wait() // a supervisor that failed has been reported by run
	}
	os.RemoveAll(r.folder)
}

// run hands a request to the first supervisor that is free.
func (r *Runner) run(ctx context.Context, req request) (Run, error) {
	select {
	case s := <-r.idle:
		defer func() { r.idle <- s }()
		return s.run(ctx, req)
	case <-ctx.Done():
		return Run{}, ctx.Err()
	}
}

// A supervisor is our end of a process that runs one program at a time. The
// other end is in supervise.go.
type supervisor struct {
	process  *exec.Cmd
	pipe     io.Closer // closing it ends the process
	requests *gob.Encoder
	replies  *gob.Decoder
}

func startSupervisor(folder string) (*supervisor, error) {
	self, err := ownExecutable()
	if err != nil {
		return nil, err
	}
	process := exec.CommandContext(context.Background(), self, superviseFlag, folder)
	// With FORCE_COLOR, Node.js prints even a number with a terminal's colour codes.
	process.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "FORCE_COLOR=") })
	process.SysProcAttr, process.Stderr = awayFromTerminal(), os.Stderr
	requests, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	replies, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &supervisor{process, requests, gob.NewEncoder(requests), gob.NewDecoder(replies)}, process.Start()
}

func (s *supervisor) run(ctx context.Context, req request) (Run, error) {
	var rep reply
	err := s.requests.Encode(req)
	if err == nil {
		cancelled := make(chan struct{})
		stop := context.AfterFunc(ctx, func() {
			defer close(cancelled)
			_ = s.requests.Encode(request{Cancel: true}) // if this fails, so does Decode
		})
		err = s.replies.Decode(&rep)
		if !stop() {
			<-cancelled // or it might cancel the next request
		}
	}
	switch {
	case ctx.Err() != nil:
		return Run{}, ctx.Err()
	case err != nil:
		return Run{}, fmt.Errorf("the process that supervises the program has ended: %w", err)
	case rep.Error != "":
		return Run{}, errors.New(rep.Error)
	}
	return rep.Run, nil
}
