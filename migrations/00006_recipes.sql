-- +goose Up

-- How a random field was made, as JSON, or NULL for a job that came as a file.
-- A job that is one of several samples has an empty blob in instances, since its
-- recipe gives its towers.
ALTER TABLE jobs ADD COLUMN recipe TEXT;

-- Likewise, the sizes and seeds of the random fields that make up an upload.
ALTER TABLE uploads ADD COLUMN series TEXT;
