package cache

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// A bench is a Shared whose work is counted, and ends only when it is told to.
// The tests run on synctest's clock, so no real time passes.
type bench struct {
	*Shared[string, int]
	started, stopped atomic.Int64
	release          chan struct{}
}

func onBench(t *testing.T, test func(*testing.T, *bench)) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		b := &bench{Shared: NewShared[string](NewGroup(), 1<<20, func(bytes int) int { return bytes }), release: make(chan struct{})}
		defer b.group.Close()
		test(t, b)
	})
}

type answer struct {
	value int
	err   error
}

// ask returns once its caller waits. The value that it asks for is the version.
func (b *bench) ask(ctx context.Context, key string, version int) <-chan answer {
	answered := make(chan answer, 1)
	go func() {
		value, err := b.Get(ctx, key, version, func(ctx context.Context) (int, error) {
			b.started.Add(1)
			select {
			case <-b.release:
				return version, nil
			case <-ctx.Done():
				time.Sleep(time.Millisecond) // work takes a moment to notice
				b.stopped.Add(1)
				return 0, ctx.Err()
			}
		})
		answered <- answer{value, err}
	}()
	synctest.Wait()
	return answered
}

func (b *bench) expect(t *testing.T, started, stopped int64) {
	t.Helper()
	time.Sleep(time.Second)
	if b.started.Load() != started || b.stopped.Load() != stopped {
		t.Fatalf("work was started %d times and stopped %d, want %d and %d", b.started.Load(), b.stopped.Load(), started, stopped)
	}
}

func TestWorkIsDoneOnceHoweverManyAsk(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		impatient, giveUp := context.WithCancel(t.Context())
		first := b.ask(impatient, "a", 7)
		var others []<-chan answer
		for range 29 {
			others = append(others, b.ask(t.Context(), "a", 7))
		}
		giveUp()
		if got := <-first; !errors.Is(got.err, context.Canceled) {
			t.Errorf("the caller who gave up got %v", got)
		}
		b.expect(t, 1, 0)
		close(b.release)
		for _, other := range append(others, b.ask(t.Context(), "a", 7), b.ask(t.Context(), "a", 6)) {
			if got := <-other; got != (answer{value: 7}) {
				t.Errorf("got %v", got)
			}
		}
		b.expect(t, 1, 0)
	})
}

func TestWorkStopsWhenNobodyWantsIt(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		b.Linger = 5 * time.Second
		for range 10 { // a page that polls
			brief, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
			<-b.ask(brief, "a", 0)
			cancel()
			b.expect(t, 1, 0)
		}
		time.Sleep(b.Linger)
		b.expect(t, 1, 1)

		close(b.release)
		if got := <-b.ask(t.Context(), "a", 0); got.err != nil {
			t.Errorf("the next caller got %v", got)
		}
	})
}

func TestALaterVersionStopsAnEarlierOne(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		early, late := b.ask(t.Context(), "a", 1), b.ask(t.Context(), "a", 2)
		b.expect(t, 2, 1)
		close(b.release)
		if a, b := <-early, <-late; a != (answer{value: 2}) || a != b {
			t.Errorf("got %v and %v", a, b)
		}
		if got := <-b.ask(t.Context(), "a", 3); got.value != 3 {
			t.Errorf("a kept value that is out of date: got %v", got)
		}
	})
}

func TestCloseAwaitsWorkAndStartsNoMore(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		waiting := b.ask(t.Context(), "a", 0)
		b.group.Close()
		if b.stopped.Load() != 1 {
			t.Error("Close returned before the work did")
		}
		if a, b := <-waiting, <-b.ask(t.Context(), "b", 0); a.err == nil || b.err == nil {
			t.Errorf("got %v and %v", a, b)
		}
		b.expect(t, 1, 1)
	})
}

func TestAPanicIsAnErrorThatIsNotKept(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		_, err := b.Get(t.Context(), "a", 0, func(context.Context) (int, error) { panic("boom") })
		if err == nil || !strings.Contains(err.Error(), "boom") {
			t.Errorf("got %v", err)
		}
		close(b.release)
		if got := <-b.ask(t.Context(), "a", 0); got.err != nil {
			t.Errorf("the next caller got %v", got)
		}
	})
}

func TestKeptValuesStayWithinTheLimit(t *testing.T) {
	onBench(t, func(t *testing.T, b *bench) {
		close(b.release)
		for i := range 100 {
			<-b.ask(t.Context(), strings.Repeat("a", i), 7000*i)
			kept := make(map[*run[int]]bool)
			bytes := 0
			for _, generation := range []map[string]*run[int]{b.finished.young, b.finished.old} {
				for _, r := range generation {
					if !kept[r] {
						kept[r], bytes = true, bytes+r.value
					}
				}
			}
			if len(kept) == 0 || bytes > 1<<20 {
				t.Fatalf("after %d values, %d are kept in %d bytes", i+1, len(kept), bytes)
			}
		}
	})
}
