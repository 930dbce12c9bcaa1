package runner

import (
	"bytes"
	"crypto/rand"
	"os"
	"slices"
)

// MaxOutput is the most that a program may print, and how much of its stderr is kept.
const MaxOutput = 64 << 10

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

// newCapture keeps the first MaxOutput bytes and then calls full, or keeps the
// last MaxOutput if full is nil.
func newCapture(full func()) (*capture, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c := &capture{pipe: writer, mark: []byte(rand.Text()), done: make(chan struct{})}
	go func() {
		defer close(c.done)
		defer reader.Close()
		var pending []byte // what has been read, but may be the start of the mark
		for chunk := make([]byte, 4<<10); ; {
			n, err := reader.Read(chunk)
			pending = append(pending, chunk[:n]...)
			output, _, marked := bytes.Cut(pending, c.mark)
			if marked || err != nil {
				c.keep(output, full)
				return
			}
			certain := max(len(output)-len(c.mark), 0)
			c.keep(output[:certain], full)
			pending = slices.Delete(pending, 0, certain)
		}
	}()
	return c, nil
}

func (c *capture) keep(output []byte, full func()) {
	c.kept = append(c.kept, output...)
	switch excess := len(c.kept) - MaxOutput; {
	case excess <= 0:
	case full == nil:
		c.kept = c.kept[excess:]
	default:
		c.kept, c.over = c.kept[:MaxOutput], true
		full()
	}
}

// finish returns what was kept, and whether the capture was full.
func (c *capture) finish() (kept string, over bool) {
	_, _ = c.pipe.Write(c.mark) // if it fails, the reader sees the pipe's end
	c.pipe.Close()
	<-c.done
	return string(c.kept), c.over
}
