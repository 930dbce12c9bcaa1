package harness

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"
)

// A Job is the API's view of one. It is spelled out here, apart from the
// server's own type, so that a change to the interface breaks the tests.
type Job struct {
	ID            int64
	Upload        int64
	Name, State   string
	Towers        int
	R, G, P       int64
	Pairs, Energy int64
	InitialEnergy int64 `json:"initial_energy"`
	QuarterTurns  int64 `json:"quarter_turns"`
	Expected      *int64
	Verdict       string
	Output        *int64
	OutputVerdict string `json:"output_verdict"`
	Error         string
	Attempts      int
	CreatedAt     time.Time `json:"created_at"`
	StartedAt     time.Time `json:"started_at"`
	FinishedAt    time.Time `json:"finished_at"`
	BeyondContest []string  `json:"beyond_contest"`
	Orientations  []int
}

// A Client talks to one server. It does not follow redirects.
type Client struct {
	URL  string
	http *http.Client
}

// NewClient returns a client for the server at url.
func NewClient(url string) Client {
	return Client{url, &http.Client{
		Transport:     &http.Transport{MaxIdleConnsPerHost: 64},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// A Response has been read to its end.
type Response struct {
	Status int
	Header http.Header
	Body   string
}

// Do sends a request. Headers come as pairs of a name and a value.
func (c Client) Do(ctx context.Context, method, path string, body io.Reader, headers ...string) (Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.URL+path, body)
	if err != nil {
		return Response{}, err
	}
	for i := 0; i+1 < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := c.http.Do(request)
	if err != nil {
		return Response{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return Response{response.StatusCode, response.Header, string(content)}, err
}

// Call is Do for a request that should succeed. It returns the body.
func (c Client) Call(ctx context.Context, method, path string, body []byte) ([]byte, error) {
	response, err := c.Do(ctx, method, path, bytes.NewReader(body))
	if err == nil && response.Status >= http.StatusMultipleChoices {
		err = fmt.Errorf("%s %s: status %d: %.300s", method, path, response.Status, response.Body)
	}
	return []byte(response.Body), err
}

// Submit posts a file to the API, and returns its jobs.
func (c Client) Submit(ctx context.Context, query string, file []byte) ([]Job, error) {
	var reply struct{ Jobs []Job }
	body, err := c.Call(ctx, http.MethodPost, "/api/jobs?"+query, file)
	if err == nil {
		err = json.Unmarshal(body, &reply)
	}
	return reply.Jobs, err
}

// Job returns a job, after waiting at most that long for it to end.
func (c Client) Job(ctx context.Context, id int64, wait time.Duration) (job Job, err error) {
	body, err := c.Call(ctx, http.MethodGet, fmt.Sprintf("/api/jobs/%d?wait=%s", id, wait), nil)
	if err == nil {
		err = json.Unmarshal(body, &job)
	}
	return job, err
}

// History returns every job that fits the query, following the pages.
func (c Client) History(ctx context.Context, query string) (all []Job, err error) {
	for next := c.URL + "/api/jobs?" + query; next != ""; {
		var page struct {
			Jobs []Job
			Next string
		}
		body, err := c.Call(ctx, http.MethodGet, next[len(c.URL):], nil)
		if err == nil {
			err = json.Unmarshal(body, &page)
		}
		if err != nil {
			return nil, err
		}
		all, next = append(all, page.Jobs...), page.Next
	}
	return all, nil
}
