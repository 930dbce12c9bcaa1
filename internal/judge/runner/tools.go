package runner

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// standIns are the programs to use where a recipe's own is not installed.
var standIns = map[string]string{"g++": "clang++", "gcc": "clang", "node": "nodejs", "python": "py"}

// findTools looks for the compiler and the runtime, and puts the name of a
// stand-in into the recipe where one is needed.
func (b *building) findTools(ctx context.Context) error {
	b.tools = map[string]string{}
	for _, command := range [][]string{b.build, b.sanitized, b.run} {
		if command == nil || strings.HasPrefix(command[0], "./") || b.tools[command[0]] != "" {
			continue
		}
		name := command[0]
		path := findTool(ctx, name)
		if standIn := standIns[name]; path == "" && standIn != "" {
			command[0], path = standIn, findTool(ctx, standIn)
		}
		if path == "" {
			return fmt.Errorf("%s needs %s, which is not installed or not on the PATH", languageOf(b.Name).name, name)
		}
		b.tools[command[0]] = withoutShim(ctx, path)
	}
	return nil
}

// findTool returns the first program of a name on the PATH, or "". It passes over
// the python.exe that Windows comes with, which only offers to install Python.
func findTool(ctx context.Context, name string) string {
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		path, err := exec.LookPath(filepath.Join(folder, name))
		if err != nil || !filepath.IsAbs(path) {
			continue
		}
		if filepath.Base(folder) != "WindowsApps" || !python.MatchString(name) || pythonBehind(ctx, path) != "" {
			return path
		}
	}
	return ""
}

var python = regexp.MustCompile(`^(python|pypy)[\d.]*$`)

// withoutShim replaces a version manager's shim for Python with the interpreter
// that it stands for. Such a shim can take ten times as long as the whole run.
func withoutShim(ctx context.Context, path string) string {
	if filepath.Base(filepath.Dir(path)) != "shims" || !python.MatchString(filepath.Base(path)) {
		return path
	}
	if direct := pythonBehind(ctx, path); isFile(direct) {
		return direct
	}
	return path
}

// pythonBehind returns the path of the interpreter that a program starts, or "" if it starts none.
func pythonBehind(ctx context.Context, path string) string {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	output, err := exec.CommandContext(ctx, path, "-c", "import sys; print(sys.executable)").Output()
	if err != nil {
		return ""
	}
	return strings.TrimSpace(string(output))
}
