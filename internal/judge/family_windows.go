package judge

import (
	"fmt"
	"os/exec"
	"syscall"
)

var (
	kernel32     = syscall.NewLazyDLL("kernel32.dll")
	createJob    = kernel32.NewProc("CreateJobObjectW")
	assignToJob  = kernel32.NewProc("AssignProcessToJobObject")
	terminateJob = kernel32.NewProc("TerminateJobObject")
)

// runFamily runs cmd in a job object of its own, and then ends what is left in
// the job. A child that is started before cmd has joined the job escapes.
func runFamily(cmd *exec.Cmd) error {
	job, _, err := createJob.Call(0, 0)
	if job == 0 {
		return fmt.Errorf("create a job object: %w", err)
	}
	defer func() {
		_, _, _ = terminateJob.Call(job, 1) // most often nothing is left
		_ = syscall.CloseHandle(syscall.Handle(job))
	}()
	// In a group of its own, it does not take the user's Ctrl-C for a crash.
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	if err := cmd.Start(); err != nil {
		return err
	}
	// This fails if the program has ended already, which is no fault.
	_ = cmd.Process.WithHandle(func(process uintptr) { _, _, _ = assignToJob.Call(job, process) })
	return cmd.Wait()
}
