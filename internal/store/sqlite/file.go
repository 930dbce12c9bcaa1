package sqlite

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

// applicationID marks our databases, in the header field that SQLite keeps for it.
const applicationID = 0x45474e31 // "EGN1"

// A lockedFile is a database's file that no other server is using.
type lockedFile struct {
	path string // absolute, and through no symbolic link
	// unlock must come after SQLite has closed the file. On Unix, closing any
	// descriptor of a file drops the locks that the process has on it.
	unlock func() error
}

// lockFile creates the file if it is missing, and locks it.
func lockFile(path string) (_ lockedFile, err error) {
	// Once the file exists, every symbolic link to it leads to the same lock.
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o644)
	if err != nil {
		return lockedFile{}, err
	}
	defer func() {
		if err != nil {
			file.Close()
		}
	}()
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return lockedFile{}, err
	}
	if path, err = filepath.Abs(path); err != nil {
		return lockedFile{}, err
	}
	if err := lockContent(file); err != nil {
		return lockedFile{}, err
	}
	if err := checkHeader(file); err != nil {
		return lockedFile{}, err
	}
	lock := flock.New(path + ".lock")
	if locked, err := lock.TryLock(); err != nil {
		return lockedFile{}, err
	} else if !locked {
		return lockedFile{}, ErrInUse
	}
	return lockedFile{path, func() error { return errors.Join(file.Close(), lock.Unlock()) }}, nil
}

// checkHeader returns ErrForeign unless the file is empty or one of our databases.
// It reads the file without SQLite, which would write to it.
func checkHeader(file *os.File) error {
	header, err := io.ReadAll(io.LimitReader(file, 72))
	if err != nil || len(header) == 0 {
		return err
	}
	if len(header) < 72 || !strings.HasPrefix(string(header), "SQLite format 3\x00") {
		return ErrForeign
	}
	switch binary.BigEndian.Uint32(header[68:]) {
	case applicationID:
		return nil
	case 0:
		return fmt.Errorf("%w, unless it was restored from sqlite3's .dump, which leaves out our mark; to put that back, run: sqlite3 %q 'PRAGMA application_id = %d'",
			ErrForeign, file.Name(), applicationID)
	default:
		return ErrForeign
	}
}
