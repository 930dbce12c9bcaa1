package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// A trial is a command and the file that it reads as its standard input.
type trial struct {
	input   string
	command []string
}

// A usage is what a run of a trial took, and what it printed.
type usage struct {
	wall, cpu time.Duration
	peakKiB   int64
	timedOut  bool
	stdout    string
}

func (u usage) cells() []string {
	return []string{fmt.Sprintf("%.2f s", u.wall.Seconds()), fmt.Sprintf("%.2f s", u.cpu.Seconds()), fmt.Sprintf("%d MiB", u.peakKiB>>10)}
}

// ratiosTo returns the cells that compare wall time and memory.
func (u usage) ratiosTo(other usage) []string {
	return []string{
		fmt.Sprintf("%.2f", u.wall.Seconds()/other.wall.Seconds()),
		fmt.Sprintf("%.2f", float64(u.peakKiB)/float64(other.peakKiB)),
	}
}

// timeoutStatus is the status that timeout(1) gives a program that it had to stop.
const timeoutStatus = 124

// measure runs the trial once. GNU time reports the peak memory: asked directly,
// Linux would give a child of this process at least this process's own peak.
func (t trial) measure(ctx context.Context) (usage, error) {
	file, err := os.Open(t.input)
	if err != nil {
		return usage{}, err
	}
	defer file.Close()
	report := t.input + ".peak"
	cmd := exec.CommandContext(ctx, "time", append([]string{"-q", "-f", "%M", "-o", report}, t.command...)...)
	var stdout, stderr bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = file, &stdout, &stderr
	started := time.Now()
	err = cmd.Run()
	u := usage{wall: time.Since(started), timedOut: cmd.ProcessState.ExitCode() == timeoutStatus, stdout: strings.TrimSpace(stdout.String())}
	if err != nil && !u.timedOut {
		return usage{}, fmt.Errorf("%v under GNU time: %w: %s", t.command, err, &stderr)
	}
	u.cpu = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	peak, err := os.ReadFile(report)
	if err == nil {
		_, err = fmt.Sscan(string(peak), &u.peakKiB)
	}
	return u, err
}

// inTurns returns each trial's median usage. The trials take turns, so that a
// slow spell of the machine falls on all alike. One that times out runs once.
func inTurns(ctx context.Context, trials []trial) ([]usage, error) {
	used := make([][]usage, len(trials))
	for round := range *runs {
		for i, t := range trials {
			if round > 0 && used[i][0].timedOut {
				continue
			}
			u, err := t.measure(ctx)
			if err != nil {
				return nil, err
			}
			used[i] = append(used[i], u)
		}
	}
	medians := make([]usage, len(trials))
	for i, all := range used {
		var walls, cpus []time.Duration
		var peaks []int64
		for _, u := range all {
			walls, cpus, peaks = append(walls, u.wall), append(cpus, u.cpu), append(peaks, u.peakKiB)
		}
		medians[i] = usage{median(walls), median(cpus), median(peaks), all[0].timedOut, all[0].stdout}
	}
	return medians, nil
}

func median[N cmp.Ordered](values []N) N { return slices.Sorted(slices.Values(values))[len(values)/2] }
