package web

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/labstack/echo/v4"

	"energygen/internal/harness"
	"energygen/internal/model"
)

func TestResultsAndCurvesJoinThoseOfTheJobs(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", pack("=1,\"2\".in", sample, "bad.in", "1 1"))
	made := a.made("layout=square&towers=1521&seed=7&wait=1m", http.StatusOK)[0] // too large for a curve that was not asked for
	small := a.made("layout=square&towers=9&seed=8&wait=1m", http.StatusOK)[0]

	// widened returns the rows of a job's own CSV, with the cells that an export adds.
	widened := func(job int64, name, file string, after ...string) (rows [][]string) {
		for _, row := range a.get(fmt.Sprintf("/jobs/%d/%s", job, file)).rows() {
			rows = append(rows, slices.Concat([]string{fmt.Sprint(job), name}, row, after))
		}
		return rows
	}
	const name = `'=1,"2".in`
	for path, want := range map[string][][]string{
		"/results.csv":          slices.Concat(widened(1, name, "result.csv"), widened(3, made.Name, "result.csv"), widened(4, small.Name, "result.csv")),
		"/results.csv?upload=3": widened(4, small.Name, "result.csv"),
		"/curves.csv":           slices.Concat(widened(1, name, "curve.csv", "3", ""), widened(4, small.Name, "curve.csv", "9", "8")),
		"/curves.csv?upload=2":  nil,
	} {
		if got := a.get(path).rows(); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s has the rows %.20q, want %.20q", path, got, want)
		}
	}
	a.get("/results.csv").is(http.StatusOK, "\ufeffjob,name,tower,x,y,initial,optimal,rotation,passive_energy,interaction_energy,also_optimal\n1,")
	a.get("/curves.csv").is(http.StatusOK, "\ufeffjob,name,p,g,p_over_g,quarter_turns,interaction,alignment,order,towers,seed\n1,")
	a.get("/jobs").is(http.StatusOK, `href="/results.csv"`, "Orientations of 3 jobs", `href="/curves.csv"`, "Curves of 2 jobs")
	a.get("/jobs?upload=3").is(http.StatusOK, `href="/results.csv?upload=3"`, `href="/curves.csv?upload=3"`, "Curves of 1 job")
}

func TestTheHistorysCSVHasTheChosenProgramsOutput(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", pack("1.in", sample, "1.ans", "35", "ada/1.out", "33", "bob/1.out", "35", "cy/1.out", "34"))
	header := strings.Split(csvHeader, ",")
	for program, want := range map[string]string{"ada": "33 mismatch", "bob": "35 match", "cy": "34 mismatch"} {
		row := a.get("/jobs.csv?program=" + program).rows()[0]
		if got := row[slices.Index(header, "output")] + " " + row[slices.Index(header, "output_verdict")]; got != want {
			t.Errorf("%s's output is %s, want %s", program, got, want)
		}
	}
}

// An interruptedWriter calls interrupt when the first bytes of a response have been sent.
type interruptedWriter struct {
	http.ResponseWriter
	interrupt func()
}

func (w interruptedWriter) Write(text []byte) (int, error) {
	defer w.interrupt()
	return w.ResponseWriter.Write(text)
}

func (w interruptedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func TestADownloadThatADeleteOvertakesIsWholeOrFails(t *testing.T) {
	t.Parallel()
	var a *app
	a = newIdleApp(t, Config{}, func(s *Server) {
		app := s.http.Handler
		s.http.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if method, path, ok := strings.Cut(r.Header.Get("Overtake-With"), " "); ok {
				w = interruptedWriter{w, sync.OnceFunc(func() { a.do(method, path, "") })}
			}
			app.ServeHTTP(w, r)
		})
	})
	a.work()
	for _, download := range []string{"/results.csv?upload={upload}", "/curves.csv?upload={upload}", "/uploads/{upload}/answers.zip"} {
		for _, request := range []string{"POST /jobs/{job}/delete", "POST /uploads/{upload}/delete", "DELETE /api/jobs/{job}", "DELETE /api/uploads/{upload}"} {
			last := a.made("layout=square&towers=256&samples=50&wait=1m", http.StatusOK)[49]
			ids := strings.NewReplacer("{job}", fmt.Sprint(last.ID), "{upload}", fmt.Sprint(last.Upload))
			whole := a.get(ids.Replace(download)).is(http.StatusOK).Body
			// On a connection that it had used before, a client would ask again by itself.
			response, err := harness.NewClient(a.URL).Do(t.Context(), http.MethodGet, ids.Replace(download), nil, "Overtake-With", ids.Replace(request))
			a.get(ids.Replace("/api/jobs/{job}")).is(http.StatusNotFound)
			if err == nil && response.Body != whole {
				t.Errorf("%s ends well with %d of its %d bytes after %s", download, len(response.Body), len(whole), request)
			}
			// This shows that it streams, too: it had begun before it read its last job.
			if err == nil && request == "DELETE /api/jobs/{job}" && !strings.Contains(download, "curves") {
				t.Errorf("%s has a job whose data was gone", download)
			}
		}
	}
}

func TestMoreTestsAreNotMadeFromAnUploadThatHasChanged(t *testing.T) {
	t.Parallel()
	a := withFourUploads(t)
	upload, err := a.store.Upload(t.Context(), 2)
	must(t, err)
	must(t, a.checkUnchanged(t.Context(), upload))
	a.trashed("/jobs/3/delete")
	err = a.moreTestsZip(echo.New().NewContext(httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/", nil), httptest.NewRecorder()), upload)
	if !errors.Is(err, model.ErrOvertaken) {
		t.Errorf("got %v", err)
	}
}

func TestAWaitForJobsThatAreDeletedEndsInNotFound(t *testing.T) {
	t.Parallel()
	for _, path := range []string{"/api/jobs?wait=1m", "/api/jobs/random?towers=5&samples=2&wait=1m"} {
		a := newIdleApp(t, Config{})
		var deleter sync.WaitGroup
		deleter.Go(func() {
			for a.do(http.MethodDelete, "/api/uploads/1", "").Status == http.StatusNotFound {
				runtime.Gosched() // until the upload is there
			}
		})
		body := sample
		if strings.Contains(path, "random") {
			body = ""
		}
		a.post(path, body).is(http.StatusNotFound, "may have been deleted")
		deleter.Wait()
	}
}
