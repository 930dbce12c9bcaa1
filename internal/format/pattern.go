package format

import (
	"regexp"
	"sync"
)

// A pattern compiles its regular expression when it is first needed. A clean
// file needs none, and compiling them all would take longer than a small solve.
type pattern func() *regexp.Regexp

func newPattern(expression string) pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
