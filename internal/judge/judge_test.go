package judge

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"energygen/internal/format"
	"energygen/internal/judge/mistakes"
	"energygen/internal/judge/runner"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// behaving returns a program that runs in this process. It refuses any input
// that the contest could not have had.
func behaving(behave func(*solver.Instance) runner.Run) Program {
	return func(_ context.Context, input []byte, _ time.Duration) (runner.Run, error) {
		in, err := format.Read(input, solver.Constants{})
		if err != nil || !mistakes.WithinContest(in) {
			return runner.Run{}, errors.Join(fmt.Errorf("illegal input %q", input), err)
		}
		return behave(in), nil
	}
}

func printing(answer func(*solver.Instance) int64) Program {
	return behaving(func(in *solver.Instance) runner.Run { return printed(answer(in)) })
}

func printed(answer int64) runner.Run { return runner.Run{Stdout: fmt.Sprintln(answer)} }

func right(in *solver.Instance) int64 {
	answer, _ := mistakes.Answers(in)
	return answer
}

func mistaken(name string) func(*solver.Instance) int64 {
	return variant(slices.IndexFunc(mistakes.Variants, func(v mistakes.Variant) bool { return v.Mistake.Name == name }))
}

func variant(i int) func(*solver.Instance) int64 {
	return func(in *solver.Instance) int64 {
		_, wrong := mistakes.Answers(in)
		return wrong[i]
	}
}

// onlyIf returns a solution that has a fault on some instances, and is right on the rest.
func onlyIf(rare func(*solver.Instance) bool, fault func(*solver.Instance) int64) func(*solver.Instance) int64 {
	return func(in *solver.Instance) int64 {
		if rare(in) {
			return fault(in)
		}
		return right(in)
	}
}

func offByOne(in *solver.Instance) int64 { return right(in) + 1 }

// withoutUndoing is right, but that its flow never takes back what it has sent.
func withoutUndoing(in *solver.Instance) int64 {
	n := len(in.Towers)
	energy, source, sink := int64(n)*in.P, n, n+1
	for bit := range 2 {
		var room capacities
		for i, t := range in.Towers {
			if (t.Initial^t.Initial>>1)>>bit&1 == 1 {
				room[source][i] = in.P
			} else {
				room[i][sink] = in.P
			}
			for k, u := range in.Towers[:i] {
				if in.Paired(t, u) {
					room[i][k], room[k][i], energy = 2*in.G, 2*in.G, energy+in.G
				}
			}
		}
		for sent := int64(1); sent > 0; energy -= sent {
			sent = room.send(source, sink)
		}
	}
	return energy
}

type capacities [solver.ContestTowers + 2][solver.ContestTowers + 2]int64

// send fills a shortest path, and forgets to open its reverse arcs.
func (room *capacities) send(source, sink int) int64 {
	var parent [len(room)]int
	var reaching [len(room)]int64
	reaching[source] = generate.ContestMost
	for queue := []int{source}; len(queue) > 0 && reaching[sink] == 0; queue = queue[1:] {
		for next, free := range room[queue[0]][:sink+1] {
			if free > 0 && reaching[next] == 0 {
				parent[next], reaching[next], queue = queue[0], min(free, reaching[queue[0]]), append(queue, next)
			}
		}
	}
	for head := sink; reaching[sink] > 0 && head != source; head = parent[head] {
		room[parent[head]][head] -= reaching[sink]
	}
	return reaching[sink]
}

// mostPartners returns the most partners that any tower has.
func mostPartners(in *solver.Instance) (most int) {
	for _, t := range in.Towers {
		most = max(most, len(slices.DeleteFunc(slices.Clone(in.Towers), func(u solver.Tower) bool { return !in.Paired(t, u) })))
	}
	return most
}

