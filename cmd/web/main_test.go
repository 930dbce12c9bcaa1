package main

import (
	"context"
	"io"
	"net/http"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"energygen/internal/harness"
)

const sample = "3 10 10 15\n0 0 0\n2 2 180\n100 100 180\n"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// serve runs the whole program on a free port for the time of use.
func serve(t *testing.T, database, password string, use func(harness.Client)) {
	t.Helper()
	c, err := parseConfig([]string{"-addr", "127.0.0.1:0", "-db", database}, password, t.Output())
	must(t, err)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		err := run(ctx, c, stdout, io.Discard)
		stdout.CloseWithError(err)
		ended <- err
	}()
	url, err := harness.ReadURL(printed)
	must(t, err)
	use(harness.NewClient(url))
	stop()
	must(t, <-ended)
}

func TestHistoryIsWholeAfterARestart(t *testing.T) {
	t.Parallel()
	database := filepath.Join(t.TempDir(), "test.db")
	var seen [2][]string
	for i := range seen {
		serve(t, database, "", func(client harness.Client) {
			if i == 0 {
				_, err := client.Submit(t.Context(), "wait=1m", harness.Zip("a.in", sample, "a.ans", "35", "b.in", "bad", "c.pdf", ""))
				must(t, err)
			}
			for _, path := range []string{"/jobs.csv", "/jobs?upload=1", "/jobs/1/result.csv", "/jobs/1/instance.txt"} {
				body, err := client.Call(t.Context(), http.MethodGet, path, nil)
				must(t, err)
				seen[i] = append(seen[i], string(body))
			}
		})
	}
	if !reflect.DeepEqual(seen[0], seen[1]) || !strings.Contains(seen[1][0], ",35,match,") {
		t.Errorf("before: %q\nafter: %q", seen[0], seen[1])
	}
}

func TestThePasswordTakesThePlaceOfTheHostCheck(t *testing.T) {
	t.Parallel()
	for password, want := range map[string]int{"": http.StatusForbidden, "secret": http.StatusUnauthorized} {
		serve(t, filepath.Join(t.TempDir(), "test.db"), password, func(client harness.Client) {
			if response, err := client.Do(t.Context(), http.MethodGet, "/", nil, "Host", "towers.example"); err != nil || response.Status != want {
				t.Errorf("password %q: got %d, %v", password, response.Status, err)
			}
		})
	}
}

func TestAnOpenAddressNeedsAPasswordOrPublic(t *testing.T) {
	t.Parallel()
	for c, allowed := range map[config]bool{
		{address: "127.0.0.1:0"}:       true,
		{address: "[::1]:0"}:           true,
		{address: ":0"}:                false,
		{address: "0.0.0.0:0"}:         false,
		{address: ":0", public: true}:  true,
		{address: ":0", password: "x"}: true,
	} {
		if _, err := c.listenAddress(); (err == nil) != allowed || err != nil && !strings.Contains(err.Error(), "-public") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestBadFlagsAreExplained(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{"-workers 0": "-workers is 0", "-max-pairs -1": "-max-pairs is -1", "extra": `"extra"`} {
		var stderr strings.Builder
		if _, err := parseConfig(strings.Fields(args), "", &stderr); err == nil || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: got %v, %q", args, err, stderr.String())
		}
	}
}
