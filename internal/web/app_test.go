package web

import (
	"bytes"
	"context"
	"html"
	"log/slog"
	"mime/multipart"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"energygen/internal/harness"
	"energygen/internal/jobs"
	"energygen/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// An app is the real server on a real database.
type app struct {
	harness.Client
	*Server
	t *testing.T
}

// newIdleApp returns an app whose jobs wait until work is called.
func newIdleApp(t *testing.T, config Config, adjust ...func(*Server)) *app {
	t.Helper()
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	log := slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelError}))
	queue, err := jobs.New(t.Context(), db, log, jobs.Config{MaxPairs: 100_000})
	must(t, err)
	s := NewServer(db, queue, log, config)
	for _, change := range adjust {
		change(s)
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	go func() { _ = s.Serve(listener) }() // until it is closed
	t.Cleanup(func() { must(t, s.Close()) })
	return &app{harness.NewClient("http://" + listener.Addr().String()), s, t}
}

func newApp(t *testing.T) *app {
	t.Helper()
	a := newIdleApp(t, Config{LoopbackOnly: true})
	a.work()
	return a
}

func (a *app) work() {
	done := make(chan error)
	go func() { done <- a.queue.Run(a.t.Context()) }()
	a.t.Cleanup(func() { must(a.t, <-done) })
}

// A reply is a response that a test can make claims about.
type reply struct {
	harness.Response
	t *testing.T
}

func (a *app) do(method, path, body string, headers ...string) reply {
	a.t.Helper()
	ctx, cancel := context.WithTimeout(a.t.Context(), time.Minute)
	defer cancel()
	response, err := a.Do(ctx, method, path, strings.NewReader(body), headers...)
	must(a.t, err)
	return reply{response, a.t}
}

func (a *app) get(path string, headers ...string) reply {
	a.t.Helper()
	return a.do(http.MethodGet, path, "", headers...)
}

func (a *app) post(path, body string, headers ...string) reply {
	a.t.Helper()
	return a.do(http.MethodPost, path, body, append([]string{"Content-Type", "application/x-www-form-urlencoded"}, headers...)...)
}

// postParts posts a multipart form of names and values. A name that starts
// with @ is a file's.
func (a *app) postParts(path string, parts ...string) reply {
	a.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(parts); i += 2 {
		if name, isFile := strings.CutPrefix(parts[i], "@"); isFile {
			file, err := form.CreateFormFile("file", name)
			must(a.t, err)
			_, err = file.Write([]byte(parts[i+1]))
			must(a.t, err)
		} else {
			must(a.t, form.WriteField(name, parts[i+1]))
		}
	}
	must(a.t, form.Close())
	return a.post(path, body.String(), "Content-Type", form.FormDataContentType())
}

// solved submits a file through the API, and waits for its jobs.
func (a *app) solved(query, file string) []harness.Job {
	a.t.Helper()
	jobs, err := a.Submit(a.t.Context(), "wait=1m&"+query, []byte(file))
	must(a.t, err)
	return jobs
}

// follow waits for the job that a form led to, and returns its path.
func (a *app) follow(r reply) string {
	a.t.Helper()
	path := r.is(http.StatusSeeOther).Header.Get("Location")
	a.get("/api" + path + "?wait=1m").is(http.StatusOK)
	return path
}

// is checks the status, and that the body has each of the texts.
func (r reply) is(status int, texts ...string) reply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("status %d, want %d: %.600s", r.Status, status, r.Body)
	}
	for _, text := range texts {
		if !strings.Contains(html.UnescapeString(r.Body), text) {
			r.t.Errorf("no %q in %.3000s", text, r.Body)
		}
	}
	return r
}

// lacks checks that the body has none of the texts.
func (r reply) lacks(texts ...string) {
	r.t.Helper()
	for _, text := range texts {
		if strings.Contains(html.UnescapeString(r.Body), text) {
			r.t.Errorf("%q is in %.3000s", text, r.Body)
		}
	}
}
