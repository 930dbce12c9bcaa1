package sqlite

import (
	"context"
	"database/sql"
	"fmt"
	"io/fs"
	"os"

	"github.com/pressly/goose/v3"
)

// create turns an empty file into a database of ours, in one commit. It does so
// before the file turns to WAL, so that the application id is in the file itself
// even after a crash. Auto-vacuum lets the file shrink after a delete, and must be
// chosen before the first page is written.
//
// A start that was killed before the file turned to WAL may have left a rollback
// journal. Connecting here plays it back, which may leave the file empty again.
func create(ctx context.Context, path string) error {
	if fileSize(path) > 0 && fileSize(path+"-journal") == 0 {
		return nil
	}
	if err := runScript(ctx, path, `PRAGMA schema_version`); err != nil || fileSize(path) > 0 {
		return err
	}
	return runScript(ctx, path, fmt.Sprintf(`BEGIN; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA application_id = %d; COMMIT`, applicationID))
}

// fileSize returns 0 for a file that is missing.
func fileSize(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// migrate brings the schema up to date. It uses the writer only once the version
// is known to be one of ours, since even connecting can change the file.
func migrate(ctx context.Context, reader Reader, writer *sql.DB, migrations fs.FS) error {
	provider, err := goose.NewProvider(goose.DialectSQLite3, writer, migrations)
	if err != nil {
		return err
	}
	var version int64
	tables, err := reader.Number(`SELECT count(*) FROM sqlite_schema WHERE name = 'goose_db_version'`)
	if tables > 0 {
		version, err = reader.Number(`SELECT coalesce(max(version_id), 0) FROM goose_db_version`)
	}
	if err != nil {
		return err
	}
	if steps := provider.ListSources(); version > steps[len(steps)-1].Version {
		return ErrNewer
	}
	_, err = provider.Up(ctx)
	return err
}
