package memory

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func (l Limit) cells() string {
	small, large := "", fmt.Sprintf("%d MiB", l.Large/MiB)
	if l.Small > 0 {
		small = fmt.Sprintf("%d MiB ", l.Small/MiB)
	}
	if l.AtOnce > 0 {
		large = fmt.Sprintf("%d at a time", l.AtOnce)
	}
	return small + "| " + large
}

func TestTheManualMirrorsEveryLimit(t *testing.T) {
	t.Parallel()
	size := func(bytes int64) string { return Limit{Large: bytes}.cells() }
	rows := map[string]string{
		"Bodies": Bodies.cells(), "Reading": Reading.cells(), "Towers": Towers.cells(), "Encoding": Encoding.cells(),
		"Tracing": Tracing.cells(), "Surveying": Surveying.cells(), "Averaging": Averaging.cells(),
		"AllSolves": size(AllSolves), "LongSolves": size(LongSolves), "FreeSolve": size(FreeSolve),
		"KeptPages": size(KeptPages), "KeptPictures": size(KeptPictures), "KeptCurves": size(KeptCurves),
		"KeptFindings": size(KeptFindings), "KeptSurveys": size(KeptSurveys), "KeptSums": size(KeptSums),
		"KeptAverages": size(KeptAverages), "KeptJobs": size(KeptJobs), "KeptUploads": fmt.Sprintf("| %d uploads", KeptUploads),
	}
	manual, manualErr := os.ReadFile("../../docs/running.md")
	source, err := os.ReadFile("limits.go")
	if err := errors.Join(manualErr, err); err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(source), "// The limits on")
	names := regexp.MustCompile(`(\w+) += `).FindAllStringSubmatch(table, -1)
	if len(names) != len(rows) {
		t.Errorf("limits.go has %d limits, and this test %d", len(names), len(rows))
	}
	for _, name := range names {
		if row := fmt.Sprintf("\n| `%s` | %s |", name[1], rows[name[1]]); !strings.Contains(string(manual), row) {
			t.Errorf("no row starts with %s", row)
		}
	}
}

func TestLargeWorkHoldsUpNoSmallWork(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		for _, limit := range []Limit{Bodies, Reading} {
			b := NewBudget(limit)
			for i, bytes := range []int64{128 * MiB, 128 * MiB, Small} {
				if _, err := b.Reserve(t.Context(), bytes); err != nil {
					t.Fatalf("request %d: %v", i, err)
				}
			}
			asked := time.Now()
			if _, err := b.Reserve(t.Context(), Small+1); !errors.Is(err, ErrBusy) || time.Since(asked) != 5*time.Second {
				t.Errorf("one too many: got %v after %v", err, time.Since(asked))
			}
		}
	})
}

// A floor has jobs ask for memory, each under a name.
type floor struct {
	Solves
	t       *testing.T
	running chan string
	end     map[string]context.CancelFunc
}

func onFloor(t *testing.T, test func(*floor)) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		test(&floor{t: t, running: make(chan string, 10), end: make(map[string]context.CancelFunc)})
	})
}

func (f *floor) ask(name string, mebibytes int64) {
	ctx, cancel := context.WithCancel(f.t.Context())
	f.end[name] = cancel
	go func() {
		if release, err := f.Reserve(ctx, mebibytes*MiB, strings.HasPrefix(name, "sample")); err == nil {
			f.running <- name
			<-ctx.Done()
			release()
		}
	}()
	synctest.Wait()
}

// expect checks which jobs have got their memory since it was last called.
func (f *floor) expect(want ...string) {
	f.t.Helper()
	synctest.Wait()
	var got []string
	for len(f.running) > 0 {
		got = append(got, <-f.running)
	}
	if !slices.Equal(got, want) {
		f.t.Fatalf("%q have started, want %q", got, want)
	}
}

func TestLongJobsLeaveRoomForOthers(t *testing.T) {
	onFloor(t, func(f *floor) {
		for _, name := range []string{"sample 1", "sample 2", "sample 3"} {
			f.ask(name, 1000)
		}
		f.ask("a job", 1000)
		f.expect("sample 1", "a job")
		f.end["sample 1"]()
		f.expect("sample 2")
	})
}

func TestAJobPassesOnlyThoseThatItCannotDelay(t *testing.T) {
	onFloor(t, func(f *floor) {
		f.ask("sample 1", 1200)
		f.ask("sample 2", 1200)
		f.ask("huge", 1700)
		f.ask("passes", 200)
		f.ask("fits, but would delay the huge one", 200)
		f.expect("sample 1", "passes")
		f.end["sample 1"]()
		f.expect("huge")
		f.end["passes"]()
		f.expect("fits, but would delay the huge one")
		f.end["huge"]()
		f.expect("sample 2")
	})
}

func TestAJobOverTheLimitRunsAloneButForFreeOnes(t *testing.T) {
	onFloor(t, func(f *floor) {
		f.ask("first", 100)
		f.ask("gives up", 5000)
		f.ask("second", 100)
		f.expect("first")
		f.end["gives up"]()
		f.expect("second")
		f.ask("sample", 5000)
		f.end["first"]()
		f.end["second"]()
		f.expect("sample")
		for bytes, want := range map[int64]bool{FreeSolve: true, FreeSolve + 1: false} {
			if _, ok := f.TryReserve(bytes); ok != want {
				f.t.Errorf("%d bytes beside it: got %v", bytes, ok)
			}
		}
	})
}
