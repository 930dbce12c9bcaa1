package jobs

import (
	"database/sql"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver/generate"
)

func TestSamplesStoreNoTowersAndHoldUpNoOtherJob(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	series := generate.Series{Recipe: generate.Recipe{Layout: generate.LayoutSquare}, Sizes: []int{9, 33 * 33}, Samples: 3}
	receipt, err := s.SubmitSeries(t.Context(), series, false)
	must(t, err)

	db, err := sql.Open("sqlite", s.path+"?_pragma=busy_timeout(5000)")
	must(t, err)
	defer db.Close()
	var bytes int
	must(t, db.QueryRowContext(t.Context(), `SELECT sum(length(towers)) FROM instances`).Scan(&bytes))
	if bytes != 0 {
		t.Errorf("%d bytes of towers are stored", bytes)
	}
	for _, towers := range series.Sizes {
		for _, curve := range []bool{false, true} {
			if s.claim(t.Context(), laneFor(towers, curve)) != nil {
				t.Errorf("a job of %d towers would wait for samples", towers)
			}
		}
	}

	// A crash while they run loses none.
	_, _, err = s.store.Claim(t.Context(), sampleLane.batch())
	must(t, err)
	_, _, err = s.store.Recover(t.Context())
	must(t, err)
	s.start()
	s.Wait(t.Context(), receipt.First, receipt.Last)
	must(t, s.store.EachJob(t.Context(), receipt.Upload, func(job model.Job) error {
		_, err := s.store.Curve(t.Context(), job)
		return err
	}))
}
