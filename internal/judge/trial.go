package judge

import (
	"bytes"
	"context"
	"regexp"
	"strconv"
	"strings"
	"time"

	"energygen/internal/format"
	"energygen/internal/judge/runner"
	"energygen/internal/solver"
)

// A Program runs once on an input, for at most limit. Its error means that it could
// not be run, or that ctx ended; whatever the program itself does is in the Run.
type Program func(ctx context.Context, input []byte, limit time.Duration) (runner.Run, error)

// A Verdict sums up a trial.
type Verdict string

// The verdicts.
const (
	Accepted      Verdict = "Accepted"
	WrongAnswer   Verdict = "Wrong answer"
	Crash         Verdict = "Crash"
	TimeLimit     Verdict = "Time limit exceeded"
	MemoryLimit   Verdict = "Memory limit exceeded"
	NotOneInteger Verdict = "Output is not one integer"
)

// A Trial is a run of the program beside the proved optimum.
type Trial struct {
	runner.Run
	Instance *solver.Instance
	Solution *solver.Solution
	Verdict  Verdict
	Answer   int64 // what the program printed, if the verdict is Accepted or WrongAnswer
}

// integer is as strict as a contest's checker, which compares tokens: neither
// 35.0 nor +035 is 35.
var integer = regexp.MustCompile(`^\s*(0|-?[1-9]\d*)\s*$`)

func try(ctx context.Context, program Program, in *solver.Instance, limit time.Duration) (*Trial, error) {
	solution, err := solver.Solve(ctx, in, solver.Options{Cores: 1})
	if err != nil {
		return nil, err
	}
	run, err := program(ctx, text(in), limit)
	if err != nil {
		return nil, err
	}
	t := &Trial{Run: run, Instance: in, Solution: solution}
	switch {
	case run.TooSlow:
		t.Verdict = TimeLimit
	case run.OutOfMemory:
		t.Verdict = MemoryLimit
	case run.Crash != "":
		t.Verdict = Crash
	case run.Flooded || !integer.MatchString(run.Stdout):
		t.Verdict = NotOneInteger
	default:
		t.Answer, _ = strconv.ParseInt(strings.TrimSpace(run.Stdout), 10, 64) // one that is too long becomes the nearest int64
		t.Verdict = WrongAnswer
		if t.Answer == solution.Energy {
			t.Verdict = Accepted
		}
	}
	return t, nil
}

func (t *Trial) failed() bool { return t.Verdict != Accepted }

// answered reports whether the program printed a number, right or wrong.
func (t *Trial) answered() bool { return t.Verdict == Accepted || t.Verdict == WrongAnswer }

// stopped reports whether the program ran into the limit on time or memory. Such
// a run takes long, and the state of the machine may be to blame for it.
func (t *Trial) stopped() bool { return t.Verdict == TimeLimit || t.Verdict == MemoryLimit }

// excess returns by how much the program's answer is too high.
func (t *Trial) excess() int64 { return t.Answer - t.Solution.Energy }

// failsLike reports whether two trials fail in the same way.
func (t *Trial) failsLike(other *Trial) bool {
	return t.Verdict == other.Verdict && t.Crash == other.Crash && t.Flooded == other.Flooded
}

// Input returns what the program was given.
func (t *Trial) Input() []byte { return text(t.Instance) }

func text(in *solver.Instance) []byte {
	var b bytes.Buffer
	_ = format.WriteInstance(&b, in) // a Buffer takes everything
	return b.Bytes()
}
