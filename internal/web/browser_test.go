package web

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// A tab is real Chromium. A console error or a CSP violation fails its test.
type tab struct {
	t         *testing.T
	ctx       context.Context
	url       string
	downloads string
}

// browserPath skips the test where there is no browser, unless
// ENERGYGEN_REQUIRE_BROWSER is set.
func browserPath(t *testing.T) string {
	for _, name := range []string{os.Getenv("ENERGYGEN_BROWSER"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const message = "no Chromium on PATH; install it, or name a browser in ENERGYGEN_BROWSER"
	if os.Getenv("ENERGYGEN_REQUIRE_BROWSER") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
	return ""
}

// openTab starts a browser. Console messages that contain an expected text pass.
func (a *app) openTab(expected ...string) *tab {
	t := a.t
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browserPath(t)), chromedp.WindowSize(1280, 1000),
		chromedp.DisableGPU, chromedp.Flag("disable-component-update", true), chromedp.Env("TZ=Asia/Jakarta"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 2*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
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
		stopBrowser()
		cancel()
		<-listened
	})
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.downloads, EventsEnabled: new(true)})
	must(t, err)
	return b
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	must(b.t, chromedp.Do(b.ctx, steps...))
}

func (b *tab) visit(path string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.url + path))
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
	for event, err := range progress {
		must(b.t, err)
		if event.State != "inProgress" {
			break
		}
	}
	content, err := os.ReadFile(filepath.Join(b.downloads, name))
	must(b.t, err)
	return string(content)
}

func (b *tab) chooseFile(name, content string) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	must(b.t, os.WriteFile(path, []byte(content), 0o600))
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
}
