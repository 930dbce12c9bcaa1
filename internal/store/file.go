package store

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

// applicationID marks our databases, in the header field that SQLite keeps for it.
const applicationID = 0x45474e31 // "EGN1"

// A claimedFile is a database's file that no other server is using.
type claimedFile struct {
	path  string // absolute, and through no symbolic link
	isNew bool
	// release must come after SQLite has closed the file. On Unix, closing any
	// descriptor of a file drops the locks that the process has on it.
	release func() error
}

// claimFile creates the file if it is missing, and locks it.
func claimFile(path string) (claimed claimedFile, err error) {
	// Once the file exists, every symbolic link to it leads to the same lock.
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o644)
	if err != nil {
		return claimed, err
	}
	defer func() {
		if err != nil {
			file.Close()
		}
	}()
	if claimed.path, err = filepath.EvalSymlinks(path); err != nil {
		return claimed, err
	}
	if claimed.path, err = filepath.Abs(claimed.path); err != nil {
		return claimed, err
	}
	if err := lockContent(file); err != nil {
		return claimed, err
	}
	if claimed.isNew, err = checkHeader(file); err != nil {
		return claimed, err
	}
	lock := flock.New(claimed.path + ".lock")
	if locked, err := lock.TryLock(); err != nil {
		return claimed, err
	} else if !locked {
		return claimed, ErrInUse
	}
	claimed.release = func() error { return errors.Join(file.Close(), lock.Unlock()) }
	return claimed, nil
}

// checkHeader reads the start of the file without SQLite, which would write to
// it. It reports whether the file is empty.
func checkHeader(file *os.File) (isNew bool, err error) {
	header, err := io.ReadAll(io.LimitReader(file, 72))
	if err != nil || len(header) == 0 {
		return true, err
	}
	if len(header) < 72 || !strings.HasPrefix(string(header), "SQLite format 3\x00") ||
		binary.BigEndian.Uint32(header[68:]) != applicationID {
		return false, ErrForeign
	}
	return false, nil
}
