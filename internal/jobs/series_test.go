package jobs

import (
	"database/sql"
	"testing"

	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver"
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
			if s.claim(t.Context(), laneFor(kindOf(towers, curve), towers)) != nil {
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

func TestASeriesMakesOnlyTheFieldsThatItMust(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	series := generate.Series{Recipe: generate.Recipe{Density: 8, P: 5}, Sizes: []int{solver.ContestTowers, 60, solver.MaxTowers}, Samples: 2}
	receipt, err := s.SubmitSeries(t.Context(), series, false)
	must(t, err)
	for id := receipt.First; id <= receipt.Last; id++ {
		job := s.expect(id, model.Queued)
		if made := job.Extent > 0; made != (job.Towers == solver.ContestTowers) || job.Constants != (solver.Constants{R: generate.Radius, G: 10, P: 5}) {
			t.Errorf("got %+v", job)
		}
	}

	_, err = s.store.CancelJobs(t.Context(), model.Filter{After: receipt.Last - 2})
	must(t, err)
	s.start()
	s.Wait(t.Context(), receipt.First, receipt.Last)
	job, err := s.store.Job(t.Context(), receipt.First+2)
	must(t, err)
	if in, err := s.store.Instance(t.Context(), job); err != nil || job.Extent != in.Extent() || job.Constants != in.Constants {
		t.Errorf("once it has run: got %+v, %v", job, err)
	}
}

func TestLargeCurvesHoldUpNoSmallOnes(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	_, err := s.memory.Reserve(t.Context(), memory.AllSolves, false) // so the large ones keep their workers waiting
	must(t, err)
	s.start()
	for _, towers := range []int{mediumTowers + 1, smallTowers + 1} {
		for _, samples := range []int{1, 2 + s.options.Cores} {
			series := generate.Series{Recipe: generate.Recipe{Density: max(1, towers/1500)}, Sizes: []int{towers}, Samples: samples}
			receipt, err := s.SubmitSeries(t.Context(), series, true)
			must(t, err)
			if towers < mediumTowers {
				s.Wait(t.Context(), receipt.First, receipt.Last)
			}
		}
	}
	if done, err := s.store.History(t.Context(), model.Filter{State: model.Done}, model.OldestFirst, 1000); err != nil || len(done.Jobs) != 3+s.options.Cores {
		t.Errorf("%d jobs are done: %v", len(done.Jobs), err)
	}
}
