package runner

import (
	"context"
	"strings"
	"time"
)

// A Program is a command, or a source file that has been built. It may be run
// by several goroutines at once.
type Program struct {
	// BuiltWith and RunWith are the commands for a source file, as a person
	// would type them. For a command, both are empty.
	BuiltWith, RunWith string
	// SlowToStart says that the program needs an interpreter or a virtual machine.
	SlowToStart bool
	// Opens names a file that the source opens, such as "input.txt on line 7", or is empty.
	Opens string

	runner    *Runner
	request   request
	heapFull  string   // see language
	source    *source  // nil for a command
	sanitized *request // nil without a build with sanitizers
}

// Run runs the program once, for at most limit. However the run ends, the
// processes that it started end with it. An error means that the program could
// not be run, or that ctx ended; whatever the program itself does is in the Run.
func (p *Program) Run(ctx context.Context, input []byte, limit time.Duration) (Run, error) {
	req := p.request
	req.Input, req.Time = input, limit
	run, err := p.runner.run(ctx, req)
	// A Java program whose second thread dies prints nothing, but ends with status 0.
	died := run.Crash != "" || (run.Stdout == "" && !run.TooSlow)
	if died && req.Memory > 0 && p.heapFull != "" && strings.Contains(run.Stderr, p.heapFull) {
		run.OutOfMemory, run.Crash = true, ""
	}
	if p.source != nil {
		run.Stderr = p.source.asTheUserKnowsIt(run.Stderr)
	}
	return run, err
}

// stack returns how large a program's stack may grow: to the memory limit, if
// the system allows that.
func (r *Runner) stack() int64 {
	if r.memory == 0 {
		return mostStack()
	}
	return min(r.memory, mostStack())
}
