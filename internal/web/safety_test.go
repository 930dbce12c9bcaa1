package web

import (
	"bufio"
	"encoding/base64"
	"encoding/csv"
	"fmt"
	"io"
	"mime"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"energygen/internal/generate"
	"energygen/internal/harness"
	"energygen/internal/store"
	"energygen/internal/testset"
	"energygen/views"
)

func TestCrossSiteWritesAreRefused(t *testing.T) {
	a := newApp(t)
	a.post("/api/jobs", sample, "Sec-Fetch-Site", "same-origin").is(http.StatusAccepted)
	for _, path := range []string{"/jobs", "/api/jobs", "/jobs/1/delete", "/jobs/random"} {
		a.post(path, sample, "Sec-Fetch-Site", "cross-site").is(http.StatusForbidden, "another site")
		a.post(path, sample, "Origin", "https://other.example").is(http.StatusForbidden, "another site")
	}
	a.get("/jobs/1", "Sec-Fetch-Site", "cross-site").is(http.StatusOK)
}

func TestLoopbackServerAnswersToLoopbackNamesAlone(t *testing.T) {
	a := newApp(t)
	for _, host := range []string{"localhost", "LOCALHOST.:80", "app.localhost:1", "127.0.0.2:8080", "[::1]:8080"} {
		a.get("/", "Host", host).is(http.StatusOK)
	}
	for _, host := range []string{"other.example", "localhost.other.example", "127.0.0.1.other.example:80", "notlocalhost"} {
		a.get("/", "Host", host).is(http.StatusForbidden, "ENERGYGEN_PASSWORD")
	}
}

func TestPassword(t *testing.T) {
	a := newIdleApp(t, Config{Password: "sésame"})
	basic := func(credentials string) string {
		return "Basic " + base64.StdEncoding.EncodeToString([]byte(credentials))
	}
	for _, path := range []string{"/", "/jobs.csv", "/api/jobs", "/static/base.css"} {
		if r := a.get(path).is(http.StatusUnauthorized); !strings.HasPrefix(r.Header.Get("WWW-Authenticate"), "Basic ") {
			t.Errorf("%s asks for no password", path)
		}
		a.get(path, "Authorization", basic("sésame:")).is(http.StatusUnauthorized)
		a.get(path, "Authorization", basic("anyone:sésame"), "Host", "towers.example").is(http.StatusOK)
	}
	a.get("/healthz/../jobs").is(http.StatusUnauthorized)
	a.post("/api/jobs", sample).is(http.StatusUnauthorized)
	a.get("/healthz").is(http.StatusOK)
	must(t, a.store.Close())
	a.get("/healthz").is(http.StatusServiceUnavailable)
}

