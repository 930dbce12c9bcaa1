package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// A tab is a window of real Chromium, with cookies and downloads of its own. A
// console error or a CSP violation fails its test.
type tab struct {
	t         *testing.T
	ctx       context.Context
	url       string
	downloads string
}

var errNoBrowser = errors.New("no Chromium on PATH; install it, or name a browser in ENERGYGEN_BROWSER")

// browserPath prefers the headless shell, which is Chromium without the cost of its toolbars.
func browserPath() (string, error) {
	names := []string{os.Getenv("ENERGYGEN_BROWSER"), "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errNoBrowser
}

// stopBrowser ends the shared browser, if a test has started it.
var stopBrowser = func() {}

// sharedBrowser starts the one Chromium of all the package's tests. Starting it
// takes longer than most of them do.
var sharedBrowser = sync.OnceValues(func() (context.Context, error) {
	path, err := browserPath()
	if err != nil {
		return nil, err
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(1280, 1000),
		chromedp.DisableGPU, chromedp.Flag("disable-component-update", true), chromedp.Env("TZ=Asia/Jakarta"),
		chromedp.WSURLReadTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	var ctx context.Context
	ctx, stopBrowser = chromedp.NewExecAllocator(context.Background(), options...)
	ctx, _ = chromedp.NewContext(ctx) // which ends with the browser
	return ctx, chromedp.Do(ctx)
})

func TestMain(m *testing.M) {
	m.Run()
	stopBrowser()
}

// openTab opens a tab, in which console messages that contain an expected text pass.
// It skips the test where there is no browser, unless ENERGYGEN_REQUIRE_BROWSER is set.
func (a *app) openTab(expected ...string) *tab {
	t := a.t
	ctx, err := sharedBrowser()
	if errors.Is(err, errNoBrowser) && os.Getenv("ENERGYGEN_REQUIRE_BROWSER") == "" {
		t.Skip(err)
	}
	must(t, err)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithNewBrowserContext())
	b := &tab{t, ctx, a.URL, t.TempDir()}

	messages, listened := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(listened)
		for m, err := range messages {
			isExpected := slices.ContainsFunc(expected, func(text string) bool { return strings.Contains(m.Text, text) })
			if err == nil && (m.Type == chromedp.ConsoleError || m.IsException()) && !isExpected {
				t.Errorf("console: %s (%s)", m, m.URL)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		cancel()
		<-listened
	})
	must(t, chromedp.Do(ctx)) // which opens the tab
	_, err = chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: "allow", BrowserContextID: chromedp.FromContext(ctx).BrowserContextID, DownloadPath: b.downloads, EventsEnabled: new(true),
	})
	must(t, err)
	return b
}

// do takes steps in turn. A step first finds its element and then acts on it, and is
// taken again if the page replaced that element in between.
func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	for _, step := range steps {
		err := chromedp.Do(b.ctx, step)
		for err != nil && lostElement.MatchString(err.Error()) {
			err = chromedp.Do(b.ctx, step)
		}
		must(b.t, err)
	}
}

var lostElement = regexp.MustCompile(`Could not find node|No node with given id|does not belong to the document|detached from document`)

func (b *tab) visit(path string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.url + path))
}

// back presses Back. A script that did so might be gone before it had answered.
func (b *tab) back() {
	b.t.Helper()
	history, err := chromedp.Call(b.ctx, page.GetNavigationHistory, cdp.Empty{})
	must(b.t, err)
	_, err = chromedp.Call(b.ctx, page.NavigateToHistoryEntry, page.NavigateToHistoryEntryParams{EntryID: history.Entries[history.CurrentIndex-1].ID})
	must(b.t, err)
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// eval returns the value of a script as text. In it, $ is querySelector.
func (b *tab) eval(script string) (string, error) {
	return chromedp.Run(b.ctx, chromedp.Evaluate[string](`(($) => String(`+script+`))((s) => document.querySelector(s))`))
}

// until waits for a script to be true, across any navigation.
func (b *tab) until(script string) {
	b.t.Helper()
	tick, limit := time.NewTicker(25*time.Millisecond), time.After(30*time.Second)
	defer tick.Stop()
	for {
		got, err := b.eval(script)
		if got == "true" {
			return
		}
		select {
		case <-tick.C:
		case <-limit:
			b.t.Fatalf("%s is still %q, %v", script, got, err)
		}
	}
}

func (b *tab) sees(selector, text string) {
	b.t.Helper()
	b.until(fmt.Sprintf(`document.readyState == "complete" && $(%q).textContent.includes(%q)`, selector, text))
}

// middle returns the middle of an element, after scrolling it into sight.
func (b *tab) middle(selector string) (x, y float64) {
	b.t.Helper()
	text, err := b.eval(fmt.Sprintf(`(e => (e.scrollIntoView({block: "center"}), JSON.stringify(e.getBoundingClientRect())))($(%q))`, selector))
	must(b.t, err)
	var box struct{ X, Y, Width, Height float64 }
	must(b.t, json.Unmarshal([]byte(text), &box))
	return box.X + box.Width/2, box.Y + box.Height/2
}

// download clicks a link, and returns the content of the file that it saves.
func (b *tab) download(selector, name string) string {
	b.t.Helper()
	progress := chromedp.BrowserEvents(b.ctx, browser.DownloadProgress)
	b.click(selector)
	path := filepath.Join(b.downloads, name)
	for _, err := range progress { // of every tab's downloads
		must(b.t, err)
		if content, _ := os.ReadFile(path); len(content) > 0 { // it has another name until it is whole
			must(b.t, os.Remove(path))
			return string(content)
		}
	}
	b.t.Fatalf("%s was not downloaded", name)
	return ""
}

func (b *tab) chooseFile(name, content string) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	must(b.t, os.WriteFile(path, []byte(content), 0o600))
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
}

func (b *tab) turnScriptsOff() {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	must(b.t, err)
}

// press sends keys to an element.
func (b *tab) press(selector, keys string) {
	b.t.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// inSight is true if the element lies within the first screen of its page.
func inSight(selector string) string {
	return `$("` + selector + `").getBoundingClientRect().bottom + scrollY <= innerHeight`
}
