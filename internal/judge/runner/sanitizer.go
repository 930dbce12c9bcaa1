package runner

import (
	"context"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// sanitizerFlags build a C or C++ program that stops at its first undefined
// behaviour. They switch on the assertions of both GCC's and Clang's library.
var sanitizerFlags = []string{
	"-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
	"-D_GLIBCXX_ASSERTIONS", "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_DEBUG",
}

// sanitizerEnv asks for a stack trace with every report, also that of a failed
// assertion. A leak is no fault in a contest.
var sanitizerEnv = []string{
	"ASAN_OPTIONS=detect_leaks=0:alloc_dealloc_mismatch=0:handle_abort=1:handle_sigill=1:color=never",
	"UBSAN_OPTIONS=print_stacktrace=1:color=never",
}

// A sanitized build needs more of everything than the program does. Its stack is
// smaller, though, so that endless recursion is reported and does not just go on.
const (
	sanitizedMemoryFactor = 4
	sanitizedExtraMemory  = 512 << 20
	sanitizedStack        = 256 << 20
)

// A Finding is a sanitizer's report, at the line of the user's source that led to it.
type Finding struct {
	Path   string
	Line   int
	Source string // the text of that line
	What   string // in the sanitizer's words
	// StackOverflow is set if the sanitized build ran out of stack. That is no
	// fault of a program that only needs a large one.
	StackOverflow bool
}

// Sanitized reports whether the program has a build with sanitizers.
func (p *Program) Sanitized() bool { return p.sanitized != nil }

// Sanitize runs the build with sanitizers, which must exist, for at most limit.
// It returns the first report, or nil if there is none.
func (p *Program) Sanitize(ctx context.Context, input []byte, limit time.Duration) (*Finding, error) {
	req := *p.sanitized
	req.Input, req.Time, req.Env, req.Stack = input, limit, sanitizerEnv, min(req.Stack, sanitizedStack)
	if p.request.Memory > 0 {
		req.Memory = sanitizedMemoryFactor*p.request.Memory + sanitizedExtraMemory
	}
	run, err := p.runner.run(ctx, req)
	if err != nil || run.Crash == "" {
		return nil, err
	}
	return p.source.finding(run.Stderr), nil
}

// sanitizerReport matches the first line of a report: UBSan's, AddressSanitizer's,
// an assertion's, or that of an exception that nothing caught. One group is the fault.
var sanitizerReport = regexp.MustCompile(`(?m)^.*(?:` +
	`: runtime error: (.+)|` +
	`ERROR: AddressSanitizer: (.+?)(?: on | \(|:|$)|` +
	`([Aa]ssertion .+ failed)|` +
	`(terminate called .+))`)

// address matches what differs from run to run in a report.
var address = regexp.MustCompile(`0x[0-9a-f]{6,}`)

// finding reads the first report in stderr. It returns nil unless the report
// leads to the source: a sanitizer that cannot start on this machine prints one too.
func (s *source) finding(stderr string) *Finding {
	at := sanitizerReport.FindStringIndex(stderr)
	if at == nil {
		return nil
	}
	report := stderr[at[0]:]
	f := s.firstPlace(report)
	if f == nil {
		return nil
	}
	what := strings.Join(sanitizerReport.FindStringSubmatch(report)[1:], "")
	f.What = address.ReplaceAllString(what, "0x...")
	if f.StackOverflow = what == "stack-overflow"; f.StackOverflow {
		f.What = fmt.Sprintf("stack overflow (this build has a stack of at most %d MiB)", sanitizedStack>>20)
	}
	return f
}

// fileAndLine matches a place in a report, without the file's folder.
var fileAndLine = regexp.MustCompile(`([^\s/\\]+):(\d+)`)

// firstPlace returns the first line of the user's files that a report names, or nil.
func (s *source) firstPlace(report string) *Finding {
	files := map[string]File{}
	for _, f := range s.beside {
		files[path.Base(f.Name)] = f
	}
	files[s.copy] = s.File
	for _, place := range fileAndLine.FindAllStringSubmatch(report, -1) {
		f, known := files[place[1]]
		lines := strings.Split(string(f.Text), "\n")
		if line, _ := strconv.Atoi(place[2]); known && line >= 1 && line <= len(lines) { // #line can say anything
			return &Finding{Path: f.Name, Line: line, Source: strings.TrimSpace(lines[line-1])}
		}
	}
	return nil
}