func TestANameStaysText(t *testing.T) {
	a := newApp(t)
	for i, name := range []string{`=HYPERLINK("x")`, "+1;=2", "-3", "@A1", `<script>"../x`, "塔\r\nSet-Cookie: a=b"} {
		a.solved("name="+url.QueryEscape(name), "2 9 9 1000 0 0 0 1 1 180")
		path := views.JobPath(int64(i + 1))
		for _, page := range []reply{a.get(path), a.get("/jobs"), a.get("/jobs?q=" + url.QueryEscape(name))} {
			policy := page.Header.Get("Content-Security-Policy")
			if strings.Contains(page.Body, "<script>") || !strings.Contains(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
				t.Errorf("%q is unsafe in a page, under %q", name, policy)
			}
		}
		_, disposition, err := mime.ParseMediaType(a.get(path + "/result.csv").Header.Get("Content-Disposition"))
		if err != nil || strings.ContainsAny(disposition["filename"], `/"<:=`) {
			t.Errorf("%q downloads as %q, %v", name, disposition, err)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(a.get("/jobs.csv").Body)).ReadAll()
	must(t, err)
	var names []string
	for _, row := range rows[1:] {
		names = append(names, row[2])
	}
	if want := []string{"塔  Set-Cookie: a=b", `<script>"../x`, "'@A1", "'-3", "'+1;'=2", `'=HYPERLINK("x")`}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
	a.solved("", "2 9 9 1 0 0 0 1 1 180")
	a.get("/jobs.csv").is(http.StatusOK, ",18,-16,") // a negative number stays a number
}

// send writes the start of a request to a connection of its own.
func (a *app) send(request string) net.Conn {
	conn, err := new(net.Dialer).DialContext(a.t.Context(), "tcp", strings.TrimPrefix(a.URL, "http://"))
	must(a.t, err)
	a.t.Cleanup(func() { _ = conn.Close() })
	_, err = io.WriteString(conn, request)
	must(a.t, err)
	return conn
}

func (a *app) replyOn(conn net.Conn) reply {
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	must(a.t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(a.t, err)
	return reply{harness.Response{Status: response.StatusCode, Body: string(body)}, a.t}
}

func declare(length int) string {
	return fmt.Sprintf("POST /api/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", length)
}

func TestEachLimitIsNamed(t *testing.T) {
	a := newApp(t)
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)

	a.replyOn(a.send(declare(maxRequest+1))).is(http.StatusRequestEntityTooLarge, "64 MiB")
	undeclared := io.MultiReader(strings.NewReader(strings.Repeat(" ", maxRequest+1)))
	response, err := a.Do(t.Context(), http.MethodPost, "/jobs", undeclared, "Content-Type", "multipart/form-data; boundary=b")
	must(t, err)
	reply{response, t}.is(http.StatusRequestEntityTooLarge, "64 MiB")

	a.post("/api/jobs", string(harness.Zip(slices.Repeat([]string{"a.in", sample}, testset.MaxInstances+1)...))).
		is(http.StatusRequestEntityTooLarge, "10,000 instances")
	padding := "%PDF" + strings.Repeat("\x00", testset.MaxUnpacked/32)
	a.postParts("/api/jobs", slices.Repeat([]string{"@a.zip", string(harness.Zip("a.in", padding))}, 32)...).
		is(http.StatusRequestEntityTooLarge, "256 MiB")
	for want, file := range map[string]string{
		"100,000 pairs":         string(harness.Text(generate.Field(500, 5000, 1))),
		"from 1 to 2,000,000":   "2000001 1 1 1",
		"±1,000,000,000":        "1 1 1 1 0 -1000000001 0",
		"R is 1,000,000,001":    "1 1000000001 1 1 0 0 0",
		"be from 1 to 1,000,00": "1 1 1000001 1 0 0 0",
	} {
		a.post("/api/jobs", file).is(http.StatusUnprocessableEntity, want)
	}
	a.get("/api/jobs").is(http.StatusOK, `"jobs":[]`)
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("temporary files: %v, %v", left, err)
	}

	for err, want := range map[error]int{store.ErrQueueFull: http.StatusTooManyRequests, store.WriteError{Cause: io.EOF}: http.StatusInsufficientStorage} {
		if status, message := explain(err); status != want || message != err.Error() {
			t.Errorf("%v: got %d %q", err, status, message)
		}
	}
}

func TestLargeTransfersShareBoundedMemory(t *testing.T) {
	a := newIdleApp(t, Config{}, func(s *server) {
		s.limits.bodies.patience, s.limits.towers.patience = time.Millisecond, time.Millisecond
	})
	a.work()
	a.solved("", string(harness.Text(generate.Field(20_000, 1, 1))))

	// The server asks for a body only once it has made room for it.
	for range 4 {
		conn := a.send(strings.Replace(declare(maxRequest), "\r\n", "\r\nExpect: 100-continue\r\n", 1))
		a.replyOn(conn).is(http.StatusContinue)
	}
	a.replyOn(a.send(declare(2*mebibyte))).is(http.StatusTooManyRequests, "limit of memory")
	must(t, a.limits.towers.large.Acquire(t.Context(), largeTowersRoom))
	a.get("/jobs/1/result.csv").is(http.StatusTooManyRequests, "limit of memory")

	a.solved("", sample) // small ones still pass
	a.get("/jobs/2/result.csv").is(http.StatusOK)
}

func TestAStalledClientIsDropped(t *testing.T) {
	a := newIdleApp(t, Config{}, func(s *server) { s.limits.stall = 200 * time.Millisecond })
	a.replyOn(a.send(declare(100)+"3 10")).is(http.StatusRequestTimeout, "too slowly")
	// Waiting for a job is not stalling.
	a.post("/api/jobs?wait=500ms", sample).is(http.StatusAccepted, `"state":"queued"`)
}
