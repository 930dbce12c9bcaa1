package runner

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// The limits of a compiler. They only stop one that has run away.
const (
	buildTime   = 3 * time.Minute
	buildMemory = 4 << 30
	buildStack  = 64 << 20
)

// A CompileError says that the compiler refused a source file.
type CompileError struct {
	Path    string
	Command string
	Output  string // the compiler's words
}

func (e *CompileError) Error() string {
	return fmt.Sprintf("%s does not compile with\n  %s\n\n%s", e.Path, e.Command, e.Output)
}

// Summary returns the line of the compiler's words that best says what is wrong.
func (e *CompileError) Summary() string {
	lines := strings.Split(e.Output, "\n")
	i := slices.IndexFunc(lines, errorLine.MatchString)
	return strings.TrimSpace(lines[max(i, 0)])
}

// errorLine matches a compiler's "error:" or "SyntaxError:", a linker's complaint, and Go's bare position.
var errorLine = regexp.MustCompile(`(?i)error(\[\w+\])?:|undefined reference|\.go:\d+:`)

// Build builds a file for which IsSource holds, in a temporary folder. As in a
// contest, the compiler sees that one file and none beside it. If it refuses the
// file, the error is a *CompileError.
func (r *Runner) Build(ctx context.Context, path string) (*Program, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	language := languageOf(path)
	b := &building{runner: r, source: source{path: path, text: text}}
	b.recipe = language.recipe(workshop{text, strings.ToLower(filepath.Ext(path)), r.memory, r.stack()})
	b.copy = b.file
	if err := b.findTools(ctx, language); err != nil {
		return nil, err
	}
	if b.folder, err = os.MkdirTemp(r.folder, "build-"); err != nil {
		return nil, err
	}
	// Windows editors start a file with a byte order mark, which javac refuses.
	if err := os.WriteFile(filepath.Join(b.folder, b.file), bytes.TrimPrefix(text, []byte("\ufeff")), 0o600); err != nil {
		return nil, err
	}

	p := &Program{
		BuiltWith: b.typed(b.build), RunWith: b.typed(b.run), SlowToStart: language.slowToStart,
		runner: r, request: b.running(b.run), heapFull: language.heapFull, source: &b.source,
	}
	if r.memory > 0 {
		p.request.Memory = r.memory + language.runtimeMemory
	}
	var second sync.WaitGroup
	if b.sanitized != nil {
		second.Go(func() {
			if b.compile(ctx, b.sanitized) == nil { // a machine may have no sanitizers
				p.sanitized = new(b.running([]string{"./" + sanitizedExecutable}))
			}
		})
	}
	err = b.compile(ctx, b.build)
	second.Wait()
	if err != nil {
		return nil, err
	}
	return p, ctx.Err()
}

// A source is the user's file, and the copy of it that is built.
type source struct {
	path   string // as the user gave it
	text   []byte
	folder string // of the copy
	copy   string // its name
}

// asTheUserKnowsIt puts the user's path in place of the copy's, in what a
// compiler or a program printed.
func (s *source) asTheUserKnowsIt(output string) string {
	return strings.NewReplacer(filepath.Join(s.folder, s.copy), s.path, "./"+s.copy, s.path, s.copy, s.path).Replace(output)
}

// A building is the state of one call of Build.
type building struct {
	recipe
	source
	runner *Runner
	tools  map[string]string // the path of each program that the recipe names
}

// findTools looks for the compiler and the runtime, and puts the name of a
// stand-in into the recipe where one is needed.
func (b *building) findTools(ctx context.Context, l *language) error {
	b.tools = map[string]string{}
	for _, command := range [][]string{b.build, b.sanitized, b.run} {
		if command == nil || strings.HasPrefix(command[0], "./") || b.tools[command[0]] != "" {
			continue
		}
		name := command[0]
		path, err := exec.LookPath(name)
		if standIn := standIns[name]; err != nil && standIn != "" {
			command[0] = standIn
			path, err = exec.LookPath(standIn)
		}
		if err != nil {
			return fmt.Errorf("%s needs %s, which is not installed or not on the PATH", l.name, name)
		}
		b.tools[command[0]] = withoutShim(ctx, path)
	}
	return nil
}

// compile runs one of the recipe's builds.
func (b *building) compile(ctx context.Context, command []string) error {
	run, err := b.runner.run(ctx, request{
		Args: append([]string{b.tools[command[0]]}, command[1:]...), Dir: b.folder,
		// A compiler that is killed leaves its own temporary files where we remove them.
		Env:  []string{"TMPDIR=" + b.runner.folder, "GOWORK=off"},
		Time: buildTime, Memory: buildMemory, Stack: buildStack, OneStream: true,
	})
	if err != nil {
		return fmt.Errorf("run %s: %w", command[0], err)
	}
	words := strings.TrimSpace(b.asTheUserKnowsIt(run.Stdout))
	switch {
	case run.TooSlow:
		words = fmt.Sprintf("The compiler was stopped after %s.", buildTime)
	case run.OutOfMemory:
		words = fmt.Sprintf("The compiler was stopped when it had taken %d GiB.", buildMemory>>30)
	case run.Crash == "":
		return nil
	case words == "":
		words = "The compiler ended with " + run.Crash + "."
	}
	return &CompileError{Path: b.path, Command: b.typed(command), Output: words}
}

// running returns the request that runs what was built.
func (b *building) running(command []string) request {
	args := slices.Clone(command)
	for i, word := range args {
		if strings.HasPrefix(word, "./") {
			args[i] = filepath.Join(b.folder, word)
		} else if i == 0 {
			args[i] = b.tools[word]
		}
	}
	return request{Args: args, Env: append(b.env, "ONLINE_JUDGE=1"), Fresh: true, Stack: b.runner.stack()}
}

// typed returns a command as the user would type it, with the path of their own file.
func (b *building) typed(command []string) string {
	words := make([]string, len(command))
	for i, word := range command {
		if strings.TrimPrefix(word, "./") == b.file {
			word = b.path
		}
		words[i] = Quote(word)
	}
	return strings.Join(words, " ")
}
