-- +goose Up

-- A delete only marks its pages as free, and they go back to the disk later, in
-- steps. Moving them in the same commit could take as much room as it frees.
PRAGMA auto_vacuum = INCREMENTAL;

-- fold is the program's own function. It leaves lower-case ASCII as it is.
UPDATE jobs SET folded_name = fold(name) WHERE name GLOB '*[^ -~]*';
