package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/format/testset"
	"energygen/internal/jobs"
	"energygen/internal/model"
	"energygen/internal/solver"
)

// submit queues the instances of a posting.
func (s *Server) submit(c echo.Context, p *posting) (jobs.Receipt, error) {
	submission, err := p.submission()
	if err != nil {
		return jobs.Receipt{}, model.InputError{Cause: err}
	}
	release, err := s.reserveReading(c.Request().Context(), p.size, submission.Files)
	if err != nil {
		return jobs.Receipt{}, err
	}
	defer release()
	return s.queue.Submit(c.Request().Context(), submission)
}

func (p *posting) submission() (jobs.Submission, error) {
	constant := func(name string) string { return cmp.Or(p.inputs.Get(name), p.inputs.Get(strings.ToUpper(name))) }
	given, err := format.Constants(constant("r"), constant("g"), constant("p"))
	curve, curveErr := parseCurve(p.inputs)
	submission := jobs.Submission{Name: p.inputs.Get("name"), Files: p.files, Given: given, Curve: curve}
	if text := strings.TrimSpace(p.inputs.Get("expected")); text != "" {
		expected, expectedErr := format.Integer("your answer", text)
		submission.Expected, err = &expected, errors.Join(err, expectedErr)
	}
	if text := p.inputs.Get("text"); strings.TrimSpace(text) != "" {
		submission.Pasted = &testset.File{Name: "pasted text.in", Data: []byte(text)}
		if len(p.files) == 0 {
			submission.Pasted.Name = sampleName(text)
		}
	}
	return submission, errors.Join(err, curveErr)
}

// parseAgain reads the inputs with which a job, or an upload, is solved again.
func parseAgain(inputs url.Values) (given solver.Constants, curve bool, err error) {
	given, err = format.Constants(inputs.Get("r"), inputs.Get("g"), inputs.Get("p"))
	curve, curveErr := parseCurve(inputs)
	if err := errors.Join(err, curveErr); err != nil {
		return given, curve, model.InputError{Cause: err}
	}
	return given, curve, nil
}

// parseCurve reads whether a request asks for the curve of what it submits.
func parseCurve(inputs url.Values) (bool, error) {
	curve, err := strconv.ParseBool(cmp.Or(inputs.Get("curve"), "0"))
	if err != nil {
		return false, fmt.Errorf("curve is %q, but must be 1 or 0", inputs.Get("curve"))
	}
	return curve, nil
}
