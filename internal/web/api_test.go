package web

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"energygen/internal/harness"
)

// fields is the public interface: these names and this order never change.
var fields = strings.Fields(`id upload name state towers r g p pairs energy initial_energy quarter_turns
	expected verdict error attempts created_at started_at finished_at output output_verdict valid invalid_because`)

func TestAPIJob(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	a.post("/api/jobs?name=a&wait=1ms", sample).is(http.StatusAccepted, `"state":"queued"`, `"energy":null`, `"started_at":null`)
	a.post("/api/jobs/1/retry", "").is(http.StatusConflict, `{"error":"job 1 is queued`)
	a.post("/api/jobs/1/cancel", "").is(http.StatusOK, `"state":"cancelled"`)
	a.post("/api/jobs/1/cancel", "").is(http.StatusConflict)
	a.post("/api/jobs/1/retry", "").is(http.StatusOK, `"state":"queued"`)
	a.work()

	done := a.get("/api/jobs/1?wait=60").is(http.StatusOK,
		`{"id":1,"upload":1,"name":"a","state":"done","towers":3,"r":10,"g":10,"p":15,"pairs":1,"energy":35,`+
			`"initial_energy":25,"quarter_turns":2,"expected":null,"verdict":null,"error":null,"attempts":1,`,
		`"beyond_contest":[],"cuts":[15,15],"orientations":[0,0,180]`)
	var object map[string]json.RawMessage
	must(t, json.Unmarshal([]byte(done.Body), &object))
	want := slices.Sorted(slices.Values(append(slices.Clone(fields), "orientations", "beyond_contest", "cuts")))
	if got := slices.Sorted(maps.Keys(object)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	a.do(http.MethodDelete, "/api/jobs/1", "").is(http.StatusNoContent)
	a.get("/api/jobs/1").is(http.StatusNotFound, `{"error":"there is no job 1`)
	a.get("/api/jobs").is(http.StatusOK, `{"jobs":[],"next":null}`)
}

func TestAPISubmit(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.post("/api/jobs?wait=1m&R=10&g=10&p=15", "x,y,o\n0,0,0\n2,2,180\n").is(http.StatusOK, `"energy":20`)
	a.postParts("/api/jobs?wait=1m", "@a.in", sample, "p", "1000").is(http.StatusOK, `"name":"a.in"`, `"energy":2980`)
	a.post("/api/jobs?wait=1m", string(harness.Zip("a.in", sample, "a.ans", "35", "a.py", ""))).
		is(http.StatusOK, `"expected":35,"verdict":"match"`, `"skipped":[{"name":"a.py"`)
	a.post("/api/jobs", "1 1 1 1\n0 0 45").is(http.StatusUnprocessableEntity, `{"error":"line 2: orientation`)
	a.post("/api/jobs?wait=soon", sample).is(http.StatusBadRequest, `{"error":"wait`)
	a.post("/api/jobs", "--b\r\n\r\ncut", "Content-Type", "multipart/form-data; boundary=b").is(http.StatusBadRequest, "multipart")
	a.get("/api/nowhere").is(http.StatusNotFound, `{"error":`)
	a.do(http.MethodPut, "/api/jobs", "").is(http.StatusMethodNotAllowed, `{"error":`)
}

func TestHistoryListsEveryJobOnce(t *testing.T) {
	t.Parallel()
	const n = 450
	a := newApp(t)
	var files []string
	for i := range n {
		files = append(files, fmt.Sprintf("%d.in", i+1), sample)
	}
	for i, job := range a.solved("", string(harness.Zip(files...))) {
		if job.Name != fmt.Sprintf("%d.in", i+1) || job.ID != int64(i+1) || job.Energy != 35 {
			t.Fatalf("job %d is %+v", i+1, job)
		}
	}
	a.solved("name=other", sample)

	jobs, err := a.History(t.Context(), "q=.IN&state=done")
	must(t, err)
	text, hasMark := strings.CutPrefix(a.get("/jobs.csv?upload=1").Body, "\ufeff")
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	if !hasMark || !slices.Equal(rows[0], fields) || len(rows) != n+1 || len(jobs) != n {
		t.Fatalf("byte-order mark %v, header %q, %d rows, %d jobs", hasMark, rows[0], len(rows), len(jobs))
	}
	for i, job := range jobs {
		if job.ID != int64(n-i) || rows[i+1][0] != fmt.Sprint(n-i) {
			t.Fatalf("place %d has jobs %d and %s", i, job.ID, rows[i+1][0])
		}
	}
	a.get("/jobs?q=.in").is(http.StatusOK, `href="/jobs?before=401&q=.in#`)
}
