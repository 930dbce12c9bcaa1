//go:build unix

package judge

import (
	"os/exec"
	"syscall"
)

// runFamily runs cmd in a process group of its own, and then kills what is left
// of the group.
func runFamily(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return err
	}
	err := cmd.Wait()
	_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // most often nothing is left
	return err
}
