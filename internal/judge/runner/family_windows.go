package runner

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// pollEvery is how often a running program's memory and time are checked.
const pollEvery = 10 * time.Millisecond

// A family is a program's process with all that it starts. They share a job
// object. A child that is started before the program has joined the job escapes.
type family struct {
	leader *os.Process
	job    windows.Handle
}

func ownExecutable() (string, error) { return os.Executable() }

func prepareToSupervise() {}

// awayFromTerminal keeps the user's Ctrl-C from a process and its children.
func awayFromTerminal() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// mostStack returns the largest stack that we ask a linker or a JVM to reserve.
func mostStack() int64 { return 512 << 20 }

// startFamily starts cmd. On Windows the executable itself sets the size of its stack.
func startFamily(cmd *exec.Cmd, _ int64) (*family, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, fmt.Errorf("create a job object: %w", err)
	}
	// The family ends with the job's handle, even if the supervisor is killed.
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		_ = windows.CloseHandle(job)
		return nil, err
	}
	// This fails if the program has ended already, which is no fault.
	_ = cmd.Process.WithHandle(func(process uintptr) { _ = windows.AssignProcessToJobObject(job, windows.Handle(process)) })
	return &family{cmd.Process, job}, nil
}

// killedCode is the ExitCode of a leader that kill has ended. Process.Kill gives it too.
const killedCode = 1

// kill ends the family. Most often nothing is left of it.
func (f *family) kill() {
	_ = windows.TerminateJobObject(f.job, killedCode)
	_ = f.leader.Kill() // in case it never joined the job
}

func (f *family) release() { _ = windows.CloseHandle(f.job) }

func (f *family) outOfMemory(limit int64) bool { return f.peakMemory(nil) > limit }

// peakMemory returns the most memory that the family has had committed at once.
func (f *family) peakMemory(*os.ProcessState) int64 {
	var info windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	_ = windows.QueryInformationJobObject(f.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&info)), uint32(unsafe.Sizeof(info)), nil) // on failure, 0
	return int64(info.PeakJobMemoryUsed)
}

// scheduled would say how long the family has run and waited, which only Linux tells.
func (*family) scheduled() (running, waiting time.Duration) { return 0, 0 }
