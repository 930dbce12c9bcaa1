package web

import (
	"encoding/csv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/scene"
	"energygen/internal/store"
)

const csvType = "text/csv; charset=utf-8"

func (s *server) downloadRoutes(r router) {
	r.get("/jobs.csv", s.historyCSV)
	r.get("/jobs/:id/result.csv", s.withJob(s.resultCSV))
	r.get("/jobs/:id/instance.txt", s.withJob(s.instanceText))
	r.get("/uploads/:id/answers.zip", s.withUpload(s.answersZip))
	r.get("/practice.zip", practiceZip)
	r.get("/mistakes/:name/test.zip", mistakeZip)
}

func (s *server) resultCSV(c echo.Context, job store.Job) error {
	return s.withField(c, job, func(field scene.Field) error {
		attach(c, csvType, job, "result.csv")
		return format.WriteResult(c.Response(), field.Instance, field.Outcomes)
	})
}

func (s *server) instanceText(c echo.Context, job store.Job) error {
	return s.holdTowers(c, job.Towers, func() error {
		in, err := s.store.Instance(c.Request().Context(), job)
		if err != nil {
			return err
		}
		attach(c, echo.MIMETextPlainCharsetUTF8, job, "instance.txt")
		return format.WriteInstance(c.Response(), in)
	})
}

// historyCSV streams every job that fits the filter.
func (s *server) historyCSV(c echo.Context) error {
	filter, err := parseFilter(c.QueryParams())
	if err != nil {
		return err
	}
	sendAs(c, csvType, "jobs.csv")
	// Without the byte-order mark, Excel would garble names that are not ASCII.
	records := [][]string{strings.Split("\ufeff"+csvHeader, ",")}
	return s.store.EachPage(c.Request().Context(), filter, store.NewestFirst, func(jobs []store.Job) error {
		for _, job := range jobs {
			records = append(records, newRecord(job).csv())
		}
		err := csv.NewWriter(c.Response()).WriteAll(records)
		records = records[:0]
		return err
	})
}
