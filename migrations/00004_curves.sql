-- +goose Up

-- Only a job that asked for its curve has it stored. A small job's is traced
-- whenever it is wanted.
ALTER TABLE jobs ADD COLUMN traces_curve INTEGER NOT NULL DEFAULT 0;

CREATE TABLE curves (
    job   INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    curve BLOB NOT NULL -- internal/store/blobs.go gives its layout
) STRICT;

-- For a job that solves another's towers again, what the first of them was
-- called. Format 1 has that only as the start of the job's own name.
ALTER TABLE jobs ADD COLUMN origin TEXT NOT NULL DEFAULT '';
UPDATE jobs SET origin = substr(name, 1, instr(name, ' with R=') - 1)
WHERE name GLOB '* with R=[0-9]* G=[0-9]* P=[0-9]*';
