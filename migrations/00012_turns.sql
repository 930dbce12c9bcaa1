-- +goose Up

-- The order of a lane's queued jobs is kept in memory, and read again at each start.
DROP INDEX jobs_waiting;
