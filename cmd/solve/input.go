package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"

	"energygen/internal/hugepage"
)

// maxInput bounds the input's bytes, before and after unpacking. The largest
// instance takes under a quarter of it in the contest's format.
const maxInput = 256 << 20

var errTooLarge = fmt.Errorf("the input is larger than %d MiB, which is the limit", maxInput>>20)

// readInput returns the whole of the named file, or of stdin if the name is
// empty or "-". It unpacks a gzip.
func readInput(name string, stdin io.Reader) ([]byte, error) {
	if name != "" && name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		stdin = file
	}
	size := knownSize(stdin)
	if size > maxInput {
		return nil, errTooLarge
	}
	input := bufio.NewReader(&limited{source: stdin})
	switch start, err := input.Peek(2); {
	case errors.Is(err, io.EOF): // a terminal would wait for more if it were asked again
		return start, nil
	case err != nil:
		return nil, err
	case string(start) == "\x1f\x8b":
		return unpack(input)
	}
	return readAll(input, int(size))
}

// knownSize returns the size of a regular file, and 0 for anything else.
func knownSize(input io.Reader) int64 {
	if file, ok := input.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func unpack(packed io.Reader) (data []byte, err error) {
	unpacked, err := gzip.NewReader(packed)
	if err == nil {
		data, err = readAll(&limited{source: unpacked}, 0)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot unpack the gzip: %w", err)
	}
	return data, nil
}

// limited fails with errTooLarge once its source has given more than maxInput.
type limited struct {
	source io.Reader
	count  int
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.source.Read(p)
	if l.count += n; l.count > maxInput {
		return 0, errTooLarge
	}
	return n, err
}

// readAll reads input, which is expected to hold size bytes. Any more goes into
// blocks that are joined at the end: a buffer that grew by copying would take
// several times the limit before it reached it.
func readAll(input io.Reader, size int) ([]byte, error) {
	const blockSize = 256 << 10
	var full [][]byte
	block := hugepage.Make[byte](size + bytes.MinRead)[:0]
	for {
		n, err := input.Read(block[len(block):cap(block)])
		block = block[:len(block)+n]
		switch {
		case errors.Is(err, io.EOF) && full == nil:
			return block, nil
		case errors.Is(err, io.EOF):
			return bytes.Join(append(full, block), nil), nil
		case err != nil:
			return nil, err
		case len(block) == cap(block):
			full, block = append(full, block), make([]byte, 0, blockSize)
		}
	}
}
