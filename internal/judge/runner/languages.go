package runner

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A language says how contests build and run a kind of source file.
type language struct {
	name       string
	extensions []string
	// recipe returns the commands for a source file.
	recipe func(workshop) recipe
	// slowToStart is set for an interpreter or a virtual machine.
	slowToStart bool
	// runtimeMemory is allowed on top of the memory limit, for a runtime that
	// is large by itself. The recipe holds the program's heap to the limit.
	runtimeMemory int64
	// heapFull is what the runtime prints when it is refused memory.
	heapFull string
}

// A workshop is where one source file is built, and the limits that it will run under.
type workshop struct {
	text      []byte // of the source
	extension string // of the source, in lower case
	memory    int64  // 0 is no limit
	stack     int64
}

// A recipe is the commands for one source file. The source is copied to a name
// of our choice, because compilers read meaning into names: queue.py would hide
// Python's own module, and Go would ignore a_test.go.
type recipe struct {
	file      string   // the name of the copy
	build     []string // it runs in the folder of the copy
	sanitized []string // a second build, which makes sanitizedExecutable; or nil
	run       []string // here a word that starts with "./" is a file in that folder
	env       []string
}

var languages = []language{
	{
		name: "C++", extensions: []string{".cpp", ".cc", ".cxx", ".c++"}, heapFull: "std::bad_alloc",
		recipe: func(w workshop) recipe { return w.cFamily("g++", "-std=gnu++20", "solution.cpp") },
	},
	{
		name: "C", extensions: []string{".c"},
		recipe: func(w workshop) recipe { return w.cFamily("gcc", "-std=gnu17", "solution.c", "-lm") },
	},
	{
		name: "Java", extensions: []string{".java"},
		slowToStart: true, runtimeMemory: 128 << 20, heapFull: "java.lang.OutOfMemoryError",
		recipe: func(w workshop) recipe {
			file, mainClass := javaNames(w.text)
			return recipe{
				file:  file,
				build: []string{"javac", "-encoding", "UTF-8", "-d", ".", file},
				run:   w.jvm("-cp", "./", mainClass),
			}
		},
	},
	{
		name: "Kotlin", extensions: []string{".kt"},
		slowToStart: true, runtimeMemory: 128 << 20, heapFull: "java.lang.OutOfMemoryError",
		recipe: func(w workshop) recipe {
			return recipe{
				file:  "solution.kt",
				build: []string{"kotlinc", "solution.kt", "-include-runtime", "-d", "solution.jar"},
				run:   w.jvm("-jar", "./solution.jar"),
			}
		},
	},
	{
		name: "Go", extensions: []string{".go"}, heapFull: "runtime: out of memory",
		recipe: func(w workshop) recipe {
			r := recipe{
				file:  "solution.go",
				build: []string{"go", "build", "-tags", "ONLINE_JUDGE", "-o", executable, "solution.go"},
				run:   []string{"./" + executable},
			}
			if w.memory > 0 { // collect garbage before it counts against the limit
				r.env = []string{fmt.Sprint("GOMEMLIMIT=", w.memory/4*3)}
			}
			return r
		},
	},
	{
		name: "Rust", extensions: []string{".rs"}, heapFull: "memory allocation of",
		recipe: func(workshop) recipe {
			return recipe{
				file:  "solution.rs",
				build: []string{"rustc", "-O", "--edition", "2021", "--cfg", "ONLINE_JUDGE", "-o", executable, "solution.rs"},
				run:   []string{"./" + executable},
			}
		},
	},
	{
		name: "Python", extensions: []string{".py"}, slowToStart: true, heapFull: "MemoryError",
		recipe: func(workshop) recipe {
			python := onWindows("python", "python3")
			return recipe{
				file:  "solution.py",
				build: []string{python, "-m", "py_compile", "solution.py"},
				run:   []string{python, "./solution.py"},
			}
		},
	},
	{
		name: "JavaScript", extensions: []string{".js", ".mjs", ".cjs"},
		slowToStart: true, runtimeMemory: 128 << 20, heapFull: "JavaScript heap out of memory",
		recipe: func(w workshop) recipe {
			file := "solution" + w.extension
			return recipe{file: file, build: []string{"node", "--check", file}, run: w.node("./" + file)}
		},
	},
}

// standIns are the programs to use where a recipe's own is not installed.
var standIns = map[string]string{"g++": "clang++", "gcc": "clang", "node": "nodejs", "python": "py"}

var (
	executable          = onWindows("solution.exe", "solution")
	sanitizedExecutable = onWindows("sanitized.exe", "sanitized")
)

func onWindows(there, elsewhere string) string {
	if runtime.GOOS == "windows" {
		return there
	}
	return elsewhere
}

// languageOf returns the language that a file's name shows, or nil.
func languageOf(path string) *language {
	extension := filepath.Ext(path)
	if extension == ".C" { // the old name for C++
		extension = ".cpp"
	}
	for i, l := range languages {
		if slices.Contains(l.extensions, strings.ToLower(extension)) {
			return &languages[i]
		}
	}
	return nil
}

// IsSource reports whether a file's name is that of a source file that Build takes.
func IsSource(path string) bool { return languageOf(path) != nil }

func (w workshop) cFamily(compiler, standard, file string, libraries ...string) recipe {
	common := append([]string{standard, "-DONLINE_JUDGE", file}, libraries...)
	if runtime.GOOS == "windows" {
		common = append(common, fmt.Sprint("-Wl,--stack,", w.stack))
	}
	return recipe{
		file:      file,
		build:     slices.Concat([]string{compiler, "-O2"}, common, []string{"-o", executable}),
		sanitized: slices.Concat([]string{compiler}, sanitizerFlags, common, []string{"-o", sanitizedExecutable}),
		run:       []string{"./" + executable},
	}
}

// jvm returns the command that starts a Java virtual machine.
func (w workshop) jvm(what ...string) []string {
	const largestStack = 1024 // megabytes; the JVM refuses more
	// Without -UsePerfData, a JVM that is killed leaves a file behind.
	args := []string{"java", "-DONLINE_JUDGE=true", "-XX:+UseSerialGC", "-XX:-UsePerfData", fmt.Sprintf("-Xss%dm", min(w.stack>>20, largestStack))}
	if w.memory > 0 {
		// The young generation comes on top, so that one array may be as large as the limit.
		const young = 32
		args = append(args, fmt.Sprintf("-Xmn%dm", young), fmt.Sprintf("-Xmx%dm", w.memory>>20+young))
	}
	return append(args, what...)
}

// node returns the command that runs a script. Node.js has limits of its own on
// the stack and the heap, far below ours.
func (w workshop) node(script string) []string {
	args := []string{"node"}
	if runtime.GOOS != "windows" { // where node.exe's stack is fixed
		const largestStack = 1 << 30 // V8 keeps it in 32 bits
		args = append(args, fmt.Sprint("--stack-size=", min(w.stack-w.stack/16, largestStack)>>10))
	}
	if w.memory > 0 {
		args = append(args, fmt.Sprint("--max-old-space-size=", w.memory>>20))
	}
	return append(args, script)
}
