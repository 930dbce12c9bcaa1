package web

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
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
	b.until(`$("#chosen").children.length == 2`)
	b.click("#submit button")
	b.sees("#answer", "match")
}

func TestBrowserSendsAFolderTogetherWithOtherFiles(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "tests")
	for _, group := range []string{"sample", "secret"} {
		must(t, os.MkdirAll(filepath.Join(folder, group), 0o700))
		must(t, os.WriteFile(filepath.Join(folder, group, "1.in"), []byte(sample), 0o600))
		must(t, os.WriteFile(filepath.Join(folder, group, "1.ans"), []byte("35\n"), 0o600))
	}
	b := newApp(t).openTab()
	b.visit("/")
	b.chooseFile("more.zip", pack("3.in", sample, "3.ans", "35"))
	b.chooseFile("slip.in", sample)
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#folder"), []string{folder}))
	b.sees("#chosen", "more.zipslip.intests/4 files")
	b.press(`[aria-label="Remove slip.in"]`, kb.Enter)
	b.until(`document.activeElement.ariaLabel == "Remove tests/"`)
	b.click("#solve")
	b.sees(".tally", "3 of 3")
	b.sees("#jobs", "tests/secret/1.in")
}

func TestBrowserDoesNotSendARefusedFileWithPastedText(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	b := a.openTab("status of 422")
	b.visit("/")
	b.chooseFile("bad.in", "1 1")
	b.click("#solve")
	b.sees("#chosen", "refused")
	b.do(chromedp.SendKeys(chromedp.CSS("#text"), sample))
	b.click("#solve")
	b.sees("#energy", "35")
	a.expectJobs("[1]")
}

func TestBrowserSaysThatAFileChangedAfterItWasChosen(t *testing.T) {
	t.Parallel()
	b := newApp(t).openTab("ERR_UPLOAD_FILE_CHANGED")
	path := filepath.Join(t.TempDir(), "draft.in")
	must(t, os.WriteFile(path, []byte(sample), 0o600))
	b.visit("/")
	// A real file chooser notes when the file was last changed. Here only asking for that does.
	b.until(`!addEventListener("change", ({target}) => target.files[0].lastModified, true)`)
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
	b.sees("#chosen", "draft.in")
	must(t, os.WriteFile(path, []byte(sample+"\n\n"), 0o600))
	must(t, os.Chtimes(path, time.Time{}, time.Now().Add(time.Hour)))
	b.click("#solve")
	b.sees("#submit-problems", "draft.in was changed or removed after you chose it")
}

func TestBrowserNamesWhatAProxyAnswered(t *testing.T) {
	t.Parallel()
	var status atomic.Int32
	a := newIdleApp(t, Config{}, func(s *Server) {
		app := s.http.Handler
		s.http.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if status.Load() == 0 {
				app.ServeHTTP(w, r)
				return
			}
			_, _ = io.Copy(io.Discard, r.Body) // the test fails by itself if the browser hangs up
			w.WriteHeader(int(status.Load()))
		})
	})
	b := a.openTab("status of 413", "status of 502")
	b.visit("/?sample=1")
	for code, cause := range map[int32]string{413: "refused this as too large (413)", 502: "got no answer from it (502)"} {
		status.Store(code)
		b.click("#solve")
		b.sees("#submit-problems", cause)
	}
	status.Store(0)
	b.visit("/jobs")
	status.Store(http.StatusBadGateway)
	b.sees("#notice", "got no answer from it (502)")
}

func TestBrowserSolvesAgainOnceWithWhatWasTyped(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{})
	a.post("/api/jobs", sample).is(http.StatusAccepted)
	b := a.openTab()
	b.visit("/jobs/1")
	b.sees("#underway", "Next in the queue")
	b.press("#again [name=p]", kb.End+"0")
	a.work()
	b.sees("#energy", "35")
	b.until(`$("#again [name=p]") == document.activeElement && document.activeElement.value == "150"`)

	// The second submit is that of a double click, before the next page has come.
	b.until(`(window.refused = [], addEventListener("submit", (event) => refused.push(event.defaultPrevented)),
		$("#again").requestSubmit(), $("#again").requestSubmit(), String(refused) == "false,true")`)
	b.sees(".facts", "P = 150")
	a.expectJobs("[2 1]")
}