func judged(t *testing.T, program Program, seed uint64, cores int) Result {
	t.Helper()
	result, err := Judge(t.Context(), program, Options{Seed: seed, Tests: 400, Time: time.Second, Cores: cores})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestARightProgramPassesEveryCase(t *testing.T) {
	t.Parallel()
	for seed := range uint64(5) {
		var sizes []int
		result := judged(t, printing(func(in *solver.Instance) int64 {
			sizes = append(sizes, len(in.Towers))
			return right(in)
		}), seed, 1)
		if report := result.Report(); !strings.Contains(report, "Passed 400 cases") || !strings.Contains(report, "no proof") {
			t.Fatal(report)
		}
		if len(sizes) != 400 || !slices.Equal(sizes[:4], []int{3, 3, 4, 1}) || !slices.IsSorted(sizes[3:]) {
			t.Errorf("want the samples, then small cases, then large; got sizes %v", sizes)
		}
	}
}

func TestEveryKnownMistakeIsShrunkAndNamed(t *testing.T) {
	t.Parallel()
	for i, v := range mistakes.Variants {
		result := judged(t, printing(variant(i)), uint64(i), 2)
		if result.Cause != v.Mistake || !slices.ContainsFunc(v.Mistake.Tests(), func(test mistakes.Test) bool {
			return bySize(result.Failure.Instance, test.Instance) <= 0
		}) {
			t.Errorf("%s:\n%s", v.Mistake.Name, result.Report())
		}
	}
}

var rareFaults = []struct {
	name   string
	most   int // towers after shrinking
	answer func(*solver.Instance) int64
}{
	{"exactly R, if R is large", 2, onlyIf(func(in *solver.Instance) bool { return in.R > 100 }, mistaken("exactly-r-left-out"))},
	{"exactly R, if R is small", 2, onlyIf(func(in *solver.Instance) bool { return in.R < 100 }, mistaken("exactly-r-left-out"))},
	{"plain binary, for two towers", 2, onlyIf(func(in *solver.Instance) bool { return len(in.Towers) == 2 }, mistaken("plain-binary"))},
	{"local search, in a large field", 9, onlyIf(func(in *solver.Instance) bool { return len(in.Towers) > 8 }, mistaken("best-turn-first"))},
	{"a corner", 1, onlyIf(func(in *solver.Instance) bool { return in.Towers[0].X == -1000 && in.Towers[0].Y == 1000 }, offByOne)},
	{"room for 10 partners", 12, onlyIf(func(in *solver.Instance) bool { return mostPartners(in) > 10 }, offByOne)},
	{"room for 48 partners", 50, onlyIf(func(in *solver.Instance) bool { return mostPartners(in) > 48 }, offByOne)},
	{"a flow that is never undone", 8, withoutUndoing},
	{"the best of three heuristics", 6, func(in *solver.Instance) int64 {
		return max(mistaken("one-tower-at-a-time")(in), mistaken("best-turn-first")(in), mistaken("all-or-nothing-by-group")(in))
	}},
}

func TestRareFaultsAreShrunkAndNotNamed(t *testing.T) {
	t.Parallel()
	for _, fault := range rareFaults {
		result := judged(t, printing(fault.answer), 1, 2)
		if result.Failure == nil || len(result.Failure.Instance.Towers) > fault.most || strings.Contains(result.Report(), "Likely cause") {
			t.Errorf("%s:\n%s", fault.name, result.Report())
		}
	}
}

func TestTheReportDoesNotDependOnTheCores(t *testing.T) {
	t.Parallel()
	for _, answer := range []func(*solver.Instance) int64{mistaken("best-turn-first"), rareFaults[len(rareFaults)-1].answer} {
		if one, many := judged(t, printing(answer), 7, 1).Report(), judged(t, printing(answer), 7, 8).Report(); one != many {
			t.Errorf("one core:\n%s\neight:\n%s", one, many)
		}
	}
}

func TestShrinksPastAFailureFromWhichNoTowerCanGo(t *testing.T) {
	t.Parallel()
	// It fails with 7 towers, and with 3 if P is odd. Removal alone keeps P.
	program := printing(onlyIf(func(in *solver.Instance) bool {
		return len(in.Towers) == 7 || (len(in.Towers) == 3 && in.P > 20 && in.P%2 == 1)
	}, offByOne))
	j := newJudging(program, Options{Seed: 1, Cores: 1})
	in := generate.Aimed(j.rng, 7)
	in.P = 2
	if err := errors.Join(j.searchAmong(t.Context(), []*solver.Instance{in}), j.shrink(t.Context())); err != nil {
		t.Fatal(err)
	}
	if got := j.result.Failure.Instance; len(got.Towers) != 3 || got.R != 1 || got.G != 1 || got.Extent() > 2 {
		t.Error(j.result.Report())
	}
}

func TestShrinkingKeepsTheWayOfFailing(t *testing.T) {
	t.Parallel()
	result := judged(t, behaving(func(in *solver.Instance) runner.Run {
		return [3]runner.Run{{Stdout: "0"}, {Crash: "exit status 1"}, {Crash: "exit status 2"}}[min(len(in.Towers), 3)-1]
	}), 1, 2)
	if result.Failure.Crash != "exit status 2" || len(result.Failure.Instance.Towers) != 3 {
		t.Error(result.Report())
	}
}

func TestOneSlowRunIsForgiven(t *testing.T) {
	t.Parallel()
	var runs atomic.Int64
	result := judged(t, behaving(func(in *solver.Instance) runner.Run {
		return runner.Run{Stdout: fmt.Sprint(right(in)), TooSlow: runs.Add(1) == 20}
	}), 1, 1)
	if result.Failure != nil || result.Passed != 400 {
		t.Error(result.Report())
	}
}

func TestOneSlowRunDoesNotHideTheCause(t *testing.T) {
	t.Parallel()
	runs := 0
	result := judged(t, behaving(func(in *solver.Instance) runner.Run {
		runs++
		return runner.Run{Stdout: fmt.Sprint(mistaken("half-turn-as-quarter")(in)), TooSlow: runs == 40}
	}), 1, 1)
	if runs < 40 || result.Cause == nil {
		t.Errorf("%d runs:\n%s", runs, result.Report())
	}
}

// Whichever run a busy machine holds up, from the failure on, the report is the same.
func TestOneSlowRunDoesNotChangeTheReport(t *testing.T) {
	t.Parallel()
	for name, behave := range map[string]func(*solver.Instance) runner.Run{
		"a crash":            func(*solver.Instance) runner.Run { return runner.Run{Crash: "exit status 3"} },
		"a known mistake":    func(in *solver.Instance) runner.Run { return printed(mistaken("half-turn-as-quarter")(in)) },
		"an unknown mistake": func(in *solver.Instance) runner.Run { return printed(offByOne(in)) },
	} {
		heldUp := func(slow int) (report string, runs int) {
			result := judged(t, behaving(func(in *solver.Instance) runner.Run {
				if runs++; runs == slow {
					return runner.Run{TooSlow: true}
				}
				return behave(in)
			}), 1, 1)
			return result.Report(), runs
		}
		want, runs := heldUp(0)
		for slow := 2; slow <= runs; slow += 1 + slow/8 {
			if got, _ := heldUp(slow); got != want {
				t.Errorf("%s, with run %d held up:\n%s\nwant:\n%s", name, slow, got, want)
			}
		}
	}
}

func TestACrashThatAlsoHangsIsWaitedForOnlyOnce(t *testing.T) {
	t.Parallel()
	hangs, waits := 0, 0
	result := judged(t, func(ctx context.Context, input []byte, limit time.Duration) (runner.Run, error) {
		return behaving(func(in *solver.Instance) runner.Run {
			if len(in.Towers) > 2 {
				return runner.Run{Crash: "exit status 3", Elapsed: time.Millisecond}
			}
			if hangs++; limit == time.Second {
				waits++
			}
			return runner.Run{TooSlow: true}
		})(ctx, input, limit)
	}, 1, 1)
	if result.Verdict() != Crash || hangs < 10 || waits != 1 {
		t.Errorf("%d waits for %d hangs:\n%s", waits, hangs, result.Report())
	}
}

func TestAHangIsWaitedForOnlyThreeTimes(t *testing.T) {
	t.Parallel()
	waits := 0
	result := judged(t, func(ctx context.Context, input []byte, limit time.Duration) (runner.Run, error) {
		return behaving(func(in *solver.Instance) runner.Run {
			if len(in.Towers) > 20 && in.R > 20 {
				if limit == time.Second {
					waits++
				}
				return runner.Run{TooSlow: true}
			}
			return runner.Run{Stdout: fmt.Sprint(right(in)), Elapsed: time.Millisecond}
		})(ctx, input, limit)
	}, 1, 1)
	if result.Verdict() != TimeLimit || waits != 3 || len(result.Failure.Instance.Towers) != 21 {
		t.Errorf("%d waits:\n%s", waits, result.Report())
	}
}

func TestACaseThatIsOnlySlowIsNotShownAsATimeLimit(t *testing.T) {
	t.Parallel()
	// The search meets no case of 9 towers, which needs half of the limit.
	j := newJudging(func(ctx context.Context, input []byte, limit time.Duration) (runner.Run, error) {
		return behaving(func(in *solver.Instance) runner.Run {
			n := len(in.Towers)
			if n > 9 || (n == 9 && limit < time.Second/2) {
				return runner.Run{TooSlow: true}
			}
			return runner.Run{Stdout: fmt.Sprint(right(in)), Elapsed: time.Millisecond}
		})(ctx, input, limit)
	}, Options{Seed: 1, Cores: 1, Time: time.Second})
	if err := errors.Join(j.searchAmong(t.Context(), []*solver.Instance{allInRange(1), allInRange(10)}), j.shrink(t.Context())); err != nil {
		t.Fatal(err)
	}
	if len(j.result.Failure.Instance.Towers) != 10 {
		t.Error(j.result.Report())
	}
}

func TestSaysWhenAFailureDoesNotRepeat(t *testing.T) {
	t.Parallel()
	runs := 0
	result := judged(t, printing(onlyIf(func(*solver.Instance) bool { runs++; return runs == 30 }, offByOne)), 1, 1)
	if !strings.Contains(result.Report(), "did something else") {
		t.Error(result.Report())
	}
}

func TestVerdicts(t *testing.T) {
	t.Parallel()
	for run, want := range map[runner.Run]Verdict{
		{Stdout: " 35\r\n\n", Stderr: "debug"}: Accepted,
		{Stdout: "-35"}:                        WrongAnswer,
		{Stdout: strings.Repeat("9", 30)}:      WrongAnswer,
		{Stdout: ""}:                           NotOneInteger,
		{Stdout: "+35"}:                        NotOneInteger,
		{Stdout: "035"}:                        NotOneInteger,
		{Stdout: "35", OutOfMemory: true}:      MemoryLimit,
		{Stdout: "35.0"}:                       NotOneInteger,
		{Stdout: "35\n35"}:                     NotOneInteger,
		{Stdout: "35", Flooded: true}:          NotOneInteger,
		{Stdout: "35", Crash: "exit status 1"}: Crash,
		{Stdout: "35", TooSlow: true}:          TimeLimit,
	} {
		trial, err := try(t.Context(), behaving(func(*solver.Instance) runner.Run { return run }), generate.Samples()[0], time.Second)
		if err != nil || trial.Verdict != want {
			t.Errorf("%+v: got %v, %v; want %s", run, trial, err, want)
		}
	}
}

func TestTheWorkingAddsUpToTheRightAnswer(t *testing.T) {
	t.Parallel()
	rng := generate.New(1)
	for i := range 200 {
		trial, err := try(t.Context(), printing(offByOne), generate.Aimed(rng, 1+i%MostShown), time.Second)
		if err != nil {
			t.Fatal(err)
		}
		if words := strings.Fields(trial.working()); words[len(words)-1] != fmt.Sprint(trial.Solution.Energy) {
			t.Fatalf("want %d:\n%s", trial.Solution.Energy, trial.working())
		}
	}
}

func TestOutputCannotDriveTheTerminal(t *testing.T) {
	t.Parallel()
	report := judged(t, behaving(func(*solver.Instance) runner.Run {
		return runner.Run{Stdout: strings.Repeat("\x1b[2J"+strings.Repeat("x", 500)+"\n", 100)}
	}), 1, 1).Report()
	if strings.Contains(report, "\x1b") || len(report) > 2000 {
		t.Errorf("%q", report)
	}
}

func ExampleJudge() {
	result, _ := Judge(context.Background(), printing(mistaken("half-turn-as-quarter")), Options{Seed: 1, Tests: 100, Cores: 1})
	fmt.Print(regexp.MustCompile(`all \d+ runs`).ReplaceAllString(result.Report(), "all its runs"))
	// Output:
	// Wrong answer on case 1 with seed 1, shrunk from 3 towers to 2.
	//
	// Input:
	// 2 2 1 1
	// 0 0 0
	// 1 1 180
	//
	// Your output:  3
	// Right answer: 2
	//
	// Likely cause: a half turn is priced as a quarter turn.
	// A tower yields 0 after a quarter turn, but −P after a half turn.
	// That mistake predicts your output in all its runs.
	//
	// Look at: prices
	// That is, what a turn or a pair is worth: your edges, their direction or
	// capacity, or your coding of orientations.
	//   - It is right on one or two towers that all start the same way.
	//   - On one pair whose towers start differently it is wrong in 8 of 48 cases. On
	//     "2 9 7 5 / 3 3 0 / 4 5 180" it prints 19 and not 14.
	//   - On two such pairs it is off by twice as much.
	//
	// Your answer is above the optimum: no orientations yield that much.
	//
	// The best orientations yield:
	//   tower 1    stays at 0                 1
	//   tower 2    turns from 180 to 0       -1
	//   pair 1, 2  same orientation           2
	//   total                                 2
	//
	// The right answer is N·P + 2G·M − first cut − second cut, with M pairs:
	//   2·1 + 2·1 − 1 − 1 = 2
}
