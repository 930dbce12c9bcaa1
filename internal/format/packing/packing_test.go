package packing

import (
	"compress/gzip"
	"io"
	"strings"
	"testing"
)

const top, rows = "3 10 10 15\n", "0 0 0\n2 2 180\n100 100 180\n"

const clean = top + rows

func gzipOf(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text) // a Builder takes everything
	_ = w.Close()
	return packed.String()
}

func gunzipAll(packed string) ([]byte, error) { return io.ReadAll(Gunzip(strings.NewReader(packed))) }

func TestGunzipReadsAsTheGzipProgramDoes(t *testing.T) {
	t.Parallel()
	long := strings.Repeat(rows, 5000)
	for name, c := range map[string]struct{ packed, want string }{
		"nothing":         {gzipOf(""), ""},
		"several chunks":  {gzipOf(long), long},
		"two joined":      {gzipOf(long) + gzipOf(top), long + top},
		"padded by zeros": {gzipOf(clean) + strings.Repeat("\x00", 500), clean},
		"one zero":        {gzipOf(clean) + "\x00", clean},
	} {
		if got, err := gunzipAll(c.packed); string(got) != c.want || err != nil {
			t.Errorf("%s: got %d bytes, %v", name, len(got), err)
		}
	}
}

func TestGunzipRefusesDamage(t *testing.T) {
	t.Parallel()
	whole := gzipOf(clean)
	damaged := []string{whole + "x", whole + "\x00\x00x", whole[:len(whole)-1] + "\x01"}
	for size := 1; size < len(whole); size++ {
		damaged = append(damaged, whole[:size])
	}
	for _, packed := range damaged {
		if got, err := gunzipAll(packed); err == nil || !strings.Contains(err.Error(), "damaged gzip") {
			t.Errorf("%q: got %q, %v", packed, got, err)
		}
	}
}

func TestGunzipReadsNoFurtherThanItIsAsked(t *testing.T) {
	t.Parallel()
	packed := strings.NewReader(strings.Repeat(gzipOf(strings.Repeat("0", 1<<20)), 100))
	if _, err := io.CopyN(io.Discard, Gunzip(packed), 2<<20); err != nil || packed.Len() < int(packed.Size())*9/10 {
		t.Errorf("got %v with %d of %d bytes left", err, packed.Len(), packed.Size())
	}
}
