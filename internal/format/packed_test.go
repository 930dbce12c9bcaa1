package format

import (
	"compress/gzip"
	"io"
	"strings"
	"testing"
)

func gzipOf(t *testing.T, text string) string {
	t.Helper()
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal("cannot make a gzip", err)
	}
	return packed.String()
}

func gunzipAll(packed string) ([]byte, error) { return io.ReadAll(Gunzip(strings.NewReader(packed))) }

func TestGunzipReadsAsTheGzipProgramDoes(t *testing.T) {
	t.Parallel()
	long := strings.Repeat(rows, 5000)
	for name, c := range map[string]struct{ packed, want string }{
		"nothing":         {gzipOf(t, ""), ""},
		"several chunks":  {gzipOf(t, long), long},
		"two joined":      {gzipOf(t, long) + gzipOf(t, top), long + top},
		"padded by zeros": {gzipOf(t, clean) + strings.Repeat("\x00", 500), clean},
		"one zero":        {gzipOf(t, clean) + "\x00", clean},
	} {
		if got, err := gunzipAll(c.packed); string(got) != c.want || err != nil {
			t.Errorf("%s: got %d bytes, %v", name, len(got), err)
		}
	}
}

func TestGunzipRefusesDamage(t *testing.T) {
	t.Parallel()
	whole := gzipOf(t, clean)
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
	packed := strings.NewReader(strings.Repeat(gzipOf(t, strings.Repeat("0", 1<<20)), 100))
	if _, err := io.CopyN(io.Discard, Gunzip(packed), 2<<20); err != nil || packed.Len() < int(packed.Size())*9/10 {
		t.Errorf("got %v with %d of %d bytes left", err, packed.Len(), packed.Size())
	}
}
