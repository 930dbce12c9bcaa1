package main

import (
	"bytes"
	"io"
	"os"

	"energygen/internal/hugepage"
)

// readInput returns the whole of the named file, or of stdin if the name is
// empty or "-".
func readInput(name string, stdin io.Reader) ([]byte, error) {
	if name != "" && name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		stdin = file
	}
	if file, ok := stdin.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			buffer := bytes.NewBuffer(hugepage.Make[byte](int(info.Size()) + bytes.MinRead)[:0])
			_, err := buffer.ReadFrom(file)
			return buffer.Bytes(), err
		}
	}
	return io.ReadAll(stdin)
}
