package web

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/jobs"
	"energygen/internal/testset"
)

// A posting is the fields and files of a request that submits instances.
type posting struct {
	fields url.Values
	files  []testset.File
}

// maxParts leaves room for every instance to have an answer and some litter.
const maxParts = 4 * testset.MaxInstances

// submit reads a request, queues its instances, and calls done with the outcome
// while the posting's memory is still accounted for. A body that is not
// multipart is read by readOther.
func (s *server) submit(c echo.Context, readOther func(*posting, []byte) error, done func(*posting, jobs.Receipt, error) error) error {
	p := &posting{fields: c.Request().URL.Query()}
	size := c.Request().ContentLength
	if size > maxRequest {
		return done(p, jobs.Receipt{}, errBodyTooLarge)
	} else if size < 0 { // not declared
		size = maxRequest
	}
	leave, err := s.limits.bodies.enter(c, size)
	if err != nil {
		return done(p, jobs.Receipt{}, err)
	}
	defer leave()

	var receipt jobs.Receipt
	if size, err = p.read(c, readOther); err == nil {
		receipt, err = s.queuePosting(c, p, size)
	}
	return done(p, receipt, err)
}

// read takes in the whole body before it looks at it. That gives a body which is
// too long or too slow its own error, and multipart needs no temporary files.
func (p *posting) read(c echo.Context, readOther func(*posting, []byte) error) (size int64, err error) {
	body, err := readBody(c)
	if err != nil {
		return 0, err
	}
	if kind, parameters, _ := mime.ParseMediaType(c.Request().Header.Get(echo.HeaderContentType)); kind == echo.MIMEMultipartForm {
		return int64(len(body)), p.readMultipart(body, parameters["boundary"])
	}
	return int64(len(body)), readOther(p, body)
}

func (s *server) queuePosting(c echo.Context, p *posting, size int64) (jobs.Receipt, error) {
	constant := func(name string) string { return cmp.Or(p.fields.Get(name), p.fields.Get(strings.ToUpper(name))) }
	given, err := format.Constants(constant("r"), constant("g"), constant("p"))
	if err != nil {
		return jobs.Receipt{}, jobs.InputError{Cause: err}
	}
	files := p.files
	if text := []byte(p.fields.Get("text")); len(bytes.TrimSpace(text)) > 0 {
		pasted := testset.File{Data: text}
		if len(files) > 0 {
			pasted.Name = "pasted text.in"
		} else {
			pasted.Name = sampleName(p.fields.Get("text"))
		}
		files = append(files, pasted)
	}
	if size > smallRequest || slices.ContainsFunc(files, func(f testset.File) bool { return format.LooksZipped(f.Data) }) {
		size = heavy
	}
	leave, err := s.limits.reading.enter(c, size)
	if err != nil {
		return jobs.Receipt{}, err
	}
	defer leave()
	return s.queue.Submit(c.Request().Context(), jobs.Submission{Name: p.fields.Get("name"), Files: files, Given: given})
}

func readBody(c echo.Context) ([]byte, error) {
	request := c.Request()
	body := bytes.NewBuffer(make([]byte, 0, max(request.ContentLength, 0)+bytes.MinRead))
	switch _, err := body.ReadFrom(io.LimitReader(request.Body, maxRequest+1)); {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, echo.NewHTTPError(http.StatusRequestTimeout, "the request came too slowly")
	case err != nil:
		return nil, badRequest("the request was cut short: " + err.Error())
	case body.Len() > maxRequest:
		return nil, errBodyTooLarge
	}
	return body.Bytes(), nil
}

func (p *posting) readMultipart(body []byte, boundary string) error {
	parts := multipart.NewReader(bytes.NewReader(body), boundary)
	content := bytes.NewBuffer(make([]byte, 0, len(body)+bytes.MinRead)) // one allocation for all parts
	for range maxParts + 1 {
		start := content.Len()
		part, err := parts.NextPart()
		switch err {
		case io.EOF: //nolint:errorlint // a wrapped EOF is a form that was cut short
			return nil
		case nil:
			_, err = content.ReadFrom(part)
		}
		if err != nil {
			return badRequest("the multipart form cannot be read: " + err.Error())
		}
		data := content.Bytes()[start:]
		// Part.FileName would drop the folders, which tell tests apart.
		_, disposition, _ := mime.ParseMediaType(part.Header.Get(echo.HeaderContentDisposition))
		switch name := disposition["filename"]; {
		case part.FormName() != "file" && (name == "" || part.FormName() == "text"):
			p.fields.Set(part.FormName(), string(data))
		case name != "" || len(data) > 0: // a browser sends an empty part when no file is chosen
			p.files = append(p.files, testset.File{Name: name, Data: data})
		}
	}
	return echo.NewHTTPError(http.StatusRequestEntityTooLarge, fmt.Sprintf(
		"the upload has more than %s; the limit is %s with their answers",
		english.Count(maxParts, "file"), english.Count(testset.MaxInstances, "instance")))
}

// readEncoded takes a body as a URL-encoded form.
func (p *posting) readEncoded(body []byte) error {
	fields, err := url.ParseQuery(string(body))
	if err != nil {
		return badRequest("the form cannot be read: " + err.Error())
	}
	maps.Copy(p.fields, fields)
	return nil
}

// readRaw takes a body as the one file.
func (p *posting) readRaw(body []byte) error {
	if len(body) > 0 {
		p.files = []testset.File{{Data: body}}
	}
	return nil
}

// smallForm reads the fields of a form that has no files.
func smallForm(c echo.Context) (url.Values, error) {
	const most = 64 << 10
	c.Request().Body = http.MaxBytesReader(nil, c.Request().Body, most)
	fields, err := c.FormParams()
	if err != nil {
		return nil, badRequest("the form cannot be read: " + err.Error())
	}
	return fields, nil
}
