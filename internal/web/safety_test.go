package web

import (
	"encoding/base64"
	"encoding/csv"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"energygen/views/link"
)

func TestCrossSiteWritesAreRefused(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.post("/api/jobs", sample, "Sec-Fetch-Site", "same-origin").is(http.StatusAccepted)
	for _, path := range []string{"/jobs", "/api/jobs", "/jobs/1/delete", "/jobs/random"} {
		a.post(path, sample, "Sec-Fetch-Site", "cross-site").is(http.StatusForbidden, "another site")
		a.post(path, sample, "Origin", "https://other.example").is(http.StatusForbidden, "another site")
	}
	a.post("/jobs", sample, "Origin", "http://coach.example").is(http.StatusForbidden, "http://coach.example", "pass the Host header on")
	a.get("/jobs/1", "Sec-Fetch-Site", "cross-site").is(http.StatusOK)
}

func TestLoopbackServerAnswersToLoopbackNamesAlone(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for _, host := range []string{"localhost", "LOCALHOST.:80", "app.localhost:1", "127.0.0.2:8080", "[::1]:8080"} {
		a.get("/", "Host", host).is(http.StatusOK)
	}
	for _, host := range []string{"other.example", "localhost.other.example", "127.0.0.1.other.example:80", "notlocalhost"} {
		a.get("/", "Host", host).is(http.StatusForbidden, "ENERGYGEN_PASSWORD")
	}
}

func TestPassword(t *testing.T) {
	t.Parallel()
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
	t.Parallel()
	a := newApp(t)
	for i, name := range []string{`=HYPERLINK("x")`, "+1;=2", "-3", "@A1", `<script>"../x`, "塔\r\nSet-Cookie: a=b"} {
		a.solved("name="+url.QueryEscape(name), "2 9 9 1000 0 0 0 1 1 180")
		path := link.Job(int64(i + 1))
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

func TestADownloadHasANameInASCIIToo(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("name=north+1", sample)
	a.solved("name="+url.QueryEscape("塔.in"), sample)
	for path, want := range map[string]string{
		"/jobs/1/result.csv": "attachment; filename=north-1-result.csv",
		"/jobs/2/result.csv": "attachment; filename=job-2-result.csv; filename*=utf-8''%E5%A1%94-result.csv",
	} {
		if got := a.get(path).Header.Get("Content-Disposition"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAMalformedQueryIsRefused(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for _, query := range []string{"?g=5;p=1", "?g=5%"} {
		a.post("/api/jobs"+query, sample).is(http.StatusBadRequest, "the query cannot be read")
		a.post("/jobs"+query, "text="+url.QueryEscape(sample)).is(http.StatusBadRequest)
		a.get("/jobs.csv" + query).is(http.StatusBadRequest)
	}
	a.get("/api/jobs").is(http.StatusOK, `"jobs":[]`)
}
