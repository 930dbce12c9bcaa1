//go:build !linux

package sqlite

import "os"

// lockContent does nothing here, where a lock on the file would get in SQLite's way.
func lockContent(*os.File) error { return nil }
