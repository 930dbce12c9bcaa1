package runner

import (
	"context"
	"errors"
	"fmt"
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

// Build builds a file for which IsSource holds, in a temporary folder. The compiler
// sees no other files than those beside, whose names, like main's, are then paths
// within one folder. The error is a *CompileError only if the files are at fault.
func (r *Runner) Build(ctx context.Context, main File, beside ...File) (*Program, error) {
	s := newSource(main, beside)
	program, err := r.build(ctx, s, nil)
	// A source file beside the program may be a part of it, or only a draft.
	if _, refused := errors.AsType[*CompileError](err); refused && len(s.helpers()) > 0 {
		program, err = r.build(ctx, s, s.helpers())
	}
	refusal, refused := errors.AsType[*CompileError](err)
	switch {
	case !refused:
	case strings.Contains(refusal.Output, "'bits/stdc++.h' file not found"):
		return nil, errNoGNUHeader
	case !strings.Contains(refusal.Output, s.Name):
		// A compiler that cannot start fails too. The least of programs shows whether this one can.
		least := source{File: File{s.Name, []byte(languageOf(s.Name).least)}}
		if _, err := r.build(ctx, least, nil); err != nil {
			compiler, _, _ := strings.Cut(refusal.Command, " ")
			return nil, fmt.Errorf("%s cannot build any program on this machine: %s", compiler, refusal.Summary())
		}
	}
	return program, err
}

// errNoGNUHeader is for a Mac, where g++ is another name for Apple's Clang.
var errNoGNUHeader = errors.New("this machine's C++ compiler is Clang, which lacks GCC's bits/stdc++.h: " +
	"install GCC (on macOS, brew install gcc) and put a link to it, named g++, first on the PATH; or include the standard headers by name")

// build builds a source, and compiles its helpers with it.
func (r *Runner) build(ctx context.Context, s source, helpers []string) (*Program, error) {
	language := languageOf(s.Name)
	b := &building{runner: r, source: s}
	b.recipe = language.recipe(workshop{source: &s, stem: s.freeStem(), helpers: helpers, memory: r.memory, stack: r.stack()})
	b.copy = b.file
	if err := b.findTools(ctx); err != nil {
		return nil, err
	}
	if b.fault != "" {
		return nil, &CompileError{Path: s.Name, Command: b.typed(b.build), Output: b.fault}
	}
	if err := b.write(r.folder); err != nil {
		return nil, err
	}

	p := &Program{
		BuiltWith: b.typed(b.build), RunWith: b.typed(b.run), SlowToStart: language.slowToStart, Opens: s.opensFile(),
		runner: r, request: b.running(b.run), heapFull: language.heapFull, source: &b.source,
	}
	if r.memory > 0 {
		p.request.Memory = r.memory + language.runtimeMemory
	}
	var second sync.WaitGroup
	if b.sanitized != nil {
		second.Go(func() {
			if b.compile(ctx, b.sanitized) == nil { // a machine may have no sanitizers
				p.sanitized = new(b.running([]string{"./" + b.sanitized[len(b.sanitized)-1]}))
			}
		})
	}
	err := b.compile(ctx, b.build)
	second.Wait()
	if err != nil {
		return nil, err
	}
	return p, ctx.Err()
}

// A building is the state of one call of build.
type building struct {
	recipe
	source
	runner *Runner
	tools  map[string]string // the path of each program that the recipe names
}

// compile runs one of the recipe's builds.
func (b *building) compile(ctx context.Context, command []string) error {
	run, err := b.runner.run(ctx, request{
		Args: append([]string{b.tools[command[0]]}, command[1:]...), Dir: b.folder,
		// A compiler that is killed leaves its own temporary files where we remove them.
		Env:  []string{"TMPDIR=" + b.runner.folder, "GOWORK=off", "GOPROXY=off"},
		Time: buildTime, Memory: buildMemory, Stack: buildStack, OneStream: true,
	})
	if err != nil {
		return fmt.Errorf("cannot start %s: %w", command[0], err)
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
	return &CompileError{Path: b.Name, Command: b.typed(command), Output: words}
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
			word = b.Name
		}
		words[i] = Quote(word)
	}
	return strings.Join(words, " ")
}
