//go:build unix

package runner

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// A family is a program's process with all that it starts. They share a process
// group, unless one leaves it.
type family struct{ leader int }

func awayFromTerminal() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// startFamily starts cmd with a stack that may grow to this many bytes.
func startFamily(cmd *exec.Cmd, stack int64) (*family, error) {
	// A child inherits its limits, so the supervisor sets its own. If the system
	// refuses, the program runs with the limits that it would have in a shell.
	setLimit(syscall.RLIMIT_STACK, stack)
	setLimit(syscall.RLIMIT_CORE, 0)
	cmd.SysProcAttr = leaderAttributes()
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return &family{cmd.Process.Pid}, nil
}

func setLimit(resource int, value int64) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) == nil {
		limit.Cur = min(uint64(value), limit.Max)
		_ = syscall.Setrlimit(resource, &limit)
	}
}

// mostStack returns the largest stack that the system can give a program.
func mostStack() int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &limit) != nil {
		return 8 << 20
	}
	// Each new thread reserves a stack of this size, and Linux refuses to
	// reserve more at once than the machine has.
	return int64(min(limit.Max, physicalMemory()/2))
}

// killedCode is the ExitCode of a leader that kill has ended.
const killedCode = -1

// kill ends the family's process group. Most often nothing is left of it.
func (f *family) kill() { _ = syscall.Kill(-f.leader, syscall.SIGKILL) }

// peakMemory returns the most memory that the leader, or a child that it waited
// for, ever held.
func (*family) peakMemory(leader *os.ProcessState) int64 {
	usage, ok := leader.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss) //nolint:unconvert // it has 32 bits on some processors
	}
	return int64(usage.Maxrss) << 10 //nolint:unconvert // likewise
}
