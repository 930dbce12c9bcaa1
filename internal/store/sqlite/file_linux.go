package sqlite

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lockContent locks the file itself until it is closed, which also keeps out a
// server that knows it by a hard link or another mount. It takes the first byte,
// far from those that SQLite locks. Where that cannot be done, the lock file serves.
func lockContent(file *os.File) error {
	err := unix.FcntlFlock(file.Fd(), unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_WRLCK, Len: 1})
	if errors.Is(err, unix.EAGAIN) {
		return ErrInUse
	}
	return nil
}
