package views

import (
	"strings"
	"testing"
	"time"

	"energygen/internal/model"
)

func TestALongRunSaysHowLongItHasLeft(t *testing.T) {
	t.Parallel()
	for first, want := range map[time.Duration]string{
		time.Second:      "",
		3 * time.Second:  "About 30 seconds left",
		7 * time.Second:  "About 1 minute left",
		time.Minute:      "About 9 minutes left",
		20 * time.Minute: "About 3 hours left",
	} {
		var jobs []*model.Job
		for id := range int64(10) {
			jobs = append(jobs, &model.Job{ID: id, State: model.Queued, Towers: 1})
		}
		now := time.Now()
		counter := model.NewCounter(jobs, now.Add(-first))
		counter.End(0, model.Done, 0, now)
		var page strings.Builder
		err := uploadProgress(&Upload{Summary: counter.Summary()}).Render(t.Context(), &page)
		if got := page.String(); err != nil || !strings.Contains(got, want) || strings.Contains(got, "left") != (want != "") {
			t.Errorf("after a first job of %v: got %s, %v; want %q", first, got, err, want)
		}
	}
}
