-- +goose Up

-- The order of a lane's queued jobs is kept in memory, and read again at each start.
DROP INDEX jobs_waiting;

-- To check "IN" a list of more than two values, SQLite builds a temporary table each time
-- that a statement runs, which is a large part of the cost of writing a job. These checks
-- say the same with OR. No row changes, so the schema's text can be edited in place.
PRAGMA writable_schema = ON;
UPDATE sqlite_schema SET sql = replace(replace(sql,
    'state IN (''queued'', ''running'', ''done'', ''failed'', ''cancelled'')',
    'state = ''queued'' OR state = ''running'' OR state = ''done'' OR state = ''failed'' OR state = ''cancelled'''),
    'validity IN ('''', ''valid'', ''crlf'', ''invalid'', ''other'')',
    'validity = '''' OR validity = ''valid'' OR validity = ''crlf'' OR validity = ''invalid'' OR validity = ''other''')
WHERE type = 'table' AND name = 'jobs';
PRAGMA writable_schema = RESET;
