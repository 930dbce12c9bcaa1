-- +goose Up

-- For searching. It is NULL for an upload of one job, which the history calls by the job's name.
ALTER TABLE uploads ADD COLUMN folded_name TEXT;
UPDATE uploads SET folded_name = fold(name)
WHERE EXISTS (SELECT 1 FROM jobs WHERE upload = uploads.id LIMIT 1 OFFSET 1);

CREATE INDEX uploads_searched ON uploads (id, folded_name) WHERE folded_name IS NOT NULL;
