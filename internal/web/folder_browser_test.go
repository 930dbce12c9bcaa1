package web

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestBrowserSendsAChosenFolderWithItsPaths(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "tests")
	for _, group := range []string{"sample", "secret"} {
		must(t, os.MkdirAll(filepath.Join(folder, group), 0o700))
		must(t, os.WriteFile(filepath.Join(folder, group, "1.in"), []byte(sample), 0o600))
		must(t, os.WriteFile(filepath.Join(folder, group, "1.ans"), []byte("35\n"), 0o600))
	}
	b := newApp(t).openTab()
	b.visit("/")
	b.chooseFile("earlier.in", sample)
	b.sees("#chosen", "earlier.in")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#folder"), []string{folder}))
	b.sees("#chosen", "4 files")
	b.click("#solve")
	b.sees(".tally", "2 of 2")
	b.sees("#jobs", "tests/secret/1.in")
}
