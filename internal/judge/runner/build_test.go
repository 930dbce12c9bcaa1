package runner

import (
	"errors"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"energygen/internal/harness"
)

var withKotlin = flag.Bool("kotlin", false, "also test Kotlin, whose compiler is large and slow")

// build builds a source file. The files beside it are each given as a name and a text.
func build(t *testing.T, tool, name, text string, beside ...string) (*Program, error) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs a compiler")
	}
	harness.Tool(t, tool)
	files := []File{{name, []byte(text)}}
	for pair := range slices.Chunk(beside, 2) {
		files = append(files, File{pair[0], []byte(pair[1])})
	}
	return newRunner(t, 128<<20).Build(t.Context(), files[0], files[1:]...)
}

// Each of these reads a depth, recurses that far, and prints it if it finds
// ONLINE_JUDGE. Given 0, it allocates without end. Each name would trouble its
// compiler.
var recursions = []struct{ tool, name, text string }{
	{"g++", "-o 1.cpp", `#include <cstdio>
		int down(int n) { volatile char locals[100]; locals[0] = 1; return n ? down(n - 1) + locals[0] : 0; }
		int main() {
			int n; scanf("%d", &n);
			while (n == 0) { volatile char *kept = new char[1000]; *kept = 1; }
			printf("%d\n", ONLINE_JUDGE * down(n));
		}`},
	{"gcc", "@a.c", `#include <math.h>
		#include <stdio.h>
		#include <stdlib.h>
		int down(int n) { volatile char locals[100]; locals[0] = 1; return n ? down(n - 1) + locals[0] : 0; }
		int main(void) {
			int n; scanf("%d", &n);
			while (n == 0) { volatile char *kept = malloc(1000); *kept = 1; }
			printf("%.0f\n", ONLINE_JUDGE * sqrt(1.0 * n * down(n)));
		}`},
	{"javac", "not-its-class.java", "\ufeff" + `package a.b; // é
		public class Outer {
			static int down(int n) { return n == 0 ? 0 : down(n - 1) + 1; }
			private static class Inner {
				public static void main(String[] args) {
					int n = new java.util.Scanner(System.in).nextInt();
					for (var kept = new java.util.ArrayList<byte[]>(); n == 0;) kept.add(new byte[1 << 20]);
					byte[] nearlyAll = new byte[120 << 20];
					if (Boolean.getBoolean("ONLINE_JUDGE")) System.out.println(down(n) + nearlyAll[0]);
				}
			}
		}`},
	{"kotlinc", "1 a.kt", `package a.b
		fun down(n: Int): Int = if (n == 0) 0 else down(n - 1) + 1
		fun main() {
			val n = readLine()!!.toInt()
			val kept = ArrayList<ByteArray>()
			while (n == 0) kept.add(ByteArray(1 shl 20))
			if (System.getProperty("ONLINE_JUDGE") != null) println(down(n))
		}`},
	{"go", "a_windows_test.go", `package main
		import ("bytes"; "fmt"; "os")
		func down(n int) int { if n == 0 { return 0 }; return down(n-1) + 1 }
		func main() {
			var n int
			fmt.Scan(&n)
			for kept := [][]byte{}; n == 0; { kept = append(kept, bytes.Repeat([]byte{1}, 1<<20)) }
			if os.Getenv("ONLINE_JUDGE") != "" { fmt.Println(down(n)) }
		}`},
	{"rustc", "1 a.b.rs", `fn down(n: usize) -> usize {
			let locals = [1u8; 100];
			if n == 0 { 0 } else { down(n - 1) + unsafe { std::ptr::read_volatile(&locals) }[0] as usize }
		}
		fn main() {
			let mut line = String::new();
			std::io::stdin().read_line(&mut line).unwrap();
			let n: usize = line.trim().parse().unwrap();
			let mut kept = vec![];
			while n == 0 { kept.push(vec![1u8; 1 << 20]); }
			if cfg!(ONLINE_JUDGE) { println!("{}", down(n) + kept.len()); }
		}`},
	{"python3", "queue.py", `import os, queue, sys
sys.setrecursionlimit(10**7)
def down(n): return next(map(down, [n - 1])) + 1 if n else 0  # through C, so on the real stack
n, kept = int(input()), queue.Queue()
while n == 0: kept.put(b"x" * 10**6)
if "ONLINE_JUDGE" in os.environ: print(4 * down(n // 4))`},
	{"node", "a b.js", `const down = n => n ? down(n - 1) + 1 : 0;
		const n = Number(require("fs").readFileSync("/dev/stdin", "utf8"));
		for (const kept = []; n === 0;) kept.push(new Array(100000).fill(1));
		if (process.env.ONLINE_JUDGE) console.log(down(n));`},
}

