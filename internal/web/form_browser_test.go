package web

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestBrowserKeepsTheFormAndTakesDroppedFiles(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab("status of 422")
	b.visit("/")
	b.do(chromedp.SendKeys(chromedp.CSS("#text"), "1 1 1 1\n0 0 45"))
	b.click("#submit button")
	b.sees("#submit-problems", `line 2: orientation "45"`)
	b.until(`$("#text").value == "1 1 1 1\n0 0 45" && document.activeElement.matches(".problems")`)

	b.visit("/")
	b.until(fmt.Sprintf(`(files => {
		files.items.add(new File([%q], "1.in"));
		files.items.add(new File(["35"], "1.ans"));
		return !document.dispatchEvent(new DragEvent("drop", {dataTransfer: files, cancelable: true}));
	})(new DataTransfer())`, sample))
	b.until(`$("#file").files.length == 2`)
	b.click("#submit button")
	b.sees("#answer", "match")
}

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
