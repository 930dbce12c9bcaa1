-- +goose Up

-- Every program's output for the job, as JSON: {"alice": 35, "bob": null}. A null
-- is an output that is not one integer. The column output still holds one of them.
ALTER TABLE jobs ADD COLUMN outputs TEXT CHECK (outputs IS NULL OR has_output);

-- Format 2 kept one output for each test, and not whose it was.
UPDATE jobs SET outputs = json_object('', output) WHERE has_output;
