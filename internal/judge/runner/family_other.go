//go:build unix && !linux

package runner

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// pollEvery is how often a running program's memory and time are checked. Each
// check starts ps, so it cannot be as often as on Linux.
const pollEvery = 100 * time.Millisecond

func ownExecutable() (string, error) { return os.Executable() }

func prepareToSupervise() {}

func leaderAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// physicalMemory is not needed here, where the system's own bound on a stack is far lower.
func physicalMemory() uint64 { return math.MaxInt64 }

func (*family) release() {}

// outOfMemory reports whether the family's process group holds more than limit.
func (f *family) outOfMemory(limit int64) bool {
	table, _ := exec.CommandContext(context.Background(), "ps", "-A", "-o", "pgid=", "-o", "rss=").Output()
	var resident int64
	for line := range strings.Lines(string(table)) {
		var group int
		var kilobytes int64
		if _, err := fmt.Sscan(line, &group, &kilobytes); err == nil && group == f.leader {
			resident += kilobytes << 10
		}
	}
	return resident > limit
}

// scheduled would say how long the family has run and waited, which only Linux tells.
func (*family) scheduled() (running, waiting time.Duration) { return 0, 0 }
