package store

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

func TestManyFoldersAreCountedWithTheirParents(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	names := []string{"top.in", "A/é/1.in", "A/é/2.in"}
	for i := range model.MaxFolders {
		names = append(names, fmt.Sprintf("B/tests/%d/input.txt", i))
	}
	add(t, s, small, names...)
	summary, err := s.Upload(t.Context(), 1)
	must(t, err)
	var got []string
	for _, f := range summary.Folders {
		got = append(got, fmt.Sprint(f.Path, f.Jobs))
	}
	if want := []string{"1", "A/é/2", fmt.Sprint("B/tests/", model.MaxFolders)}; !slices.Equal(got, want) || summary.Last != int64(len(names)) {
		t.Errorf("got %q, want %q, in %+v", got, want, summary)
	}
}

func TestASummaryIsCountedAgainOnlyWhenItMayHaveChanged(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	first := add(t, s, small, "", "", "")
	expect := func(want model.Tally) {
		t.Helper()
		if summary, err := s.Upload(t.Context(), 1); err != nil || summary.Tally != want {
			t.Fatalf("got %+v, %v; want %+v", summary.Tally, err, want)
		}
	}
	expect(model.Tally{Jobs: 3, Curves: 3, Unfinished: 3})
	_, err := s.CancelJobs(t.Context(), model.Filter{Upload: 1})
	must(t, err)
	expect(model.Tally{Jobs: 3, Curves: 3, Cancelled: 3, Retryable: 3})
	execute(t, s, `UPDATE jobs SET expected = 1`)
	expect(model.Tally{Jobs: 3, Curves: 3, Cancelled: 3, Retryable: 3}) // so it has read no job
	must(t, s.Delete(t.Context(), first))
	expect(model.Tally{Jobs: 2, Curves: 2, Cancelled: 2, Retryable: 2, Answers: model.Checks{Given: 2}})
	_, err = s.Retry(t.Context(), first+1)
	must(t, err)
	expect(model.Tally{Jobs: 2, Curves: 2, Unfinished: 1, Cancelled: 1, Retryable: 1, Answers: model.Checks{Given: 2}})
}

func TestARunningUploadIsNeverCountedAgain(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	add(t, s, small, "", "", "")
	execute(t, s, `UPDATE jobs SET expected = 1`) // which only a count of the rows would see
	for unfinished := 3; unfinished >= 0; unfinished-- {
		if summary, err := s.Upload(t.Context(), 1); err != nil || summary.Tally != (model.Tally{Jobs: 3, Curves: 3, DoneCurves: 3 - unfinished, Unfinished: unfinished}) {
			t.Fatalf("with %d jobs to go: got %+v, %v", unfinished, summary.Tally, err)
		}
		if unfinished > 0 {
			finish(t, s)
		}
	}
}

func TestAJobThatEndsDuringACountIsCountedOnce(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	first := add(t, s, small, "seen by the query", "missed by it", "")
	s.summaries.Put(1, new(keptSummary)) // as when a count begins
	finish(t, s)
	s.countEnding(1, ending{job: first + 1, state: model.Failed})
	if summary, err := s.Upload(t.Context(), 1); err != nil || summary.Done() != 1 || summary.Failed != 1 || summary.Unfinished != 1 {
		t.Errorf("got %+v, %v", summary.Tally, err)
	}
}

func TestACurveComesBackWholeOrNotAtAll(t *testing.T) {
	t.Parallel()
	curve, err := solver.Trace(t.Context(), generate.Field(200, 6, 1), solver.Options{})
	must(t, err)
	blob := encodeCurve(curve)
	if got, err := decodeCurve(blob, curve.Towers); err != nil || !reflect.DeepEqual(got, curve) {
		t.Errorf("got %+v, %v", got, err)
	}
	for size := range blob {
		if _, err := decodeCurve(blob[:size], curve.Towers); err == nil {
			t.Fatalf("%d of %d bytes passed for a curve", size, len(blob))
		}
	}
}