func TestEachLanguageHasALargeStackAndALimitedHeap(t *testing.T) {
	t.Parallel()
	for _, c := range recursions {
		t.Run(c.tool, func(t *testing.T) {
			t.Parallel()
			if c.tool == "kotlinc" && !*withKotlin {
				t.Skip("give -kotlin to test it")
			}
			program, err := build(t, c.tool, c.name, c.text)
			if err != nil {
				t.Fatal(err)
			}
			if run := outcome(t, program, "200000\n", time.Minute); run != (Run{Stdout: "200000\n"}) {
				t.Errorf("deep recursion: %.500v", run)
			}
			if run := outcome(t, program, "0\n", time.Minute); !run.OutOfMemory || run.Crash != "" {
				t.Errorf("endless allocation: %.500v", run)
			}
		})
	}
}

func TestACompileErrorNamesTheUsersFile(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ tool, name, text, want string }{
		{"gcc", "my own.c", "\nint main( {", "my own.c:2:"},
		{"python3", "my own.py", "\nprint(", `my own.py", line 2`},
		{"python3", "latin.py", "print(1)\n# caf\xe9\n", "latin.py:2: error: this line is not UTF-8"},
		{"rustc", "lib.rs", "#![crate_type = \"lib\"]\npub fn energy() {}", "`main` function not found"},
	} {
		_, err := build(t, c.tool, c.name, c.text)
		if refusal, ok := errors.AsType[*CompileError](err); !ok || !strings.Contains(refusal.Output, c.want) ||
			!strings.Contains(strings.ToLower(refusal.Summary()), "error") {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func TestSanitizersLeadToTheLine(t *testing.T) {
	t.Parallel()
	program, err := build(t, "g++", "a.cpp", `#include <array>
		#include <cstdio>
		int fixed[4];
		int down(int n) { return down(n + 1) + 1; }
		int main() {
			int n; scanf("%d", &n);
			int *leaked = new int[2]();
			if (n == 9) return down(n);
			if (n == 4) fixed[n] = 1;
			if (n == 2) leaked[n] = 1;
			if (n == 3) std::array<int, 3>()[n] = 1;
			if (n == 5) return n * 1000000000;
			if (n == 6) return 1;
			if (n == 7) fopen("energy.out", "w");
		}`)
	if err != nil || !program.Sanitized() {
		t.Fatal("no build with sanitizers: ", err)
	}
	for input, want := range map[string]struct {
		line int
		what string
	}{
		"0": {}, "6": {}, "4": {9, "index 4 out of bounds"}, "2": {10, "heap-buffer-overflow"},
		"3": {11, "Assertion"}, "5": {12, "signed integer overflow"}, "9": {4, "stack overflow"},
	} {
		found, err := program.Sanitize(t.Context(), []byte(input), time.Minute)
		if err != nil || (found == nil) != (want.line == 0) || (found != nil && (found.Line != want.line || !strings.Contains(found.What, want.what))) {
			t.Errorf("%s: got %+v, %v; want %v", input, found, err, want)
		}
	}
	// Each run starts in an empty folder.
	for _, c := range [][2]string{{"7", "energy.out"}, {"0", ""}, {"0", ""}} {
		if run := outcome(t, program, c[0], time.Minute); run.Wrote != c[1] {
			t.Errorf("%s: wrote %q", c[0], run.Wrote)
		}
	}
}

func TestFindsTheNamesInAJavaSource(t *testing.T) {
	t.Parallel()
	const main = " public static void main(String[] a) {} "
	for source, want := range map[string]string{
		"class A {" + main + "}": "Main.java A",
		"package x.y; class A {} public final class B {" + main + "}":                   "B.java x.y.B",
		"public class A { public static class B {} } class C {" + main + "}":            "A.java C",
		"class A {" + main + "} public class B {" + main + "}":                          "B.java B",
		"class A { static class B {" + main + "}" + main + "}":                          "Main.java A",
		"class A { enum B { X; static public void main(final String... a) {} } }":       "Main.java A$B",
		"class A { void main(int n) {} } class B { static void main(String a[]) {} }":   "Main.java B",
		"class A { void main() {} } class B {" + main + "}":                             "Main.java B",
		"/* public class X { */ class A { char c = '{'; String s = \"}\";" + main + "}": "Main.java A",
		"@SuppressWarnings({\"a\"}) public class A { Object o = A.class;" + main + "}":  "A.java A",
		"class A { int[] record = {1}; Object o = int[].class;" + main + "}":            "Main.java A",
		"void main() {}": "Main.java Main",
		"}}} class":      "Main.java Main",
	} {
		if file, class := javaNames([]byte(source)); file+" "+class != want {
			t.Errorf("%s: got %s %s, want %s", source, file, class, want)
		}
	}
}
