-- +goose Up

-- A delete marks its uploads or its jobs with a stamp: the time, made to rise with
-- every delete. What is marked is in the trash until the trash is emptied
-- up to its stamp. It is then gone for good, and its rows are removed in small commits.
-- A final delete has the stamp 0, as do the marks of earlier formats.
CREATE TABLE trash (
    last_stamp INTEGER NOT NULL,
    emptied    INTEGER NOT NULL
) STRICT;
INSERT INTO trash VALUES (0, 0);

ALTER TABLE deleted_uploads ADD COLUMN stamp INTEGER NOT NULL DEFAULT 0;
CREATE INDEX deleted_uploads_by_stamp ON deleted_uploads (stamp);

-- With the ids of a large upload's jobs, the history steps over them without reading them.
ALTER TABLE deleted_uploads ADD COLUMN first_job INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deleted_uploads ADD COLUMN last_job INTEGER NOT NULL DEFAULT 0;
CREATE INDEX deleted_uploads_large ON deleted_uploads (first_job, last_job) WHERE last_job - first_job >= 100;

-- An upload that has no mark of its own always has a job without one.
CREATE TABLE deleted_jobs (
    id    INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    stamp INTEGER NOT NULL
) STRICT;
CREATE INDEX deleted_jobs_by_stamp ON deleted_jobs (stamp);

-- It rises whenever the upload loses jobs or gets them back.
ALTER TABLE uploads ADD COLUMN edition INTEGER NOT NULL DEFAULT 0;
