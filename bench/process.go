package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"energygen/internal/harness"
	"energygen/internal/solver"
)

// A usage is what one run of a program took, and what it printed.
type usage struct {
	wall, cpu      time.Duration
	peakKiB        int64
	status         int
	stdout, stderr string
}

// timedOut is the status that timeout(1) gives a program that it had to stop.
const timedOut = 124

func (u usage) mebibytes() string { return fmt.Sprintf("%d MiB", u.peakKiB>>10) }

// measure runs a command with a file as its standard input.
//
// GNU time reports the peak memory. Asked directly, Linux would give a child of
// this process at least this process's own peak.
func (b *bench) measure(ctx context.Context, input string, command ...string) (usage, error) {
	file, err := os.Open(input)
	if err != nil {
		return usage{}, err
	}
	defer file.Close()
	report := filepath.Join(b.dir, "peak")
	cmd := exec.CommandContext(ctx, "time", append([]string{"-q", "-f", "%M", "-o", report}, command...)...)
	var stdout, stderr bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = file, &stdout, &stderr
	started := time.Now()
	if err := cmd.Run(); cmd.ProcessState == nil || ctx.Err() != nil {
		return usage{}, fmt.Errorf("run GNU time: %w", err)
	}
	u := usage{
		wall: time.Since(started), cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(),
		status: cmd.ProcessState.ExitCode(), stdout: strings.TrimSpace(stdout.String()), stderr: stderr.String(),
	}
	peak, err := os.ReadFile(report)
	if err == nil {
		_, err = fmt.Sscan(string(peak), &u.peakKiB)
	}
	return u, err
}

// A trial is a command and the file that it reads.
type trial struct {
	input   string
	command []string
}

// compare returns each trial's median usage. The trials take turns, so that a
// slow spell of the machine falls on all alike. One that times out runs once.
func (b *bench) compare(ctx context.Context, trials ...trial) ([]usage, error) {
	runs := make([][]usage, len(trials))
	for round := range b.runs {
		for i, t := range trials {
			if round > 0 && runs[i][0].status == timedOut {
				continue
			}
			u, err := b.measure(ctx, t.input, t.command...)
			if err == nil && u.status != 0 && u.status != timedOut {
				err = fmt.Errorf("%v exited with %d: %s", t.command, u.status, u.stderr)
			}
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], u)
		}
	}
	medians := make([]usage, len(trials))
	for i, all := range runs {
		var walls, cpus []time.Duration
		var peaks []int64
		for _, u := range all {
			walls, cpus, peaks = append(walls, u.wall), append(cpus, u.cpu), append(peaks, u.peakKiB)
		}
		medians[i] = all[0]
		medians[i].wall, medians[i].cpu, medians[i].peakKiB = median(walls), median(cpus), median(peaks)
	}
	return medians, nil
}

// solving writes an instance to a file, and returns the trial of solve on it.
func (b *bench) solving(name string, in *solver.Instance) (trial, error) {
	path := filepath.Join(b.dir, name+".in")
	return trial{path, []string{b.solve}}, os.WriteFile(path, harness.Text(in), 0o600)
}
