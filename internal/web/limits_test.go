package web

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"energygen/internal/format/testset"
	"energygen/internal/harness"
	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store/sqlite"
)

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
		is(http.StatusRequestEntityTooLarge, "10,000 tests")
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

	for err, want := range map[error]int{model.ErrQueueFull: http.StatusTooManyRequests, sqlite.WriteError{Cause: io.EOF}: http.StatusInsufficientStorage} {
		if status, message := explain(err); status != want || message != err.Error() {
			t.Errorf("%v: got %d %q", err, status, message)
		}
	}
}

func TestLargeTransfersShareBoundedMemory(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{}, impatient)
	a.work()
	a.solved("", string(harness.Text(generate.Field(20_000, 1, 1))))

	// The server asks for a body only once it has reserved memory for it.
	for range 4 {
		conn := a.send(strings.Replace(declare(maxRequest), "\r\n", "\r\nExpect: 100-continue\r\n", 1))
		a.replyOn(conn).is(http.StatusContinue)
	}
	a.replyOn(a.send(declare(2*memory.MiB))).is(http.StatusTooManyRequests, "limit of memory")
	a.reserveTowers(memory.Towers.Large)
	a.get("/jobs/1/result.csv").is(http.StatusTooManyRequests, "limit of memory")

	a.solved("", sample) // small ones still pass
	a.get("/jobs/2/result.csv").is(http.StatusOK)
	for padding, want := range map[int]int{0: http.StatusAccepted, memory.Small / 2: http.StatusAccepted, memory.Small: http.StatusTooManyRequests} {
		chunked := io.MultiReader(strings.NewReader(sample + strings.Repeat(" ", padding)))
		response, err := a.Do(t.Context(), http.MethodPost, "/api/jobs", chunked)
		must(t, err)
		reply{response, t}.is(want)
	}
}

func TestAPictureReservesMemoryForItsOwnSize(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{}, impatient)
	a.work()
	a.solved("", sample)
	a.reserveTowers(memory.Towers.Large)
	a.get("/jobs/1/map.png?w=200&h=200").is(http.StatusOK, "PNG")
	a.get("/jobs/1/map.png?w=356&h=356").is(http.StatusOK, "PNG") // a phone's
	a.get("/jobs/1/map.png?w=1600&h=1600").is(http.StatusTooManyRequests)
}

func TestTheLargestInstanceFitsTheBudgetFourTimes(t *testing.T) {
	t.Parallel()
	if fits := memory.Towers.Large / (bytesPerTower * solver.MaxTowers); fits != 4 {
		t.Errorf("it fits %d times", fits)
	}
}
