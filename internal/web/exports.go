package web

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/model"
	"energygen/internal/solver"
)

// An export is a CSV of all the jobs that fit a filter.
type export struct {
	name   string
	order  model.Order
	header func(*bufio.Writer) error
	rows   func(context.Context, *bufio.Writer, model.Job) error
}

// sendExport streams an export, so it holds one job's data at a time however many there are.
func (s *Server) sendExport(c echo.Context, e export) error {
	filter, err := parseFilter(c.QueryParams())
	if err != nil {
		return err
	}
	return plainFile(csvType, e.name).send(c, func(ctx context.Context) error {
		out := bufio.NewWriterSize(c.Response(), 32<<10)
		// Without the byte-order mark, Excel would garble names that are not ASCII.
		_, _ = out.WriteString("\ufeff") // a bufio.Writer repeats its first error at every later call
		if err := e.header(out); err != nil {
			return err
		}
		if err := s.store.Export(ctx, filter, e.order, func(job model.Job) error { return e.rows(ctx, out, job) }); err != nil {
			return err
		}
		return out.Flush()
	})
}

// historyCSV has a row for each job. If the filter names a program, the output is that program's.
func (s *Server) historyCSV(c echo.Context) error {
	program := c.QueryParam("program")
	return s.sendExport(c, export{
		name: "jobs.csv", order: model.NewestFirst,
		header: func(out *bufio.Writer) error {
			_, err := out.WriteString(csvHeader + "\n")
			return err
		},
		rows: func(_ context.Context, out *bufio.Writer, job model.Job) error {
			if program != "" {
				job.Output = job.Outputs[program]
			}
			return csv.NewWriter(out).Write(newRecord(job).csv()) // which uses out as its own buffer
		},
	})
}

// resultsCSV joins the result.csv of every job that is done.
func (s *Server) resultsCSV(c echo.Context) error {
	return s.sendExport(c, export{
		name: "results.csv", order: model.OldestFirst,
		header: func(out *bufio.Writer) error {
			return format.WriteResult(&widener{out: out, before: "job,name,"}, new(solver.Instance), nil)
		},
		rows: func(ctx context.Context, out *bufio.Writer, job model.Job) error {
			if job.State != model.Done {
				return nil
			}
			return s.writeResult(ctx, &widener{out: out, before: jobCells(job), skipLine: true}, job)
		},
	})
}

// curvesCSV joins the curve.csv of every job that has one.
func (s *Server) curvesCSV(c echo.Context) error {
	return s.sendExport(c, export{
		name: "curves.csv", order: model.OldestFirst,
		header: func(out *bufio.Writer) error {
			return format.WriteCurve(&widener{out: out, before: "job,name,", after: ",towers,seed"}, nil)
		},
		rows: func(ctx context.Context, out *bufio.Writer, job model.Job) error {
			if job.State != model.Done || !job.HasCurve() {
				return nil
			}
			rows := &widener{out: out, before: jobCells(job), after: fmt.Sprintf(",%d,", job.Towers), skipLine: true}
			if job.Recipe != nil {
				rows.after += strconv.FormatUint(job.Recipe.Seed, 10)
			}
			return s.holdTowers(ctx, job.Towers, func() error {
				curve, err := s.derived.Curve(ctx, job)
				if err != nil {
					return err
				}
				return format.WriteCurve(rows, curve.Pieces)
			})
		},
	})
}

// jobCells returns the two cells that say whose a row is, each with its comma.
func jobCells(job model.Job) string {
	var cells strings.Builder
	_ = csv.NewWriter(&cells).WriteAll([][]string{{strconv.FormatInt(job.ID, 10), format.TextCell(job.Name), ""}}) // a Builder takes all
	return strings.TrimSuffix(cells.String(), "\n")
}

// A widener adds cells to both ends of every line that is written to it. So a CSV of
// many jobs has the columns of one job's CSV, whatever those come to be.
type widener struct {
	out           *bufio.Writer
	before, after string
	skipLine      bool // the line at hand is left out, as a job's own header must be
	midLine       bool
}

func (w *widener) Write(text []byte) (int, error) {
	for line := range bytes.Lines(text) {
		cells, ends := bytes.CutSuffix(line, []byte("\n"))
		if w.skipLine {
			w.skipLine = !ends
			continue
		}
		wide := w.out.AvailableBuffer()
		if !w.midLine {
			wide = append(wide, w.before...)
		}
		if wide = append(wide, cells...); ends {
			wide = append(append(wide, w.after...), '\n')
		}
		w.midLine = !ends
		if _, err := w.out.Write(wide); err != nil {
			return 0, err
		}
	}
	return len(text), nil
}
