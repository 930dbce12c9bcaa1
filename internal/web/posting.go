package web

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format/testset"
)

// A posting is the inputs and files of a request that submits instances.
type posting struct {
	inputs  url.Values
	files   []testset.File
	size    int64  // of the body
	release func() // gives the body's memory back to the budget
}

// maxParts allows every instance to have an answer and some litter.
const maxParts = 4 * testset.MaxInstances

// receive reads a request. A body that is not multipart is read by readOther.
// Even with an error there is a posting, which holds what could be read.
//
// It takes in the whole body before it looks at it. That gives a body which is
// too long or too slow its own error, and multipart needs no temporary files.
func (s *Server) receive(c echo.Context, readOther func(*posting, []byte) error) (*posting, error) {
	p := &posting{inputs: c.Request().URL.Query(), release: func() {}}
	body, err := s.readBody(c, p)
	if err != nil {
		return p, err
	}
	p.size = int64(len(body))
	if kind, parameters, _ := mime.ParseMediaType(c.Request().Header.Get(echo.HeaderContentType)); kind == echo.MIMEMultipartForm {
		return p, p.readMultipart(body, parameters["boundary"])
	}
	return p, readOther(p, body)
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
			p.inputs.Set(part.FormName(), string(data))
		case name != "" || len(data) > 0: // a browser sends an empty part when no file is chosen
			p.files = append(p.files, testset.File{Name: name, Data: data})
		}
	}
	return echo.NewHTTPError(http.StatusRequestEntityTooLarge, fmt.Sprintf(
		"the upload has more than %s; the limit is %s with their answers",
		english.Count(maxParts, "file"), english.Count(testset.MaxInstances, "test")))
}

// readEncoded takes a body as a URL-encoded form.
func (p *posting) readEncoded(body []byte) error {
	inputs, err := url.ParseQuery(string(body))
	if err != nil {
		return badRequest("the form cannot be read: " + err.Error())
	}
	maps.Copy(p.inputs, inputs)
	return nil
}

// readRaw takes a body as the one file.
func (p *posting) readRaw(body []byte) error {
	if len(body) > 0 {
		p.files = []testset.File{{Data: body}}
	}
	return nil
}

// smallForm reads the inputs of a form that has no files.
func smallForm(c echo.Context) (url.Values, error) {
	const most = 64 << 10
	c.Request().Body = http.MaxBytesReader(nil, c.Request().Body, most)
	inputs, err := c.FormParams()
	if err != nil {
		return nil, badRequest("the form cannot be read: " + err.Error())
	}
	return inputs, nil
}
