package store

import (
	"database/sql"
	"net/url"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // the driver
)

// newPool returns a set of connections with the same options.
func newPool(path string, size int, options ...string) (*sql.DB, error) {
	db, err := sql.Open("sqlite", dsn(path, options...))
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(size)
	db.SetMaxIdleConns(size)
	return db, nil
}

// dsn returns the URI of a file. Options go there, so that every connection has
// them. On macOS, a sync without fullfsync stops at the drive's cache.
func dsn(path string, options ...string) string {
	uri := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: strings.Join(append([]string{"_pragma=busy_timeout(5000)", "_pragma=fullfsync(ON)", "_pragma=temp_store(MEMORY)"}, options...), "&"),
	}
	return uri.String()
}

// collect reads all of a query's rows, so that no read stays open while a slow
// client takes them: an open read keeps the write-ahead log from being reused.
func collect[T any](rows *sql.Rows, err error, scan func(*sql.Rows) (T, error)) ([]T, error) {
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		item, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}
