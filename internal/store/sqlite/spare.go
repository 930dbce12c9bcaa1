package sqlite

import (
	"io"
	"math/rand/v2"
	"os"
)

// A spare is a file whose only use is to hold room on the disk.
type spare struct {
	file *os.File
	size int64
}

// openSpare opens the file, and gives up the room that it held.
func openSpare(path string) (*spare, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o644)
	return &spare{file: file}, err
}

// resize makes the file that large, or as nearly as the disk allows. It is filled
// with noise, since some file systems give zeros no room.
func (s *spare) resize(size int64) error {
	if size <= s.size {
		s.size = size
		return s.file.Truncate(size)
	}
	written, err := io.CopyN(io.NewOffsetWriter(s.file, s.size), rand.NewChaCha8([32]byte{}), size-s.size)
	s.size += written
	return err
}

// close takes back what it can of the margin, for the next start. SQLite has
// just let go of the room that this start took from it.
func (s *spare) close() error {
	_ = s.resize(max(s.size, Margin))
	return s.file.Close()
}
