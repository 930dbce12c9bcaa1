package store

import (
	"database/sql"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver"
)

// copyOf copies the files that have these suffixes after path, and returns the copy's path.
func copyOf(t *testing.T, path string, suffixes ...string) string {
	t.Helper()
	copied := filepath.Join(t.TempDir(), "copy.db")
	for _, suffix := range suffixes {
		content, err := os.ReadFile(path + suffix)
		must(t, err)
		must(t, os.WriteFile(copied+suffix, content, 0o600))
	}
	return copied
}

// testdata holds a database of each released format. They are never rewritten.
func TestReleasedDatabaseOpens(t *testing.T) {
	t.Parallel()
	s := open(t, copyOf(t, "testdata/format1.db", ""))

	j := job(t, s, 1)
	in, err := s.Instance(t.Context(), j)
	must(t, err)
	outcomes, err := s.Outcomes(t.Context(), j)
	must(t, err)
	wantTowers := []solver.Tower{{X: 0, Y: 0}, {X: 2, Y: 2}, {X: -4, Y: 4, Initial: 2}}
	if j.Name != "1.in" || j.Energy != 2998 || j.Verdict() != model.Match || !slices.Equal(in.Towers, wantTowers) ||
		outcomes[2] != (solver.Outcome{Choice: solver.Choice{Optimal: 2}, Balance: -2}) {
		t.Errorf("got %+v, %+v, %+v", j, in, outcomes)
	}
	upload, err := s.Upload(t.Context(), j.Upload)
	must(t, err)
	if want := (model.Tally{Jobs: 2, Failed: 1, Curves: 1, DoneCurves: 1, Answers: model.Checks{Given: 1, Match: 1}}); upload.Tally != want || upload.Skipped[0].Name != "main.cpp" {
		t.Errorf("got %+v", upload)
	}
}

// format1-killed.db was left by kill -9, with all of its jobs in the log and one running.
func TestReleasedDatabaseOpensAfterAKill(t *testing.T) {
	t.Parallel()
	s := open(t, copyOf(t, "testdata/format1-killed.db", "", "-wal"))
	if queued, failed, err := s.Recover(t.Context()); queued != 1 || failed != 0 || err != nil {
		t.Errorf("recovered %d and failed %d: %v", queued, failed, err)
	}
	page, err := s.History(t.Context(), model.Filter{Name: "οδος"}, model.NewestFirst, 9)
	must(t, err)
	if len(page.Jobs) != 1 || page.Jobs[0].Name != "ΟΔΟΣ" || page.Jobs[0].Energy != 35 {
		t.Errorf("a stored name: got %+v", page.Jobs)
	}
	if solution := finish(t, s); solution.Energy != 2998 || job(t, s, 2).Attempts != 2 {
		t.Errorf("the interrupted job: got %+v", job(t, s, 2))
	}
	const incremental = 2
	if count(t, s, `SELECT integrity_check = 'ok' FROM pragma_integrity_check`) != 1 || count(t, s, `PRAGMA auto_vacuum`) != incremental {
		t.Error("the database is damaged, or its deletes still move pages")
	}
}

// format2.db has an upload of four tests with answers and outputs, a random field
// with its curve, and the same field solved again.
func TestFormat2KeepsItsUploadAndOutputs(t *testing.T) {
	t.Parallel()
	s := open(t, copyOf(t, "testdata/format2.db", ""))
	upload, err := s.Upload(t.Context(), 1)
	must(t, err)
	answers, outputs := model.Checks{Given: 3, Match: 2, Mismatch: 1}, model.Checks{Given: 3, Match: 1, Mismatch: 2}
	if upload.Name != "week 3" || upload.Jobs != 4 || upload.Failed != 1 || upload.Answers != answers || upload.Outputs != outputs ||
		upload.StrayAnswers != 1 || len(upload.Skipped) != 3 || len(upload.Folders) != 2 {
		t.Errorf("got %+v", upload)
	}
	if j := job(t, s, 2); j.Name != "secret/2.in" || *j.Expected != 2998 || *j.Output != 3000 {
		t.Errorf("a wrong output: got %+v", j)
	}
	if j := job(t, s, 3); !j.HasOutput || j.Output != nil {
		t.Errorf("an output that is no number: got %+v", j)
	}
	if j := job(t, s, 4); j.State != model.Failed || j.Error != `line 2: orientation "45" is not a multiple of 90 degrees` {
		t.Errorf("an unreadable test: got %+v", j)
	}
	if j := job(t, s, 6); j.Origin != job(t, s, 5).Name || j.P != 30 || j.Energy != 45500 {
		t.Errorf("a job that was solved again: got %+v", j)
	}
}

