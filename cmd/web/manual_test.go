//go:build unix

package main

import (
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
)

// example returns the first block in a language under a heading of docs/running.md.
func example(t *testing.T, heading, language string) string {
	manual, err := os.ReadFile("../../docs/running.md")
	must(t, err)
	_, section, _ := strings.Cut(string(manual), "\n## "+heading+"\n")
	_, block, found := strings.Cut(section, "```"+language+"\n")
	if !found {
		t.Fatalf("there is no %s block under %q", language, heading)
	}
	block, _, _ = strings.Cut(block, "```")
	return block
}

func TestTheManualsBackupIsWholeUnderLoad(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("large, and TestKillsUnderLoadLoseNothing has the same load")
	}
	harness.Tool(t, "sqlite3")
	m := newMachine(t)
	server := m.start()
	first, err := server.Submit(t.Context(), "wait=1m", harness.Text(generate.Field(300_000, 1, 1)))
	must(t, err)
	var load sync.WaitGroup
	defer load.Wait()
	defer kill(server)
	for range 8 {
		load.Go(func() {
			for err := error(nil); err == nil; {
				_, err = server.Submit(t.Context(), "", []byte(sample))
			}
		})
	}

	dir := filepath.Dir(m.database)
	var last harness.Job
	for range 2 { // the second takes the place of the first
		last = m.solveSample(server)
		backup := exec.CommandContext(t.Context(), "sh", "-c", example(t, "Backup", "sh"))
		backup.Dir = dir
		if output, err := backup.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	kill(server)

	restored := newMachine(t)
	must(t, os.Rename(filepath.Join(dir, "backup.db"), restored.database))
	server = restored.start()
	for id := range last.ID {
		want := int64(35)
		if id == 0 {
			want = first[0].Energy
		}
		if job, err := server.Job(t.Context(), id+1, time.Minute); err != nil || job.Energy != want {
			t.Fatalf("got %+v, %v", job, err)
		}
	}
	restored.solveSample(server)
}

func listen(t *testing.T) net.Listener {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

// cutShort relays connections to a server, and closes each after that many bytes of its answer.
func cutShort(t *testing.T, server string, bytes int64) (address string) {
	listener := listen(t)
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			if upstream, err := new(net.Dialer).DialContext(t.Context(), "tcp", server); err == nil {
				go func() { _, _ = io.Copy(upstream, client) }()
				_, _ = io.CopyN(client, upstream, bytes)
				_ = upstream.Close()
			}
			_ = client.Close()
		}
	}()
	return listener.Addr().String()
}

// startNginx runs the manual's example on loopback, and returns its URL and a client that trusts it.
func startNginx(t *testing.T, upstream string) (string, *http.Client) {
	nginx, dir := harness.Tool(t, "nginx"), t.TempDir()
	donor := httptest.NewTLSServer(nil) // of a certificate, a client and a free port
	donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	must(t, err)
	site := strings.NewReplacer("443", donor.Listener.Addr().String(), "/etc/ssl", dir, "127.0.0.1:8080", upstream).
		Replace(example(t, "Behind a TLS proxy", "nginx"))
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		site += fmt.Sprintf("%s_temp_path %s;\n", kind, dir)
	}
	for name, content := range map[string][]byte{
		"towers.pem": pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: donor.Certificate().Raw}),
		"towers.key": pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}),
		"nginx.conf": fmt.Appendf(nil, "daemon off; master_process off; pid pid; events {} http { access_log off; %s }", site),
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	proxy := exec.CommandContext(t.Context(), nginx, "-p", dir, "-c", "nginx.conf", "-e", "stderr")
	proxy.Stderr, proxy.Cancel = t.Output(), func() error { return proxy.Process.Signal(syscall.SIGTERM) }
	must(t, proxy.Start())
	ended := make(chan error, 1)
	go func() { ended <- proxy.Wait() }()
	t.Cleanup(func() { t.Log("nginx ended:", <-ended) })
	for len(ended) == 0 { // it writes its process id once it is listening
		if _, err := os.Stat(filepath.Join(dir, "pid")); err == nil {
			return donor.URL, donor.Client()
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("nginx did not start")
	return "", nil
}

func TestBehindTheManualsNginxACutDownloadShows(t *testing.T) {
	t.Parallel()
	server := newMachine(t).start()
	url, client := startNginx(t, cutShort(t, strings.TrimPrefix(server.URL, "http://"), 20_000))
	fetch := func(method, path, body string) (string, error) {
		request, err := http.NewRequestWithContext(t.Context(), method, url+path, strings.NewReader(body))
		must(t, err)
		response, err := client.Do(request)
		if err != nil {
			return "", err
		}
		defer response.Body.Close()
		content, err := io.ReadAll(response.Body)
		return string(content), err
	}
	large := string(harness.Text(generate.Field(100_000, 1, 1))) // over nginx's own limit on bodies
	if reply, err := fetch(http.MethodPost, "/api/jobs?wait=1m", large); err != nil || !strings.Contains(reply, `"state":"done"`) {
		t.Fatalf("got %q, %v", reply, err)
	}
	if csv, err := fetch(http.MethodGet, "/jobs/1/result.csv", ""); err == nil {
		t.Errorf("%d bytes passed for the whole CSV", len(csv))
	}
}
