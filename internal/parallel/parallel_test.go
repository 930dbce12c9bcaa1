package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestRangesCoverEachItemOnce(t *testing.T) {
	for _, cores := range []int{1, 4} {
		visits := make([]int, 1001)
		err := Ranges(t.Context(), cores, len(visits), 10, func(lo, hi int) error {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
			return nil
		})
		if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
			t.Errorf("%d cores: error %v, visits %v", cores, err, visits)
		}
	}
}

func TestForReturnsAFailureOrTheContextsEnd(t *testing.T) {
	failure := errors.New("failure")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, cores := range []int{1, 4} {
		fail := func(int) error { return failure }
		if err := For(t.Context(), cores, 100, fail); !errors.Is(err, failure) {
			t.Errorf("%d cores: got %v, want the task's error", cores, err)
		}
		if err := For(ended, cores, 100, fail); !errors.Is(err, context.Canceled) {
			t.Errorf("%d cores: got %v, want the context's error", cores, err)
		}
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "boom") {
			t.Errorf("recovered %q", cause)
		}
	}()
	_ = For(t.Context(), 4, 100, func(int) error { panic("boom") })
}
