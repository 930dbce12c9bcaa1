package archive

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestTheLimitIsOnWhatComesOut(t *testing.T) {
	t.Parallel()
	const size = 1 << 17
	large := strings.Repeat("\n", size)
	two, link := []string{"1", large, "2", large}, []string{"1", large, "2", symlink + "1"}
	for about, c := range map[string]struct {
		packed []byte
		copies int64
	}{
		"a zip": {zipOf(two...), 2}, "a tar.gz": {tgzOf(two...), 2},
		"a gzip": {gzipOf([]byte(large)), 1}, "a gzip in a zip": {zipOf("1.gz", gzipOf(large)), 1},
		"a link in a zip": {zipOf(link...), 2}, "a link in a tar.gz": {tgzOf(link...), 2},
		"a hard link":           {tgzOf("1", large, "2", hardLink+"1"), 2},
		"a picture in a zip":    {zipOf("1", large, "a.png", large), 1},
		"a picture in a tar.gz": {tgzOf("1", large, "a.png", large), 2},
	} {
		files := []File{{Data: c.packed}}
		if _, err := Unpack(t.Context(), files, options(c.copies*size+size/4)); err != nil {
			t.Errorf("%s within the limit: %v", about, err)
		}
		if _, err := Unpack(t.Context(), files, options(c.copies*size-1)); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s past the limit: got %v", about, err)
		}
	}
	if _, err := Unpack(t.Context(), []File{{Data: zipOf(two...)}}, options(2*size)); err != nil {
		t.Errorf("at the limit: %v", err)
	}
}

// This test is not parallel, since it counts what the whole process allocates.
func TestWhatPassesTheLimitIsNotHeld(t *testing.T) {
	if testing.Short() {
		t.Skip("large, and the race detector changes what is allocated")
	}
	const limit, mebibyte = 32 << 20, 1 << 20
	part := strings.Repeat("\n", mebibyte)
	bomb := strings.Repeat(gzipOf(part), limit/mebibyte+1) // gzips may follow one another
	var members, links []string
	for i := range limit/mebibyte + 1 {
		members, links = append(members, fmt.Sprint(i), part), append(links, fmt.Sprint(i), symlink+"part")
	}
	for about, packed := range map[string][]byte{
		"a gzip": []byte(bomb), "a zip": zipOf("1", strings.Repeat(part, limit/mebibyte+1)),
		"a zip of many": zipOf(members...), "a tar.gz of many": tgzOf(members...),
		"a gzip in a zip": zipOf("1", bomb), "a gzip in a tar.gz": tgzOf("1", bomb),
		"links": zipOf(append(links, "part", part)...),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Unpack(t.Context(), []File{{Data: packed}}, options(limit))
		runtime.ReadMemStats(&after)
		if took := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, ErrTooLarge) || took > limit/3 {
			t.Errorf("%s: got %v after allocating %d bytes", about, err, took)
		}
	}
}

func TestLongWalksCountAgainstTheLimit(t *testing.T) {
	t.Parallel()
	deep := strings.Repeat("a/", 1<<10)
	for _, target := range []string{deep, "1/" + deep} {
		if _, err := Unpack(t.Context(), []File{{Data: tarOf("1", symlink+target)}}, options(1<<14)); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%.10s: got %v", target, err)
		}
	}
}

func TestTheLimitOnFiles(t *testing.T) {
	t.Parallel()
	var members []string
	for i := range 2 {
		members = append(members, fmt.Sprint(i, strings.Repeat("a", 1<<15)), "") // each counts as 257
	}
	for _, packer := range packers {
		files := slices.Repeat([]File{{Data: packer(members...)}}, MaxFiles/500)
		if _, err := Unpack(t.Context(), files, options(1<<30)); !errors.Is(err, ErrTooMany) {
			t.Errorf("got %v", err)
		}
	}
}

func TestUnpackingStopsWithItsContext(t *testing.T) {
	t.Parallel()
	large := strings.Repeat("\n", 1<<18)
	for _, packer := range packers {
		ctx, cancel := context.WithCancel(t.Context())
		begun := 0
		opt := Options{Limit: 1 << 30, Wanted: func(string, []byte) bool {
			cancel()
			begun++
			return true
		}}
		if _, err := Unpack(ctx, []File{{Data: packer("1", large, "2", large)}}, opt); !errors.Is(err, context.Canceled) || begun != 1 {
			t.Errorf("got %v after beginning %d members", err, begun)
		}
		cancel()
	}
}
