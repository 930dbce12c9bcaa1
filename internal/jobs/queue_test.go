package jobs

import (
	"context"
	"database/sql"
	"errors"
	"log/slog"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"

	"energygen/internal/format/testset"
	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The stage plays a part for an instance with one of these values of P.
const (
	plain  = iota + 1
	held   // until it is released or interrupted
	greedy // held, after taking over half of the memory budget
	panics
	unproved
)

// A stage is a real queue on a real database, with faults that a test can cue.
type stage struct {
	*Queue
	t                *testing.T
	path             string
	started, release chan struct{} // of held jobs
	logged           chan string   // error messages
}

func (s *stage) Write(line []byte) (int, error) {
	select {
	case s.logged <- string(line):
	default:
	}
	return len(line), nil
}

func newStage(t *testing.T) *stage {
	s := &stage{
		t: t, path: filepath.Join(t.TempDir(), "test.db"), logged: make(chan string, 10),
		started: make(chan struct{}, 10), release: make(chan struct{}),
	}
	db, err := store.Open(t.Context(), s.path)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	s.Queue, err = New(t.Context(), db, slog.New(slog.NewTextHandler(s, &slog.HandlerOptions{Level: slog.LevelError})), Config{})
	must(t, err)
	s.solve = s.play
	return s
}

func (s *stage) play(ctx context.Context, in *solver.Instance, opt solver.Options) (*solver.Solution, error) {
	switch in.P {
	case panics:
		panic("boom")
	case unproved:
		return nil, solver.ErrProof
	case greedy:
		if err := opt.Reserve(ctx, memory.AllSolves/2+1); err != nil {
			return nil, err
		}
		opt.Reserve = nil
		fallthrough
	case held:
		s.started <- struct{}{}
		select {
		case <-s.release:
		case <-ctx.Done():
		}
	}
	return solver.Solve(ctx, in, opt)
}

// start runs the workers until the test ends, or stop is called.
func (s *stage) start() (stop func()) {
	ctx, cancel := context.WithCancel(s.t.Context())
	done := make(chan error)
	go func() { done <- s.Run(ctx) }()
	stop = sync.OnceFunc(func() {
		cancel()
		must(s.t, <-done)
	})
	s.t.Cleanup(stop)
	return stop
}

const huge = 50_001

// submitInstance queues an instance without reading it from a file.
func (q *Queue) submitInstance(ctx context.Context, name string, in *solver.Instance, curve bool) (Receipt, error) {
	return q.addOne(ctx, newJob(testset.Test{Name: name, Instance: in}, curve))
}

// submit queues a row of towers, whose energy is towers times part.
func (s *stage) submit(towers int, part int64) int64 {
	in := &solver.Instance{Constants: solver.Constants{R: 1, G: 1, P: part}, Towers: make([]solver.Tower, towers)}
	for i := range in.Towers {
		in.Towers[i].X = int32(i)
	}
	receipt, err := s.submitInstance(s.t.Context(), "", in, false)
	must(s.t, err)
	return receipt.First
}

// expect checks a job's state, after waiting for it to end if it should.
func (s *stage) expect(id int64, state model.State) model.Job {
	s.t.Helper()
	if state.Ended() {
		s.Wait(s.t.Context(), id, id)
	}
	job, err := s.store.Job(s.t.Context(), id)
	must(s.t, err)
	if job.State != state || state == model.Done && job.Energy != int64(job.Towers)*job.P {
		s.t.Fatalf("got %+v, want it %s", job, state)
	}
	return job
}

func TestAFaultFailsOneJobOfItsGroup(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	before, panicked, notProved, after := s.submit(3, plain), s.submit(3, panics), s.submit(3, unproved), s.submit(3, plain)
	s.start()
	s.expect(before, model.Done)
	s.expect(after, model.Done)
	for id, want := range map[int64]string{panicked: "boom", notProved: "could not be proved"} {
		if job := s.expect(id, model.Failed); !strings.Contains(job.Error, want) {
			t.Errorf("got %q, want %q", job.Error, want)
		}
	}
}

func TestSmallJobsPassHugeOnes(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	s.start()
	for range DefaultWorkers {
		s.submit(huge, held)
		<-s.started
	}
	waiting := s.submit(huge, plain)
	s.expect(s.submit(50, plain), model.Done)
	s.expect(s.submit(5000, plain), model.Done)
	s.expect(waiting, model.Queued)
	close(s.release)
	s.expect(waiting, model.Done)
}

func TestHugeJobsKeepToTheMemoryBudget(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	stop := s.start()
	hungry := []int64{s.submit(huge, greedy)}
	<-s.started
	hungry = append(hungry, s.submit(huge, greedy), s.submit(smallTowers+1, greedy))
	for _, towers := range []int{smallTowers, smallTowers + 1, huge} { // none waits behind those that wait for memory
		s.expect(s.submit(towers, plain), model.Done)
	}
	if len(s.started) != 0 {
		t.Error("two jobs have their memory at once")
	}
	close(s.release)
	for _, id := range hungry {
		if job := s.expect(id, model.Done); job.Attempts != 1 {
			t.Errorf("waiting for memory cost an attempt: %+v", job)
		}
	}
	stop()
	if _, ok := s.memory.TryReserve(memory.AllSolves); !ok {
		t.Error("some of the budget was not given back")
	}
	if n := int64(smallTowers); solver.Memory(int(n), n*(n-1)/2) > memory.FreeSolve {
		t.Error("a job of the first lane could have to wait for memory")
	}
}

func TestCancelAndDeleteStopARunningJob(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	s.start()
	const medium = smallTowers + 1
	id := s.submit(medium, held)
	<-s.started
	_, err := s.store.Cancel(t.Context(), id)
	must(t, err)
	s.expect(s.submit(medium, plain), model.Done) // so the lane's one worker is free again
	s.expect(id, model.Cancelled)

	_, err = s.Retry(t.Context(), id)
	must(t, err)
	<-s.started
	must(t, s.store.Delete(t.Context(), id))
	s.expect(s.submit(medium, plain), model.Done)
	if _, err := s.store.Job(t.Context(), id); !errors.Is(err, model.NotFoundError{Kind: "job", ID: id}) {
		t.Errorf("after the delete: got %v", err)
	}
}

func TestStoppingHandsJobsBack(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	stop := s.start()
	id := s.submit(3, held)
	<-s.started
	stop()
	s.Wait(t.Context(), id, id) // returns, though the job has not ended
	if job := s.expect(id, model.Queued); job.Attempts != 0 {
		t.Errorf("it cost %d attempts", job.Attempts)
	}
}

func TestALastAttemptRunsAlone(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	suspect, neighbour := s.submit(3, held), s.submit(3, plain)
	for range store.MaxAttempts - 1 { // two crashes, while both are claimed
		_, _, err := s.store.Claim(t.Context(), smallLane.batch())
		must(t, err)
		_, _, err = s.store.Recover(t.Context())
		must(t, err)
	}
	other := s.submit(5000, plain)
	s.start()
	<-s.started
	s.expect(neighbour, model.Queued)
	s.expect(other, model.Queued)
	close(s.release)
	for _, id := range []int64{suspect, neighbour, other} {
		s.expect(id, model.Done)
	}
}

func TestFailedWritesLeaveNoJobStuck(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	db, err := sql.Open("sqlite", s.path+"?_pragma=busy_timeout(5000)")
	must(t, err)
	defer db.Close()
	execute := func(statement string) {
		_, err := db.ExecContext(t.Context(), statement)
		must(t, err)
	}
	s.start()

	id := s.submit(3, held)
	<-s.started
	execute(`CREATE TRIGGER broken BEFORE UPDATE ON jobs BEGIN SELECT raise(ABORT, 'no room'); END`)
	close(s.release)
	if line := <-s.logged; !strings.Contains(line, "no room") {
		t.Errorf("logged %q", line)
	}
	s.expect(id, model.Running)
	execute(`DROP TRIGGER broken`)
	s.expect(id, model.Done)

	// When the result alone does not fit, the job says so.
	execute(`CREATE TRIGGER broken BEFORE INSERT ON results BEGIN SELECT raise(ABORT, 'no room'); END`)
	if job := s.expect(s.submit(3, plain), model.Failed); !strings.Contains(job.Error, "could not be stored") {
		t.Errorf("got %q", job.Error)
	}
}

func TestAResultWaitsForAnotherProgramsLock(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	s.start()
	id := s.submit(3, held)
	<-s.started
	db, err := sql.Open("sqlite", s.path+"?_pragma=busy_timeout(5000)&_txlock=immediate")
	must(t, err)
	defer db.Close()
	lock, err := db.BeginTx(t.Context(), nil)
	must(t, err)
	close(s.release)
	if line := <-s.logged; !strings.Contains(line, "write lock") || strings.Contains(line, "full") {
		t.Errorf("logged %q", line)
	}
	must(t, lock.Rollback())
	s.expect(id, model.Done)
}

func TestRacesEndInOneConsistentState(t *testing.T) {
	t.Parallel()
	const jobs = 40
	s := newStage(t)
	stop := s.start()
	var racers sync.WaitGroup
	for range jobs {
		id := s.submit(1500, plain)
		for racer := range uint64(3) {
			racers.Go(func() {
				for rng, left := generate.New(3*uint64(id)+racer), 6; left > 0; left-- {
					var err error
					switch choice := rng.IntN(40); {
					case choice == 0:
						err = s.store.Delete(t.Context(), id)
					case choice < 18:
						_, err = s.store.Cancel(t.Context(), id)
					default:
						_, err = s.Retry(t.Context(), id)
					}
					if err != nil && !errors.As(err, new(model.StateError)) && !errors.As(err, new(model.NotFoundError)) {
						t.Error(err)
					}
				}
			})
		}
	}
	racers.Wait()
	s.Wait(t.Context(), 1, jobs)
	stop()
	page, err := s.store.History(t.Context(), model.Filter{}, model.NewestFirst, jobs)
	must(t, err)
	for _, job := range page.Jobs {
		if job.State != model.Cancelled {
			_, err := s.store.Outcomes(t.Context(), s.expect(job.ID, model.Done))
			must(t, err)
		}
	}
	if len(s.meters) != 0 || len(s.logged) != 0 {
		t.Errorf("%d runs are left, and %d errors were logged", len(s.meters), len(s.logged))
	}
}

func TestTidyName(t *testing.T) {
	t.Parallel()
	if got := tidyName(" a\r\nb\xff\u202e "); got != "a  b\ufffd" {
		t.Errorf("got %q", got)
	}
	if got := []rune(tidyName(strings.Repeat("é", 300) + "/7.in")); len(got) != maxName || !strings.HasSuffix(string(got), "/7.in") {
		t.Errorf("got %q", string(got))
	}
}

func TestACurveHasALaneOfItsOwnAndKeepsToTheBudget(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	in := generate.Field(20_000, 100, 1) // which needs more than memory.FreeSolve
	tracing, err := s.submitInstance(t.Context(), "", in, true)
	must(t, err)
	_, err = s.memory.Reserve(t.Context(), memory.AllSolves, false)
	must(t, err)
	s.start()
	for s.Progress(tracing.First).Phase != solver.Reserving {
		runtime.Gosched()
	}
	for range DefaultWorkers {
		s.submit(huge, held)
		<-s.started
	}
	s.expect(s.submit(smallTowers+1, plain), model.Done)
	s.expect(tracing.First, model.Running)
	_, err = s.store.Cancel(t.Context(), tracing.First)
	must(t, err)

	in = generate.Field(smallTowers+1, 4, 1)
	want, err := solver.Trace(t.Context(), in, solver.Options{})
	must(t, err)
	next, err := s.submitInstance(t.Context(), "", in, true)
	must(t, err)
	s.Wait(t.Context(), next.First, next.First)
	job, err := s.store.Job(t.Context(), next.First)
	must(t, err)
	if got, err := s.store.Curve(t.Context(), job); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the stored curve differs: %v", err)
	}
}

func TestSolvingAgainKeepsTheFirstName(t *testing.T) {
	t.Parallel()
	s := newStage(t)
	for curve, want := range map[bool]string{
		false: "a field with R=big with R=1000 G=10 P=2",
		true:  "a field with R=big with R=1000 G=10 P=2, and its curve",
	} {
		receipt, err := s.submitInstance(t.Context(), "a field with R=big", generate.Field(3, 1, 1), false)
		var job model.Job
		for p := range int64(3) {
			must(t, err)
			job, err = s.store.Job(t.Context(), receipt.First)
			must(t, err)
			receipt, err = s.SubmitAgain(t.Context(), job, solver.Constants{P: p + 1}, curve)
		}
		if err != nil || job.Name != want {
			t.Errorf("got %q, %v; want %q", job.Name, err, want)
		}
	}
}
