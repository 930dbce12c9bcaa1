-- +goose Up

-- Times are microseconds since 1970, in UTC. AUTOINCREMENT keeps an id from
-- being used again after a delete.
CREATE TABLE uploads (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    name    TEXT NOT NULL,
    skipped TEXT NOT NULL -- JSON: the files that were passed over, with reasons
) STRICT;

-- A job is both its place in the queue and its row in the history.
CREATE TABLE jobs (
    id             INTEGER PRIMARY KEY AUTOINCREMENT,
    upload         INTEGER NOT NULL REFERENCES uploads,
    name           TEXT NOT NULL,
    folded_name    TEXT NOT NULL, -- in lower case, for searching
    state          TEXT NOT NULL CHECK (state IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    lane           INTEGER NOT NULL,
    attempts       INTEGER NOT NULL DEFAULT 0 CHECK (attempts >= 0),
    error          TEXT NOT NULL DEFAULT '',

    -- The instance. All are 0 for a file that could not be read.
    towers         INTEGER NOT NULL,
    r              INTEGER NOT NULL,
    g              INTEGER NOT NULL,
    p              INTEGER NOT NULL,
    extent         INTEGER NOT NULL, -- the size of the largest coordinate
    expected       INTEGER,

    -- The solution.
    energy         INTEGER,
    initial_energy INTEGER NOT NULL DEFAULT 0,
    pairs          INTEGER NOT NULL DEFAULT 0,
    quarter_turns  INTEGER NOT NULL DEFAULT 0,
    turned         INTEGER NOT NULL DEFAULT 0,
    tied           INTEGER NOT NULL DEFAULT 0,
    orientations   TEXT NOT NULL DEFAULT '', -- a digit for each tower, if they are few
    solve_time     INTEGER NOT NULL DEFAULT 0,

    created_at     INTEGER NOT NULL,
    started_at     INTEGER,
    finished_at    INTEGER,

    CHECK ((state = 'done') = (energy IS NOT NULL)),
    CHECK ((state = 'failed') = (error <> '')),
    CHECK ((state = 'queued' OR state = 'running') = (finished_at IS NULL)),
    CHECK (state <> 'running' OR (started_at IS NOT NULL AND attempts > 0)),
    CHECK (towers > 0 OR state = 'failed')
) STRICT;

CREATE INDEX jobs_by_upload ON jobs (upload);
CREATE INDEX jobs_by_state ON jobs (state);
CREATE INDEX jobs_waiting ON jobs (lane) WHERE state = 'queued';

-- The bulky parts stand apart, so that the history never reads them.
-- internal/store/blobs.go gives their layouts.
CREATE TABLE instances (
    job    INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    towers BLOB NOT NULL
) STRICT;

CREATE TABLE results (
    job      INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    outcomes BLOB NOT NULL
) STRICT;
