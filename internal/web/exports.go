package web

import (
	"bufio"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/views/fieldmap/scene"
)

// sendExport sends a CSV of all the jobs that fit the request's filter. It streams,
// so it holds one job's data at a time however many there are.
func (s *Server) sendExport(c echo.Context, name, columns string, order model.Order, write func(context.Context, *bufio.Writer, model.Job) error) error {
	filter, err := parseFilter(c.QueryParams())
	if err != nil {
		return err
	}
	return plainFile(csvType, name).send(c, func(ctx context.Context) error {
		out := bufio.NewWriterSize(c.Response(), 32<<10)
		// Without the byte-order mark, Excel would garble names that are not ASCII.
		_, _ = out.WriteString("\ufeff" + columns + "\n") // Flush reports a failure
		if err := s.store.Export(ctx, filter, order, func(job model.Job) error { return write(ctx, out, job) }); err != nil {
			return err
		}
		return out.Flush()
	})
}

// historyCSV has a row for each job. If the filter names a program, the output is that program's.
func (s *Server) historyCSV(c echo.Context) error {
	program := c.QueryParam("program")
	return s.sendExport(c, "jobs.csv", csvHeader, model.NewestFirst, func(_ context.Context, out *bufio.Writer, job model.Job) error {
		if program != "" {
			job.Output = job.Outputs[program]
		}
		return csv.NewWriter(out).Write(newRecord(job).csv()) // which uses out as its own buffer
	})
}

// resultsCSV joins the result.csv of every job that is done.
func (s *Server) resultsCSV(c echo.Context) error {
	const columns = "job,name," + format.ResultColumns
	return s.sendExport(c, "results.csv", columns, model.OldestFirst, func(ctx context.Context, out *bufio.Writer, job model.Job) error {
		if job.State != model.Done {
			return nil
		}
		return s.withSolved(ctx, job, func(solved scene.Solved) error {
			return writeRows(out, job, job.Towers, format.ResultLine(solved.Instance, solved.Outcomes), "")
		})
	})
}

// curvesCSV joins the curve.csv of every job that has one.
func (s *Server) curvesCSV(c echo.Context) error {
	const columns = "job,name," + format.CurveColumns + ",towers,seed"
	return s.sendExport(c, "curves.csv", columns, model.OldestFirst, func(ctx context.Context, out *bufio.Writer, job model.Job) error {
		if !job.HasCurveNow() {
			return nil
		}
		lastCells := fmt.Sprintf(",%d,", job.Towers)
		if job.Recipe != nil {
			lastCells += fmt.Sprint(job.Recipe.Seed)
		}
		return s.withCurve(ctx, job, func(curve *solver.Curve) error {
			return writeRows(out, job, len(curve.Pieces), format.CurveLine(curve.Pieces), lastCells)
		})
	})
}

// writeRows writes the n rows of a job's own CSV, each between the job's id and name and some last cells.
func writeRows(out io.Writer, job model.Job, n int, row format.LineMaker, lastCells string) error {
	var quoted strings.Builder
	_ = csv.NewWriter(&quoted).WriteAll([][]string{{fmt.Sprint(job.ID), format.TextCell(job.Name), ""}}) // a Builder takes all
	firstCells := strings.TrimSuffix(quoted.String(), "\n")
	return format.WriteLines(out, "", n, func(line []byte, i int) []byte {
		return append(row(append(line, firstCells...), i), lastCells...)
	})
}
