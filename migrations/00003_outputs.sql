-- +goose Up

-- A test may come with a program's output as well as its answer. An output that
-- is not one integer has no value, and is wrong.
ALTER TABLE jobs ADD COLUMN has_output INTEGER NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN output INTEGER CHECK (has_output OR output IS NULL);

-- The answers that came without a test. Format 1 has them only among the skipped files.
ALTER TABLE uploads ADD COLUMN stray_answers INTEGER NOT NULL DEFAULT 0;
UPDATE uploads SET stray_answers = (
    SELECT count(*) FROM json_each(skipped)
    WHERE value ->> 'reason' IN ('an answer with no instance of the same name', 'an answer that fits more than one instance')
) WHERE skipped <> '[]';

-- With these, a filter by verdict reads only the jobs that it shows.
CREATE INDEX jobs_matching ON jobs (id) WHERE energy = expected;
CREATE INDEX jobs_mismatching ON jobs (id) WHERE energy <> expected;
CREATE INDEX jobs_output_matching ON jobs (id) WHERE energy = output;
CREATE INDEX jobs_output_mismatching ON jobs (id) WHERE has_output AND energy IS NOT NULL AND energy IS NOT output;
