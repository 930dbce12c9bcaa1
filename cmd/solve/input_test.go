package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// endless repeats its text for ever.
type endless struct {
	text []byte
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func gzipped(t *testing.T, text string, header gzip.Header) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Header = header
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal("cannot pack", err)
	}
	return packed.Bytes()
}

// fileOfSize makes a file of zeros that takes no room on the disk.
func fileOfSize(t *testing.T, size int64) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "large.in")
	if err := os.WriteFile(name, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(name, size); err != nil {
		t.Fatal(err)
	}
	return name
}

func TestInputPastTheLimitIsRefusedWithinThatMuchMemory(t *testing.T) {
	lines := strings.Repeat("0 0 0\n", 100_000)
	for name, c := range map[string]struct {
		file  string
		stdin []byte
	}{
		"a file":                         {file: fileOfSize(t, maxInput+1)},
		"a pipe":                         {stdin: []byte(lines)},
		"a gzip":                         {stdin: gzipped(t, lines, gzip.Header{})},
		"a gzip that unpacks to nothing": {stdin: gzipped(t, "", gzip.Header{Extra: make([]byte, 60_000)})},
	} {
		var before, after runtime.MemStats
		var stderr strings.Builder
		runtime.GC()
		runtime.ReadMemStats(&before)
		status := run(t.Context(), []string{c.file}, &endless{text: c.stdin}, io.Discard, &stderr)
		runtime.ReadMemStats(&after)
		if status != 1 || !strings.Contains(stderr.String(), "larger than 256 MiB") {
			t.Errorf("%s: got status %d, %q", name, status, stderr.String())
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > maxInput*5/4 {
			t.Errorf("%s: allocated %d MiB", name, used>>20)
		}
	}
}

func TestInputAtTheLimitIsRead(t *testing.T) {
	if data, err := readInput(fileOfSize(t, maxInput), nil); len(data) != maxInput || err != nil {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
}

func TestInputArrivesWhole(t *testing.T) {
	for _, text := range []string{"", "7", sample, strings.Repeat(sample, 20_000)} {
		for _, sent := range [][]byte{[]byte(text), gzipped(t, text, gzip.Header{})} {
			if got, err := readInput("-", bytes.NewReader(sent)); string(got) != text || err != nil {
				t.Errorf("%d bytes sent as %d: got %d, %v", len(text), len(sent), len(got), err)
			}
		}
	}
}

func TestDamagedGzipIsRefused(t *testing.T) {
	packed := gzipped(t, sample, gzip.Header{})
	for size := 2; size < len(packed); size++ {
		if got, err := readInput("-", bytes.NewReader(packed[:size])); err == nil || !strings.Contains(err.Error(), "gzip") {
			t.Errorf("cut at %d: got %q, %v", size, got, err)
		}
	}
}
