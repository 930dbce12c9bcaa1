-- +goose Up

-- How the upload's files were read, as JSON. It is NULL if the upload had no
-- files, or is older than this column.
ALTER TABLE uploads ADD COLUMN reading TEXT;
