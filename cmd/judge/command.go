package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

// howToRun says, by a source file's extension, how to judge it. FILE stands for the file.
var howToRun = map[string]string{
	".c":    "gcc -O2 -o solution FILE -lm && judge ./solution",
	".cc":   buildCPP,
	".cpp":  buildCPP,
	".cxx":  buildCPP,
	".go":   "go build -o solution FILE && judge ./solution",
	".java": "javac -d . FILE && judge java CLASS",
	".jar":  "judge java -jar FILE",
	".js":   "judge node FILE",
	".kt":   "kotlinc FILE -include-runtime -d solution.jar && judge java -jar solution.jar",
	".py":   "judge python3 FILE",
	".rb":   "judge ruby FILE",
	".rs":   "rustc -O -o solution FILE && judge ./solution",
	".sh":   "judge sh FILE",
}

const buildCPP = "g++ -O2 -o solution FILE && judge ./solution"

func sourceAdvice(file string) string {
	extension := filepath.Ext(file)
	class := strings.TrimSuffix(filepath.Base(file), extension)
	return strings.NewReplacer("FILE", file, "CLASS", class).Replace(howToRun[strings.ToLower(extension)])
}

// checkCommand returns an error, with advice, unless the command can be started.
func checkCommand(command []string) error {
	name := command[0]
	path, err := exec.LookPath(name)
	switch advice := sourceAdvice(name); {
	case err != nil && !isFile(name) && strings.Contains(name, " "):
		return fmt.Errorf("there is no program %q: give the command and its arguments without quotes", name)
	case advice != "" && (err != nil || !isScript(path)):
		return fmt.Errorf("%s is a source file, and judge needs a command that it can run. Try:\n  %s", name, advice)
	case err != nil && !isFile(name):
		return fmt.Errorf("there is no program %q", name)
	case err != nil && filepath.Base(name) == name:
		return fmt.Errorf("to run %s from this folder, write .%c%s", name, filepath.Separator, name)
	case err != nil:
		return fmt.Errorf("%s is not executable: build it, or put its interpreter before it", name)
	}
	// Or the interpreter's complaint would be reported as the program's crash.
	if len(command) == 2 && sourceAdvice(command[1]) != "" && !isFile(command[1]) {
		return fmt.Errorf("there is no file %s", command[1])
	}
	return nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// isScript reports whether a file names its own interpreter.
func isScript(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, 2))
	return err == nil && string(start) == "#!" && runtime.GOOS != "windows"
}

var (
	interpreter = regexp.MustCompile(`^(python|pypy|py|java|kotlin|node|ruby|perl|dotnet)[\d.]*(\.exe)?$`)
	python      = regexp.MustCompile(`^(python|pypy)[\d.]*$`)
)

// defaultTests gives fewer cases to a command that is slow to start.
func defaultTests(command []string) int {
	path, _ := exec.LookPath(command[0]) // checkCommand reports a missing one
	if isScript(path) || slices.ContainsFunc(command, func(word string) bool {
		return sourceAdvice(word) != "" || interpreter.MatchString(filepath.Base(word))
	}) {
		return interpretedTests
	}
	return compiledTests
}

// withoutShim replaces a version manager's shim for Python with the interpreter
// that it stands for. Such a shim can take ten times as long as the whole run.
func withoutShim(ctx context.Context, command []string) []string {
	path, err := exec.LookPath(command[0])
	if err != nil || filepath.Base(filepath.Dir(path)) != "shims" || !python.MatchString(filepath.Base(path)) {
		return command
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	output, err := exec.CommandContext(ctx, path, "-c", "import sys; print(sys.executable)").Output()
	if direct := strings.TrimSpace(string(output)); err == nil && isFile(direct) {
		return append([]string{direct}, command[1:]...)
	}
	return command
}
