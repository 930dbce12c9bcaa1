package web

import (
	"context"
	"embed"
	"fmt"

	"github.com/labstack/echo/v4"

	"energygen/internal/format/testset"
	"energygen/internal/judge/mistakes"
)

//go:embed practice
var practiceFiles embed.FS

// practiceZip sends the practice tests, with instructions and scripts that run a program on them.
func practiceZip(c echo.Context) error {
	return sendTests(c, plainFile(zipType, "practice.zip"), func(_ context.Context, tests *testset.Writer) error {
		for i, test := range mistakes.Practice() {
			if err := tests.Add(fmt.Sprintf("%03d", i+1), test.Instance, test.Answer); err != nil {
				return err
			}
		}
		for _, name := range []string{"README.txt", "run.sh", "run.ps1"} {
			text, err := practiceFiles.ReadFile("practice/" + name)
			if err == nil {
				err = tests.AddText(name, string(text))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
