package jobs

import (
	"database/sql"
	"testing"
	"time"

	"energygen/internal/model"
)

func TestTheTrashKeepsADeleteForSevenDays(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	file, err := sql.Open("sqlite", s.path+"?_pragma=busy_timeout(5000)")
	must(t, err)
	defer file.Close()
	const week = 7 * 24 * time.Hour
	for _, age := range []time.Duration{week + time.Minute, week - time.Minute} {
		job, err := s.store.Job(t.Context(), s.submit(1, plain))
		must(t, err)
		_, err = s.store.TrashUploads(t.Context(), job.Upload)
		must(t, err)
		_, err = file.ExecContext(t.Context(), `UPDATE deleted_uploads SET stamp = stamp - ? WHERE id = ?`, age.Microseconds(), job.Upload)
		must(t, err)
	}
	s.Sweep(t.Context())
	for job, want := range map[int64]int{1: 0, 2: 1} {
		if restored, err := s.Restore(t.Context(), model.TrashFilter{Job: job}); restored != want || err != nil {
			t.Errorf("job %d: %d restored, %v; want %d", job, restored, err, want)
		}
	}
}
