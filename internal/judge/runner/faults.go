package runner

import (
	"bytes"
	"fmt"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"unicode/utf8"
)

// This file finds the errors in a source that its build would let pass.

// goPackageFault finds a package other than main, which go would build as a library.
func (f File) goPackageFault() string {
	parsed, err := parser.ParseFile(token.NewFileSet(), "", string(f.Text), parser.PackageClauseOnly)
	if err != nil || parsed.Name.Name == "main" {
		return ""
	}
	return fmt.Sprintf("%s: error: a program needs package main, and this is package %s", f.Name, parsed.Name.Name)
}

// declaresEncoding matches a Python source that names its encoding on one of its first two lines.
var declaresEncoding = regexp.MustCompile(`^(.*\n)?[ \t]*#.*coding[:=]`)

// pythonEncodingFault finds the first line that is not UTF-8. Python refuses to
// run such a file, though py_compile lets it pass if the line is a comment.
func (f File) pythonEncodingFault() string {
	line := slices.IndexFunc(bytes.Split(f.Text, []byte("\n")), func(line []byte) bool { return !utf8.Valid(line) })
	if line < 0 || declaresEncoding.Match(f.Text) {
		return ""
	}
	return fmt.Sprintf("%s:%d: error: this line is not UTF-8; save the file as UTF-8", f.Name, line+1)
}
