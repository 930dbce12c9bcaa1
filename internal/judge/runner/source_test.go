package runner

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func prints35(t *testing.T, tool, name, text string, beside ...string) {
	t.Helper()
	program, err := build(t, tool, name, text, beside...)
	if err != nil {
		t.Fatal(err)
	}
	if run := outcome(t, program, "", time.Minute); run != (Run{Stdout: "35\n"}) {
		t.Errorf("%+v", run)
	}
}

func TestAProgramIsBuiltWithTheFilesBesideIt(t *testing.T) {
	t.Parallel()
	const cMain = "\n#include <stdio.h>\nint main() { printf(\"%d\\n\", flow()); }"
	for name, c := range map[string][]string{
		"a header elsewhere":  {"gcc", "src/main.c", `#include "flow.h"` + cMain, "include/flow.h", "int flow();", "src/-flow.c", "int flow() { return 35; }"},
		"an included source":  {"gcc", "main.c", `#include "solution.c"` + cMain, "solution.c", "int flow() { return 35; }", "draft.c", "to do"},
		"Python's modules":    {"python3", "a/main.py", "import solution", "a/solution.py", "from lib import flow", "a/lib/flow.py", "print(35)", "a/py_compile.py", "1/0"},
		"Latin-1, declared":   {"python3", "a.py", "# coding: latin-1\nprint(35) # caf\xe9"},
		"a JavaScript module": {"node", "main.js", `import "./flow.js"`, "flow.js", "console.log(35)", "package.json", `{"type": "module"}`},
		"a Rust module":       {"rustc", "src/main.rs", `mod flow; fn main() { println!("{}", flow::F); }`, "src/flow.rs", "pub const F: i32 = 35;"},
		"a Go package": {"go", "main.go", `package main; import "os"; func main() { os.Stdout.WriteString(flow) }`,
			"flow.go", `package main; const flow = "35\n"`, "flow_test.go", `package main; import _ "testing"`, "go.mod", "module energy"},
		"Java's packages": {"javac", "src/app/Main.java", "package app; public class Main { public static void main(String[] a) { System.out.println(net.Flow.F); } }",
			"src/net/Flow.java", "package net; public class Flow { public static int F = 35; }", "test/FlowTest.java", "import org.junit.Test;"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			prints35(t, c[0], c[1], c[2], c[3:]...)
		})
	}
}

func TestSanitizersLeadIntoAHeader(t *testing.T) {
	t.Parallel()
	program, err := build(t, "gcc", "main.c", "#include \"flow.h\"\nint main(int n, char **a) { put(n + 3); }",
		"flow.h", "int room[4];\nvoid put(int i) { room[i] = 1; }")
	if err != nil {
		t.Fatal(err)
	}
	if found, err := program.Sanitize(t.Context(), nil, time.Minute); found == nil || found.Path != "flow.h" || found.Line != 2 {
		t.Errorf("got %+v, %v", found, err)
	}
}

func TestJavaScriptIgnoresItsSurroundings(t *testing.T) {
	above := t.TempDir()
	if err := os.WriteFile(filepath.Join(above, "package.json"), []byte(`{"type": "module"}`), 0o644); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", above)
	t.Setenv("FORCE_COLOR", "1")
	prints35(t, "node", "a.js", `require("fs"); console.log(35)`)
}

func TestALibraryIsACompileError(t *testing.T) {
	t.Parallel()
	_, err := build(t, "go", "energy.go", "package energy\nfunc main() {}")
	if refusal, ok := errors.AsType[*CompileError](err); !ok || !strings.Contains(refusal.Summary(), "needs package main") {
		t.Error(err)
	}
}

// pretend puts a shell script first on the PATH, and returns its path. A test that
// calls it is not parallel: a fork would keep the new script open for writing.
func pretend(t *testing.T, name, script string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	path := filepath.Join(t.TempDir(), name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(path)+string(filepath.ListSeparator)+os.Getenv("PATH"))
	return path
}

func TestABrokenCompilerIsNotTheSourcesFault(t *testing.T) {
	for want, script := range map[string]string{
		"g++ cannot build any program on this machine: g++: fatal error: cannot execute": `echo "g++: fatal error: cannot execute 'cc1plus'"; exit 1`,
		"brew install gcc": `echo "solution.cpp:1:10: fatal error: 'bits/stdc++.h' file not found"; exit 1`,
	} {
		pretend(t, "g++", script)
		_, err := build(t, "g++", "a.cpp", "int main() {}")
		if _, refused := errors.AsType[*CompileError](err); refused || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %#v", want, err)
		}
	}
}

func TestTheStoresStubIsPassedOver(t *testing.T) {
	working := pretend(t, "WindowsApps/python", "echo installed")
	pretend(t, "WindowsApps/python", "echo Python was not found; exit 49")
	if got := findTool(t.Context(), "python"); got != working {
		t.Errorf("got %s, want %s", got, working)
	}
}

func TestFindsTheFileThatASourceOpens(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"int main() {\n freopen(\"energy.in\", \"r\", stdin);":             "energy.in on line 2",
		`ifstream in("a.txt");`:                                            "a.txt on line 1",
		"# if it is there\nf = open('input.txt')":                          "input.txt on line 2",
		`new Scanner(new File("in.txt"))`:                                  "in.txt on line 1",
		"#ifdef LOCAL\nfreopen(\"a.in\", \"r\", stdin);\n#endif":           "",
		"// freopen(\"a.in\", \"r\", stdin);\n/*\nfopen(\"b.in\")*/":       "",
		"if 'ONLINE_JUDGE' not in os.environ:\n  sys.stdin = open('a.in')": "",
		`open(0); readFileSync("/dev/stdin", "utf8")`:                      "",
	} {
		if got := (File{Text: []byte(text)}).opensFile(); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
