package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	_ "modernc.org/sqlite" // the driver
)

var (
	// Every connection has these. On macOS, a sync without fullfsync stops at the drive's cache.
	commonOptions = []string{"_pragma=busy_timeout(5000)", "_pragma=fullfsync(ON)", "_pragma=temp_store(MEMORY)"}
	writerOptions = []string{
		"_txlock=immediate", "_pragma=journal_mode(WAL)", "_pragma=synchronous(FULL)",
		"_pragma=foreign_keys(ON)", "_pragma=journal_size_limit(33554432)",
	}
)

// newPool returns a set of connections to a file. The options go in the file's
// URI, so that every connection has them.
func newPool(path string, size int, options ...string) (*sql.DB, error) {
	uri := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: strings.Join(slices.Concat(commonOptions, options), "&"),
	}
	pool, err := sql.Open("sqlite", uri.String())
	if err != nil {
		return nil, err
	}
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	return pool, nil
}

// runScript runs statements on a connection of their own.
func runScript(ctx context.Context, path, script string) error {
	pool, err := newPool(path, 1)
	if err != nil {
		return err
	}
	_, err = pool.ExecContext(ctx, script)
	return errors.Join(err, pool.Close())
}
