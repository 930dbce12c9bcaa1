package web

import (
	"encoding/csv"
	"io"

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

// historyCSV streams every job that fits the filter, a page at a time, so that
// it holds neither much memory nor a read of the database.
func (s *server) historyCSV(c echo.Context) error {
	const rows = 200
	filter, err := parseFilter(c)
	if err != nil {
		return err
	}
	page, err := s.store.History(c.Request().Context(), filter, rows)
	if err != nil {
		return err
	}
	sendAs(c, csvType, "jobs.csv")
	// Without the byte-order mark, Excel would garble names that are not ASCII.
	if _, err := io.WriteString(c.Response(), "\ufeff"+csvHeader+"\n"); err != nil {
		return err
	}
	for {
		var records [][]string
		for _, job := range page.Jobs {
			records = append(records, newRecord(job).csv())
		}
		if err := csv.NewWriter(c.Response()).WriteAll(records); err != nil || page.Next == nil {
			return err
		}
		if page, err = s.store.History(c.Request().Context(), *page.Next, rows); err != nil {
			return err
		}
	}
}
