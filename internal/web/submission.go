package web

import (
	"cmp"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/jobs"
	"energygen/internal/testset"
)

// submit queues the instances of a posting.
func (s *server) submit(c echo.Context, p *posting) (jobs.Receipt, error) {
	submission, err := p.submission()
	if err != nil {
		return jobs.Receipt{}, jobs.InputError{Cause: err}
	}
	cost := p.size
	if cost > smallRequest || slices.ContainsFunc(submission.Files, func(f testset.File) bool { return testset.IsArchive(f.Data) }) {
		cost = heavy
	}
	leave, err := s.limits.reading.enter(c, cost)
	if err != nil {
		return jobs.Receipt{}, err
	}
	defer leave()
	return s.queue.Submit(c.Request().Context(), submission)
}

func (p *posting) submission() (jobs.Submission, error) {
	constant := func(name string) string { return cmp.Or(p.inputs.Get(name), p.inputs.Get(strings.ToUpper(name))) }
	given, err := format.Constants(constant("r"), constant("g"), constant("p"))
	submission := jobs.Submission{Name: p.inputs.Get("name"), Files: p.files, Given: given}
	if text := p.inputs.Get("text"); strings.TrimSpace(text) != "" {
		pasted := testset.File{Name: "pasted text.in", Data: []byte(text)}
		if len(p.files) == 0 {
			pasted.Name = sampleName(text)
		}
		submission.Files = append(submission.Files, pasted)
	}
	return submission, err
}
