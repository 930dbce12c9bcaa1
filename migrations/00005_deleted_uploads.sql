-- +goose Up

-- An upload is deleted, for every reader, by one row here. Its jobs are then
-- removed over many small commits, and this row goes with the last of them.
CREATE TABLE deleted_uploads (
    id INTEGER PRIMARY KEY REFERENCES uploads ON DELETE CASCADE
) STRICT;
