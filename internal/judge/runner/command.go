package runner

import (
	"bufio"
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
)

// Command returns the program that a command line starts, in the caller's own
// folder. If it cannot be started, the error gives advice.
func (r *Runner) Command(ctx context.Context, args []string) (*Program, error) {
	path, err := findCommand(args[0])
	if err != nil {
		return nil, err
	}
	// Or the interpreter's complaint would be reported as the program's crash.
	if len(args) == 2 && isProgramFile(args[1]) && !isFile(args[1]) {
		return nil, fmt.Errorf("there is no file %s", args[1])
	}
	slow := IsScript(path) || slices.ContainsFunc(args, func(word string) bool {
		return isProgramFile(word) || interpreter.MatchString(filepath.Base(word))
	})
	args = append([]string{withoutShim(ctx, path)}, args[1:]...)
	return &Program{SlowToStart: slow, runner: r, request: request{Args: args, Memory: r.memory, Stack: r.stack()}}, nil
}

// interpreters run the files that are programs, but in none of our languages.
var interpreters = map[string]string{".jar": "java -jar", ".rb": "ruby", ".sh": "sh"}

func isProgramFile(name string) bool { return IsSource(name) || interpreters[filepath.Ext(name)] != "" }

// findCommand returns the path of the executable that a name stands for.
func findCommand(name string) (string, error) {
	path, err := exec.LookPath(name)
	switch runsIt := interpreters[filepath.Ext(name)]; {
	case err == nil && strings.HasSuffix(firstLine(path), "\r\n") && IsScript(path):
		return "", fmt.Errorf("the #! line of %s ends in CRLF, so the system cannot find its interpreter: save the file with LF line ends", name)
	case err != nil && !isFile(name) && strings.Contains(name, " "):
		return "", fmt.Errorf("there is no program %q: if that is a command with arguments, give it without quotes", name)
	case err != nil && !isFile(name):
		return "", fmt.Errorf("there is no program %q", name)
	case runsIt != "" && !IsScript(name):
		return "", fmt.Errorf("%s needs its interpreter before it. Try:\n  judge %s %s", name, runsIt, Quote(name))
	case err != nil && filepath.Base(name) == name:
		return "", fmt.Errorf("to run %s from this folder, write %s", name, Quote("."+string(filepath.Separator)+name))
	case err != nil:
		return "", fmt.Errorf("%s is not executable: build it, or put its interpreter before it", name)
	}
	return path, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// IsScript reports whether a command's name stands for an executable file that
// names its own interpreter.
func IsScript(name string) bool {
	path, err := exec.LookPath(name)
	return err == nil && runtime.GOOS != "windows" && strings.HasPrefix(firstLine(path), "#!")
}

// firstLine returns the start of a file, up to and with its first line end.
func firstLine(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	line, _ := bufio.NewReader(io.LimitReader(file, 1024)).ReadString('\n')
	return line
}

var (
	interpreter = regexp.MustCompile(`^(python|pypy|py|java|kotlin|node|ruby|perl|dotnet)[\d.]*(\.exe)?$`)
	plainWord   = regexp.MustCompile(`^[\pL\pN_+=:,./` + onWindows(`\\`, "") + `-]+$`)
)

// Quote returns a word as it must be typed in a shell.
func Quote(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return onWindows(`"`+word+`"`, "'"+strings.ReplaceAll(word, "'", `'\''`)+"'")
}
