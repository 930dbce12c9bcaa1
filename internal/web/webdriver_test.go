package web

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"energygen/internal/harness"
)

// A window is a browser that is driven by the W3C WebDriver protocol, which is JSON
// over HTTP. Chromium's own protocol, which the other tests use, can do more.
type window struct {
	t       *testing.T
	session harness.Client
	home    string // the browser's folder for its settings and downloads
}

// An object is one of JSON.
type object = map[string]any

// The protocol's codes for keys that type no character.
const enterKey, rightArrowKey = "\uE007", "\uE014"

func openFirefox(t *testing.T) *window {
	w := &window{t: t, home: t.TempDir()}
	w.open(command(browserTool(t, "geckodriver")), object{"moz:firefoxOptions": object{
		"binary": browserTool(t, "firefox", "firefox-esr"),
		"args":   []string{"-headless"},
		"prefs": object{
			"browser.download.folderList": 2, // which means the folder below
			"browser.download.dir":        w.home,
			"network.dns.disabled":        true, // or it would call on its maker's servers
		},
	}})
	return w
}

// openWebKit opens WebKitGTK, which has no headless mode, on a virtual screen.
func openWebKit(t *testing.T) *window {
	w := &window{t: t, home: t.TempDir()}
	driver := command(browserTool(t, "WebKitWebDriver"))
	screen := w.start(command(browserTool(t, "Xvfb"), "-displayfd", "1", "-screen", "0", "1280x1024x24"))
	display, err := bufio.NewReader(screen).ReadString('\n')
	must(t, err)
	driver.Env = []string{"DISPLAY=:" + strings.TrimSpace(display), "GDK_BACKEND=x11", "WEBKIT_DISABLE_COMPOSITING_MODE=1"}
	w.open(driver, object{})
	return w
}

// browserTool returns the path of a program that goes by one of these names. Without
// it the test is skipped, or fails if ENERGYGEN_REQUIRE_BROWSER is set.
func browserTool(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("ENERGYGEN_REQUIRE_BROWSER") != "" {
		t.Fatalf("%s is not on PATH", names[0])
	}
	t.Skipf("%s is not on PATH", names[0])
	return ""
}

// command is not bound to the test's context, since a driver must outlive that to close its browser.
func command(path string, args ...string) *exec.Cmd {
	return exec.CommandContext(context.Background(), path, args...)
}

// start runs a program until the test ends, and returns its output. The test fails
// if the program leaves a process behind, since that would hold the output open.
func (w *window) start(cmd *exec.Cmd) io.Reader {
	output, input, err := os.Pipe()
	must(w.t, err)
	cmd.Stdout = input
	cmd.Env = append(cmd.Env, "PATH="+os.Getenv("PATH"), "HOME="+w.home, "TMPDIR="+w.home, "DBUS_SESSION_BUS_ADDRESS=disabled:")
	must(w.t, cmd.Start())
	must(w.t, input.Close())
	w.t.Cleanup(func() {
		defer output.Close()
		must(w.t, cmd.Process.Signal(syscall.SIGTERM))
		_ = cmd.Wait() // which reports the signal
		must(w.t, output.SetReadDeadline(time.Now().Add(time.Minute)))
		if _, err := io.Copy(io.Discard, output); err != nil {
			w.t.Errorf("%s left a process behind: %v", cmd.Path, err)
		}
	})
	return output
}

// open starts a driver on a free port, and has it start its browser.
func (w *window) open(driver *exec.Cmd, capabilities object) {
	free, err := new(net.ListenConfig).Listen(w.t.Context(), "tcp", "127.0.0.1:0")
	must(w.t, err)
	must(w.t, free.Close())
	driver.Args = append(driver.Args, fmt.Sprint("--port=", free.Addr().(*net.TCPAddr).Port))
	w.start(driver)
	w.session = harness.NewClient("http://" + free.Addr().String())
	w.retry(func() error { return w.send(http.MethodGet, "/status", nil, nil) })

	var opened struct{ SessionID string }
	must(w.t, w.send(http.MethodPost, "/session", object{"capabilities": object{"alwaysMatch": capabilities}}, &opened))
	w.session.URL += "/session/" + opened.SessionID
	w.t.Cleanup(func() { must(w.t, w.send(http.MethodDelete, "", nil, nil)) })
}

// send sends a command, and reads the value that it returns into result, which may be nil.
func (w *window) send(method, path string, parameters object, result any) error {
	var body bytes.Buffer
	if parameters != nil {
		must(w.t, json.NewEncoder(&body).Encode(parameters))
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute) // the test's own ends before its cleanup
	defer cancel()
	response, err := w.session.Do(ctx, method, path, &body, "Content-Type", "application/json")
	if err != nil {
		return err
	}
	if response.Status != http.StatusOK {
		return fmt.Errorf("%s %v: %.300s", path, parameters, response.Body)
	}
	return json.Unmarshal([]byte(response.Body), &struct{ Value any }{result})
}

// retry waits for a step to succeed.
func (w *window) retry(step func() error) {
	w.t.Helper()
	tick, limit := time.NewTicker(50*time.Millisecond), time.After(30*time.Second)
	defer tick.Stop()
	for err := step(); err != nil; err = step() {
		select {
		case <-tick.C:
		case <-limit:
			w.t.Fatal(err)
		}
	}
}

// visit opens a page, and waits for it to load. WebKit's driver may answer before it has.
func (w *window) visit(url string) {
	w.t.Helper()
	must(w.t, w.send(http.MethodPost, "/url", object{"url": url}, nil))
	w.until(fmt.Sprintf(`location.href == new URL(%q).href`, url))
}

// act sends a command to an element, as soon as there is one that can take it.
func (w *window) act(selector, action string, parameters object) {
	w.t.Helper()
	const idKey = "element-6066-11e4-a52e-4f735466cecf" // as the standard has it
	w.retry(func() error {
		var element map[string]string
		if err := w.send(http.MethodPost, "/element", object{"using": "css selector", "value": selector}, &element); err != nil {
			return err
		}
		return w.send(http.MethodPost, "/element/"+element[idKey]+"/"+action, parameters, nil)
	})
}

func (w *window) click(selector string) {
	w.t.Helper()
	w.act(selector, "click", object{})
}

// press sends keys to an element. The keys for a file input are a file's path.
func (w *window) press(selector, keys string) {
	w.t.Helper()
	w.act(selector, "value", object{"text": keys})
}

// until waits for a script to be true in a page that has loaded. In it, $ is querySelector.
func (w *window) until(script string) {
	w.t.Helper()
	body := `const $ = (s) => document.querySelector(s);
		return document.readyState == "complete" && (` + script + `) ? "" : location.href + "\n" + document.body.innerText`
	w.retry(func() error {
		var page string
		if err := w.send(http.MethodPost, "/execute/sync", object{"script": body, "args": []string{}}, &page); err != nil || page == "" {
			return err
		}
		return fmt.Errorf("%s is still false at %.2000s", script, page)
	})
}

func (w *window) sees(selector, text string) {
	w.t.Helper()
	w.until(fmt.Sprintf(`$(%q)?.textContent.includes(%q)`, selector, text))
}

// saved waits for a download.
func (w *window) saved(name, want string) {
	w.t.Helper()
	w.retry(func() error {
		got, err := os.ReadFile(filepath.Join(w.home, name))
		if err == nil && string(got) != want {
			err = fmt.Errorf("%s is %q, want %q", name, got, want)
		}
		return err
	})
}
