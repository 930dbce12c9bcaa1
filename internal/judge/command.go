package judge

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"os"
	"os/exec"
	"time"
)

// maxOutput is the most that a program may print, and how much of its stderr is kept.
const maxOutput = 64 << 10

var (
	errTooSlow = errors.New("time limit")
	errFlooded = errors.New("output limit")
)

// Command returns the program that a command line starts. Each run may take
// limit by the clock. However a run ends, the processes that it started end with it.
func Command(args []string, limit time.Duration) Program {
	return func(ctx context.Context, input []byte) (Run, error) {
		running, stop := context.WithCancelCause(ctx)
		defer stop(nil)
		stdout, err := newCapture(func() { stop(errFlooded) })
		if err != nil {
			return Run{}, err
		}
		stderr, err := newCapture(nil)
		if err != nil {
			stdout.finish()
			return Run{}, err
		}

		running, cancel := context.WithTimeoutCause(running, limit, errTooSlow)
		defer cancel()
		cmd := exec.CommandContext(running, args[0], args[1:]...)
		cmd.Stdout, cmd.Stderr = stdout.pipe, stderr.pipe
		cmd.Stdin = bytes.NewReader(input) // a contest's input fits in a pipe, so it need not be read
		err = runFamily(cmd)
		run := Run{TooSlow: errors.Is(context.Cause(running), errTooSlow)}
		run.Stdout, run.Flooded = stdout.finish()
		run.Stderr, _ = stderr.finish()

		switch {
		case ctx.Err() != nil:
			return Run{}, ctx.Err()
		case run.Flooded || run.TooSlow:
			run.TooSlow = !run.Flooded
		case cmd.ProcessState == nil:
			return Run{}, err
		case !cmd.ProcessState.Success():
			run.Crash = cmd.ProcessState.String()
		}
		return run, nil
	}
}

// A capture collects what is written to a pipe. It cannot wait for the pipe's
// end, which a process that has escaped its family may hold open for ever. So
// finish writes a mark of its own, and the capture reads up to that.
type capture struct {
	pipe *os.File
	mark []byte
	done chan struct{}

	kept []byte
	over bool
}

// newCapture keeps the first maxOutput bytes and then calls full, or keeps the
// last maxOutput if full is nil.
func newCapture(full func()) (*capture, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c := &capture{pipe: writer, mark: []byte(rand.Text()), done: make(chan struct{})}
	go func() {
		defer close(c.done)
		defer reader.Close()
		for chunk := make([]byte, 16<<10); ; {
			n, err := reader.Read(chunk)
			var marked bool
			c.kept, _, marked = bytes.Cut(append(c.kept, chunk[:n]...), c.mark)
			excess := len(c.kept) - maxOutput
			if excess > 0 && full != nil {
				c.kept, c.over = c.kept[:maxOutput], true
				full()
				return
			}
			c.kept = c.kept[max(excess, 0):]
			if marked || err != nil {
				return
			}
		}
	}()
	return c, nil
}

// finish returns what was kept, and whether the capture was full.
func (c *capture) finish() (kept string, over bool) {
	_, _ = c.pipe.Write(c.mark) // it fails only if the reading has stopped already
	c.pipe.Close()
	<-c.done
	return string(c.kept), c.over
}
