package web

import (
	"strconv"
	"time"

	"energygen/internal/format"
	"energygen/internal/model"
)

// A record is a job as the API and the history's CSV give it. What is not known
// yet, or does not apply, is null in the one and empty in the other.
type record struct {
	ID            int64   `json:"id"`
	Upload        int64   `json:"upload"`
	Name          string  `json:"name"`
	State         string  `json:"state"`
	Towers        *int64  `json:"towers"`
	R             *int64  `json:"r"`
	G             *int64  `json:"g"`
	P             *int64  `json:"p"`
	Pairs         *int64  `json:"pairs"`
	Energy        *int64  `json:"energy"`
	InitialEnergy *int64  `json:"initial_energy"`
	QuarterTurns  *int64  `json:"quarter_turns"`
	Expected      *int64  `json:"expected"`
	Verdict       *string `json:"verdict"`
	Error         *string `json:"error"`
	Attempts      int64   `json:"attempts"`
	CreatedAt     *string `json:"created_at"`
	StartedAt     *string `json:"started_at"`
	FinishedAt    *string `json:"finished_at"`
	Output        *int64  `json:"output"`
	OutputVerdict *string `json:"output_verdict"`

	Valid          *bool   `json:"valid"`
	InvalidBecause *string `json:"invalid_because"`

	Outputs []outputRecord `json:"outputs,omitempty"` // not in the CSV
}

type outputRecord struct {
	Program string  `json:"program"`
	Output  *int64  `json:"output"`
	Verdict *string `json:"verdict"`
}

const csvHeader = "id,upload,name,state,towers,r,g,p,pairs,energy,initial_energy,quarter_turns," +
	"expected,verdict,error,attempts,created_at,started_at,finished_at,output,output_verdict,valid,invalid_because"

func newRecord(job model.Job) record {
	r := record{
		ID: job.ID, Upload: job.Upload, Name: job.Name, State: string(job.State),
		Expected: job.Expected, Verdict: unlessEmpty(string(job.Verdict())), Error: unlessEmpty(job.Error),
		Output: job.Output, OutputVerdict: unlessEmpty(string(job.OutputVerdict())),
		Attempts:  int64(job.Attempts),
		CreatedAt: timestamp(job.CreatedAt), StartedAt: timestamp(job.StartedAt), FinishedAt: timestamp(job.FinishedAt),
	}
	for _, program := range job.Outputs.Programs() {
		r.Outputs = append(r.Outputs, outputRecord{program, job.Outputs[program], unlessEmpty(string(job.VerdictOf(program)))})
	}
	if job.HasInstance() {
		r.Towers, r.R, r.G, r.P = new(int64(job.Towers)), &job.R, &job.G, &job.P
	}
	if job.Validity.Status != "" {
		r.Valid, r.InvalidBecause = new(job.Validity.IsValid()), unlessEmpty(job.Validity.Fault)
	}
	if job.State == model.Done {
		r.Pairs, r.Energy, r.InitialEnergy, r.QuarterTurns = &job.Pairs, &job.Energy, &job.InitialEnergy, &job.QuarterTurns
	}
	return r
}

func unlessEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func timestamp(t time.Time) *string {
	if t.IsZero() {
		return nil
	}
	return new(t.Format("2006-01-02T15:04:05.000Z07:00"))
}

// csv returns the cells under csvHeader.
func (r record) csv() []string {
	return []string{
		numberCell(&r.ID), numberCell(&r.Upload), textCell(&r.Name), r.State,
		numberCell(r.Towers), numberCell(r.R), numberCell(r.G), numberCell(r.P),
		numberCell(r.Pairs), numberCell(r.Energy), numberCell(r.InitialEnergy), numberCell(r.QuarterTurns),
		numberCell(r.Expected), textCell(r.Verdict), textCell(r.Error), numberCell(&r.Attempts),
		textCell(r.CreatedAt), textCell(r.StartedAt), textCell(r.FinishedAt), numberCell(r.Output), textCell(r.OutputVerdict),
		boolCell(r.Valid), textCell(r.InvalidBecause),
	}
}

func numberCell(n *int64) string {
	if n == nil {
		return ""
	}
	return strconv.FormatInt(*n, 10)
}

func boolCell(b *bool) string {
	if b == nil {
		return ""
	}
	return strconv.FormatBool(*b)
}

func textCell(text *string) string {
	if text == nil {
		return ""
	}
	return format.TextCell(*text)
}
