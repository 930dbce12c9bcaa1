package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"energygen/internal/format/packing"
	"energygen/internal/memory/hugepage"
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
	data, err := readAll(stdin, int(size))
	if packing.LooksGzipped(data) {
		return readAll(packing.Gunzip(bytes.NewReader(data)), 0)
	}
	return data, err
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

// readAll reads input, which is expected to hold size bytes. Any more goes into
// blocks that are joined at the end: a buffer that grew by copying would take
// several times the limit before it reached it.
func readAll(input io.Reader, size int) ([]byte, error) {
	const blockSize = 256 << 10
	var full [][]byte
	block := hugepage.Make[byte](size + bytes.MinRead)[:0]
	for total := 0; ; {
		n, err := input.Read(block[len(block):cap(block)])
		block, total = block[:len(block)+n], total+n
		switch {
		case total > maxInput:
			return nil, errTooLarge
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
