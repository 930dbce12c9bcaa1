package main

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"energygen/internal/solver"
)

const (
	sample    = "3 10 10 15\n0 0 0\n2 2 180\n100 100 180\n"
	curveHead = "p,g,p_over_g,quarter_turns,interaction,alignment,order\n"
)

func TestRun(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "a.in")
	if err := os.WriteFile(file, []byte(sample), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args           []string
		stdin          string
		status         int
		stdout, stderr string
	}{
		{stdin: sample, stdout: "35\n"},
		{stdin: "3 10 10 15 0 0 0 2 2 180 100 100 180", stdout: "35\n"},
		{stdin: "3 10 1 1000\n0 0 0\n2 2 0\n-4 4 180\n", stdout: "2998\n"},
		{stdin: "3 10 1 1000 0 0 0 2 2 0 -4 4 180", stdout: "2998\n"},
		{stdin: "4 10 1000 1\n0 0 0\n0 2 90\n2 0 180\n2 2 270\n", stdout: "4002\n"},
		{stdin: "4 10 1000 1 0 0 0 0 2 90 2 0 180 2 2 270", stdout: "4002\n"},
		{args: []string{file}, stdout: "35\n"},
		{args: []string{"-r", "2", "-"}, stdin: sample, stdout: "45\n"},
		{args: []string{"-csv", "-r", "1", "-g", "1", "-p", "7"}, stdin: "x,y,o\n-1,2,90", stdout: "tower,x,y,initial,optimal," +
			"rotation,passive_energy,interaction_energy,also_optimal\n1,-1,2,90,90,0,7,0,\n"},
		{args: []string{"-curve", file}, stdout: curveHead + "0,1,0,2,2,0.333333,0.333333\n2,1,2,0,-2,0.333333,0.333333\n"},
		{args: []string{"-curve", "-r", "2"}, stdin: "x,y,o\n-1,2,90", stdout: curveHead + "0,1,0,0,0,1,1\n"},
		{args: []string{"-curve"}, stdin: "6 2 1 1  0 0 0  1 1 0  2 2 0  3 3 180  4 4 180  5 5 180",
			stdout: curveHead + "0,1,0,6,10,1,0\n2,3,0.6666666666666666,0,6,0,0\n"},
		{args: []string{"-curve", "-max-pairs", "1", "-r", "999"}, stdin: sample, status: 1, stderr: "raise the limit with -max-pairs"},
		{args: []string{"-curve", "-csv"}, status: 2, stderr: "give one of them"},
		{stdin: "1 1 1 1\n0 0 45", status: 1, stderr: `solve: line 2: orientation "45"`},
		{args: []string{"-r", "0"}, stdin: sample, status: 1, stderr: "R is 0"},
		{args: []string{"-max-pairs", "0"}, stdin: sample, status: 1, stderr: "-max-pairs is 0"},
		{args: []string{"-max-pairs", "1", "-r", "999"}, stdin: sample, status: 1, stderr: "use a smaller R, or raise the limit with -max-pairs"},
		{args: []string{file + ".missing"}, status: 1, stderr: "a.in.missing"},
		{args: []string{file, "-csv"}, status: 2, stderr: "after the flags"},
		{args: []string{"-h"}, stderr: "usage: solve"},
	} {
		var stdout, stderr strings.Builder
		status := run(t.Context(), c.args, strings.NewReader(c.stdin), &stdout, &stderr)
		if status != c.status || stdout.String() != c.stdout || !strings.Contains(stderr.String(), c.stderr) || c.stderr == "" && stderr.Len() > 0 {
			t.Errorf("%+v: got status %d, stdout %q, stderr %q", c, status, stdout.String(), stderr.String())
		}
	}
}

func TestProgressIsShownAndThenCleared(t *testing.T) {
	t.Parallel()
	screen, terminal := io.Pipe()
	hide := showProgress(terminal, new(solver.Meter))
	shown := bufio.NewReader(screen)
	if line, _ := shown.ReadString('%'); line != "\rsorting towers: 0%" {
		t.Errorf("got %q", line)
	}
	go func() {
		hide()
		_ = terminal.Close()
	}()
	if rest, _ := io.ReadAll(shown); !strings.HasSuffix(string(rest), "\r"+strings.Repeat(" ", 40)+"\r") {
		t.Errorf("the line is not cleared: %q", rest)
	}
}
