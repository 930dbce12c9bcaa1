-- +goose Up

-- Whether a contest's validator would accept the job's file as it was sent.
-- internal/format/valid.go explains the words. '' means that nothing was checked:
-- the job had no file, or is older than this column.
ALTER TABLE jobs ADD COLUMN validity TEXT NOT NULL DEFAULT ''
    CHECK (validity IN ('', 'valid', 'crlf', 'invalid', 'other'));
ALTER TABLE jobs ADD COLUMN invalid_because TEXT NOT NULL DEFAULT ''
    CHECK ((invalid_because <> '') = (validity = 'invalid' OR validity = 'other'));

CREATE INDEX jobs_invalid ON jobs (id) WHERE invalid_because <> '';
