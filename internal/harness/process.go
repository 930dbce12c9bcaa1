// Package harness builds, starts and talks to the real programs, for the tests
// and the benchmarks.
package harness

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

// Build compiles cmd/name into dir, and returns the program's path. The program
// has the race detector if the caller has.
func Build(ctx context.Context, dir, name string) (string, error) {
	program := filepath.Join(dir, name)
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	build := exec.CommandContext(ctx, "go", "build", fmt.Sprint("-race=", hasRaceDetector()), "-o", program, "energygen/cmd/"+name)
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("build %s: %w\n%s", name, err, output)
	}
	return program, nil
}

func hasRaceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// A Server is a running web program, and a client for it.
type Server struct {
	Client
	*exec.Cmd
}

// Start runs the web program on a free loopback port, and returns once it is
// listening. Its log goes to log, which may be nil. It is killed when ctx ends.
func Start(ctx context.Context, program, database string, log io.Writer, flags ...string) (*Server, error) {
	cmd := exec.CommandContext(ctx, program, append([]string{"-addr", "127.0.0.1:0", "-db", database}, flags...)...)
	cmd.Env = append(os.Environ(), "ENERGYGEN_PASSWORD=")
	cmd.Stderr = log
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	url, err := ReadURL(stdout)
	if err != nil {
		return nil, fmt.Errorf("the server did not start: %w", cmd.Wait())
	}
	return &Server{NewClient(url), cmd}, nil
}

// ReadURL returns the address that the web program prints when it has started.
func ReadURL(stdout io.Reader) (string, error) {
	line, err := bufio.NewReader(stdout).ReadString('\n')
	_, address, _ := strings.Cut(strings.TrimSpace(line), "http://")
	return "http://" + address, err
}

// Stop sends the server a signal and waits for it to exit.
func (s *Server) Stop(signal os.Signal) error {
	if err := s.Process.Signal(signal); err != nil {
		return err
	}
	return s.Wait()
}
