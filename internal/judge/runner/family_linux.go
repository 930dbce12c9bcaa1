package runner

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// pollEvery is how often a running program's memory and time are checked.
const pollEvery = 10 * time.Millisecond

// ownExecutable names our own program even if its file has been replaced. The
// supervisor is then not called "judge", so "killall -9 judge" leaves it to clean up.
func ownExecutable() (string, error) { return "/proc/self/exe", nil }

// prepareToSupervise makes orphans the children of the supervisor and not of
// init. So a process that leaves its group can still be found.
func prepareToSupervise() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

// leaderAttributes also has the program killed if the supervisor is.
func leaderAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

func physicalMemory() uint64 {
	var info syscall.Sysinfo_t
	_ = syscall.Sysinfo(&info)                       // it fails only on a bad pointer
	return uint64(info.Totalram) * uint64(info.Unit) //nolint:unconvert // it has 32 bits on some processors
}

// release ends and collects the processes that outlived the leader.
func (*family) release() {
	for {
		if _, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil); errors.Is(err, syscall.ECHILD) {
			return
		}
		left := descendants(os.Getpid())
		if len(left) == 0 {
			return
		}
		for _, pid := range left {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
		// One that belongs to another user cannot be killed, so do not wait for it.
		if syscall.Kill(left[0], 0) != nil {
			return
		}
		_, _ = syscall.Wait4(left[0], nil, 0, nil)
	}
}

// members lists the family's processes. A supervisor runs one family at a time,
// so they are all its descendants, if the kernel can list those.
func (f *family) members() []int {
	if all := descendants(os.Getpid()); len(all) > 0 {
		return all
	}
	return []int{f.leader}
}

// descendants lists each child of a process, followed by that child's descendants.
func descendants(pid int) (all []int) {
	for _, thread := range threads(pid) {
		for _, child := range numbersIn(thread + "/children") {
			all = append(append(all, int(child)), descendants(int(child))...)
		}
	}
	return all
}

// threads returns the folder in /proc of each thread of a process.
func threads(pid int) []string {
	folders, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*", pid)) // the pattern is well formed
	return folders
}

// numbersIn returns the numbers in a file of /proc, or none if its process has gone.
func numbersIn(path string) (numbers []int64) {
	content, _ := os.ReadFile(path)
	for field := range strings.FieldsSeq(string(content)) {
		if n, err := strconv.ParseInt(field, 10, 64); err == nil {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// outOfMemory reports whether the family holds more than limit. Copies on many
// cores can fill the machine while each is within its limit, so a large family is
// also stopped when the machine has almost nothing left.
func (f *family) outOfMemory(limit int64) bool {
	const large, almostNothing = 512 << 20, 256 << 20
	var resident int64
	for _, pid := range f.members() {
		if pages := numbersIn(fmt.Sprintf("/proc/%d/statm", pid)); len(pages) > 1 {
			resident += pages[1] * int64(os.Getpagesize())
		}
	}
	if resident > limit || resident < large {
		return resident > limit
	}
	kilobytes := numbersIn("/proc/meminfo") // total, free, available, ...
	return len(kilobytes) > 2 && kilobytes[2]<<10 < almostNothing
}

// scheduled returns how long the family's threads have run, and how long they
// have waited for a core.
func (f *family) scheduled() (running, waiting time.Duration) {
	for _, pid := range f.members() {
		for _, thread := range threads(pid) {
			if times := numbersIn(thread + "/schedstat"); len(times) > 1 {
				running += time.Duration(times[0])
				waiting += time.Duration(times[1])
			}
		}
	}
	return running, waiting
}
