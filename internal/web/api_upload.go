package web

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"energygen/internal/judge/mistakes"
	"energygen/internal/model"
)

// counts are a model.Tally as the API gives it.
type counts struct {
	Jobs           int `json:"jobs"`
	Unfinished     int `json:"unfinished"`
	Done           int `json:"done"`
	Failed         int `json:"failed"`
	Cancelled      int `json:"cancelled"`
	Match          int `json:"match"`
	Mismatch       int `json:"mismatch"`
	WithoutAnswer  int `json:"without_answer"`
	OutputMatch    int `json:"output_match"`
	OutputMismatch int `json:"output_mismatch"`
	Invalid        int `json:"invalid"`
}

func newCounts(t model.Tally) counts {
	return counts{
		Jobs: t.Jobs, Unfinished: t.Unfinished, Done: t.Done(), Failed: t.Failed, Cancelled: t.Cancelled,
		Match: t.Answers.Match, Mismatch: t.Answers.Mismatch, WithoutAnswer: t.Jobs - t.Answers.Given,
		OutputMatch: t.Outputs.Match, OutputMismatch: t.Outputs.Mismatch, Invalid: t.Invalid,
	}
}

type uploadRecord struct {
	ID   int64  `json:"id"`
	Name string `json:"name"`
	counts
	StrayAnswers int            `json:"stray_answers"`
	Folders      []folderRecord `json:"folders"`
	Skipped      []model.Skip   `json:"skipped"`
	Files        *filesRecord   `json:"files"`
}

// A filesRecord is a model.Reading as the API gives it.
type filesRecord struct {
	Sent       int `json:"sent"`
	Tests      int `json:"tests"`
	Answers    int `json:"answers"`
	Outputs    int `json:"outputs"`
	PassedOver int `json:"passed_over"`
	Overridden int `json:"overridden"`
}

type folderRecord struct {
	Path string `json:"path"`
	counts
}

func newUploadRecord(upload model.Summary) uploadRecord {
	r := uploadRecord{upload.ID, upload.Name, newCounts(upload.Tally), upload.StrayAnswers, []folderRecord{}, upload.Skipped, nil}
	if read := upload.Reading; read != nil && read.Files > 0 {
		r.Files = &filesRecord{read.Files, read.Tests, read.Answers, read.Outputs, read.PassedOver, read.Overridden}
	}
	for _, folder := range upload.Folders {
		r.Folders = append(r.Folders, folderRecord{folder.Path, newCounts(folder.Tally)})
	}
	return r
}

type surveyRecord struct {
	ContestTests    int             `json:"contest_tests"`
	Mistakes        []mistakeRecord `json:"mistakes"`
	UnreachedLimits []string        `json:"unreached_limits"`
	ExplainsAnswers []string        `json:"explains_answers"`
	ExplainsOutputs []string        `json:"explains_outputs"`
	Programs        []programRecord `json:"programs"`
}

type programRecord struct {
	Name            string   `json:"name"`
	Outputs         int      `json:"outputs"`
	Match           int      `json:"match"`
	Mismatch        int      `json:"mismatch"`
	ExplainsOutputs []string `json:"explains_outputs"`
	Missing         int      `json:"missing"`
}

type mistakeRecord struct {
	Name     string `json:"name"`
	CaughtBy int    `json:"caught_by"`
}

func newSurveyRecord(survey *mistakes.Survey, upload model.Summary) surveyRecord {
	r := surveyRecord{
		ContestTests: survey.Tests, UnreachedLimits: []string{}, Programs: []programRecord{},
		ExplainsAnswers: namesOf(survey.Answers.Explaining(upload.Answers.Mismatch)),
		ExplainsOutputs: namesOf(survey.Outputs.Explaining(upload.Outputs.Mismatch)),
	}
	for _, p := range upload.Programs {
		causes := namesOf(survey.Programs[p.Name].Explaining(p.Mismatch))
		r.Programs = append(r.Programs, programRecord{p.Name, p.Given, p.Match, p.Mismatch, causes, upload.Missing(p.Checks)})
	}
	for _, catch := range survey.Catches() {
		r.Mistakes = append(r.Mistakes, mistakeRecord{catch.Name, catch.By.Count})
	}
	for _, limit := range survey.Unreached() {
		r.UnreachedLimits = append(r.UnreachedLimits, limit.Name)
	}
	return r
}

func namesOf(list []mistakes.Mistake) []string {
	names := make([]string, len(list))
	for i, m := range list {
		names[i] = m.Name
	}
	return names
}

func (s *Server) apiUpload(c echo.Context, upload model.Summary) error {
	wait, err := parseWait(c)
	if err != nil {
		return err
	}
	s.wait(c, wait, upload.First, upload.Last)
	survey, err := s.derived.Survey(c.Request().Context(), upload)
	if err != nil {
		return err
	}
	if upload, err = s.store.Upload(c.Request().Context(), upload.ID); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, struct {
		uploadRecord
		surveyRecord
	}{newUploadRecord(upload), newSurveyRecord(survey, upload)})
}