func TestFormat2KeepsItsResultsAndCurves(t *testing.T) {
	t.Parallel()
	s := open(t, copyOf(t, "testdata/format2.db", ""))
	for _, id := range []int64{1, 2, 3, 5, 6} {
		j := job(t, s, id)
		in, err := s.Instance(t.Context(), j)
		must(t, err)
		outcomes, err := s.Outcomes(t.Context(), j)
		must(t, err)
		solution, err := solver.Solve(t.Context(), in, solver.Options{})
		must(t, err)
		if j.Energy != solution.Energy || !slices.Equal(outcomes, solution.Towers) || j.TracesCurve != (id >= 5) {
			t.Errorf("got %+v, want %+v with the same outcomes", j, solution.Totals)
		}
		if j.TracesCurve {
			stored, err := s.Curve(t.Context(), j)
			must(t, err)
			traced, err := solver.Trace(t.Context(), in, solver.Options{})
			must(t, err)
			for i := range traced.Pieces { // format 2 has no order
				traced.Pieces[i].Order, traced.Pieces[i].HasOrder = 0, false
			}
			if len(stored.Pieces) != 33 || !reflect.DeepEqual(stored, traced) {
				t.Errorf("job %d: got the pieces %+v, want %+v", id, stored.Pieces, traced.Pieces)
			}
		}
	}
}

func TestMigrationsFillInWhatTheReleaseKeptInWords(t *testing.T) {
	t.Parallel()
	path := copyOf(t, "testdata/format1.db", "")
	db, err := sql.Open("sqlite", path)
	must(t, err)
	_, err = db.ExecContext(t.Context(), `UPDATE jobs SET name = 'north with R=1 G=2 P=3' WHERE id = 1;
		UPDATE uploads SET skipped = json_insert(skipped, '$[#]', json_object('name', '7.ans', 'reason', 'an answer with no instance of the same name'))`)
	must(t, err)
	must(t, db.Close())
	s := open(t, path)
	upload, err := s.Upload(t.Context(), 1)
	if first := job(t, s, 1); err != nil || upload.StrayAnswers != 1 || first.Origin != "north" || first.OutputVerdict() != "" || job(t, s, 2).Origin != "" {
		t.Errorf("got %+v, %+v, %v", upload, first, err)
	}
}

// format3.db has three tests with the outputs of two programs, and two random fields
// whose towers are not stored.
func TestFormat3KeepsItsProgramsAndRecipes(t *testing.T) {
	t.Parallel()
	s := open(t, copyOf(t, "testdata/format3.db", ""))
	upload, err := s.Upload(t.Context(), 1)
	must(t, err)
	if upload.Name != "Week 4" || upload.Answers.Match != 3 || upload.CRLF != 1 || upload.Invalid != 1 ||
		len(upload.Programs) != 2 || upload.Programs[1].Name != "bob" || upload.Programs[1].Mismatch != 1 {
		t.Errorf("got %+v", upload)
	}
	for _, id := range []int64{4, 5} {
		j := job(t, s, id)
		in, err := s.Instance(t.Context(), j)
		must(t, err)
		solution, err := solver.Solve(t.Context(), in, solver.Options{})
		must(t, err)
		stored, err := s.Curve(t.Context(), j)
		must(t, err)
		traced, err := solver.Trace(t.Context(), in, solver.Options{})
		if err != nil || solution.Energy != j.Energy || !reflect.DeepEqual(stored, traced) {
			t.Errorf("job %d: its recipe no longer gives its result: %v", id, err)
		}
	}
}

// format4.db has an upload of three tests, of which the second is in the trash, and
// an upload of one job that is there whole.
func TestFormat4KeepsItsTrashAndItsReading(t *testing.T) {
	t.Parallel()
	s := open(t, copyOf(t, "testdata/format4.db", ""))
	upload, err := s.Upload(t.Context(), 1)
	must(t, err)
	if upload.Name != "Week 5" || upload.Jobs != 2 || upload.Reading.Files != 7 || upload.Reading.PassedOver != 1 {
		t.Errorf("got %+v", upload)
	}
	if restored, err := s.Restore(t.Context(), model.TrashFilter{}); restored != 2 || err != nil {
		t.Fatalf("%d jobs were restored, %v", restored, err)
	}
	if second, last := job(t, s, 2), job(t, s, 4); second.Verdict() != model.Match || last.Energy != 35 {
		t.Errorf("got %+v and %+v", second, last)
	}
}
