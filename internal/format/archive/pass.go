package archive

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"sync/atomic"

	"energygen/internal/format/packing"
)

// A pass goes once through the files. Once it holds all that it may, it throws
// away what it unpacks, and only counts. Goroutines may share it.
//
// Work that meets a limit just stops. The pass's err says why.
type pass struct {
	Options
	ctx     context.Context
	mayHold int64

	unpacked, loaded, members atomic.Int64
}

func (p *pass) keptAll() bool { return p.loaded.Load() <= p.mayHold }

func (p *pass) err() error {
	switch {
	case p.unpacked.Load() > p.Limit:
		return ErrTooLarge
	case p.members.Load() > MaxFiles:
		return ErrTooMany
	}
	return p.ctx.Err()
}

// spend counts size bytes as unpacked.
func (p *pass) spend(size int) error {
	p.unpacked.Add(int64(size))
	return p.err()
}

// admit counts a member. Its paths are held even by a pass that only counts, so
// very long ones count as several members.
func (p *pass) admit(name, link string) error {
	const longPath = 128
	p.members.Add(1 + int64(len(name)+len(link))/longPath)
	return p.err()
}

// A meter counts what comes out of a decompressor, and stops it at the limit.
type meter struct {
	pass   *pass
	source io.Reader
}

func (m meter) Read(buffer []byte) (int, error) {
	n, err := m.source.Read(buffer)
	if stop := m.pass.spend(n); stop != nil {
		return n, stop
	}
	return n, err
}

// load reads content to its end, and keeps it if the pass may.
func (p *pass) load(name string, content *bufio.Reader) entry {
	e := entry{File: File{Name: name}}
	var chunks [][]byte
	for {
		chunk, err := content.Peek(glance)
		if err != nil && !errors.Is(err, io.EOF) {
			e.Err = err
			return e
		}
		e.size += len(chunk)
		p.loaded.Add(int64(len(chunk)))
		switch {
		case !p.keptAll() && err != nil:
			return e
		case err != nil:
			if e.Data = bytes.Join(append(chunks, chunk), nil); packing.LooksGzipped(e.Data) {
				e.Data, e.Err = nil, errors.New("this file was gzipped twice; unpack it first")
			}
			return e
		case p.keptAll():
			chunks = append(chunks, bytes.Clone(chunk))
		}
		_, _ = content.Discard(len(chunk)) // which Peek has shown to be there
	}
}
