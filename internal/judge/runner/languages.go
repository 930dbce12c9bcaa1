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
	// least is the shortest program that builds.
	least string
	// script is set if any source file can be run, with no main function.
	script bool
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
	source  *source
	stem    string   // starts the names of the copy, and of what is built from it
	helpers []string // other source files to compile with it
	memory  int64    // 0 is no limit
	stack   int64
}

func (w workshop) executable() string { return w.stem + onWindows(".exe", "") }

// A recipe is the commands for one source file. The source is copied to a name
// of our choice, because compilers read meaning into names: queue.py would hide
// Python's own module, and Go would ignore a_test.go.
type recipe struct {
	file      string   // the name of the copy
	build     []string // it runs in the folder of the copy
	sanitized []string // a second build, whose last word is its executable; or nil
	run       []string // here a word that starts with "./" is a file in that folder
	env       []string
	fault     string // if not empty, an error in the source that the build would miss
}

var languages = []language{
	{
		name: "C++", extensions: []string{".cpp", ".cc", ".cxx", ".c++"}, heapFull: "std::bad_alloc", least: "int main() {}",
		recipe: func(w workshop) recipe { return w.cFamily("g++", "-std=gnu++20", ".cpp") },
	},
	{
		name: "C", extensions: []string{".c"}, least: "int main(void) {}",
		recipe: func(w workshop) recipe { return w.cFamily("gcc", "-std=gnu17", ".c", "-lm") },
	},
	{
		name: "Java", extensions: []string{".java"}, least: "class Main {}",
		slowToStart: true, runtimeMemory: 128 << 20, heapFull: "java.lang.OutOfMemoryError",
		recipe: func(w workshop) recipe {
			file, mainClass := javaNames(w.source.Text)
			javac := []string{"javac", "-encoding", "UTF-8", "-d", "."}
			// The classes of package a.b are in a/b, so other packages are found from two folders up.
			if up := strings.Count(mainClass, "."); up > 0 && up <= strings.Count(w.source.within, "/") {
				javac = append(javac, "-sourcepath", strings.Repeat("../", up))
			}
			return recipe{file: file, build: slices.Concat(javac, []string{file}, w.helpers), run: w.jvm("-cp", "./", mainClass)}
		},
	},
	{
		name: "Kotlin", extensions: []string{".kt"}, least: "fun main() {}",
		slowToStart: true, runtimeMemory: 128 << 20, heapFull: "java.lang.OutOfMemoryError",
		recipe: func(w workshop) recipe {
			file, jar := w.stem+".kt", w.stem+".jar"
			return recipe{
				file:  file,
				build: slices.Concat([]string{"kotlinc", file}, w.helpers, []string{"-include-runtime", "-d", jar}),
				run:   w.jvm("-jar", "./"+jar),
			}
		},
	},
	{
		name: "Go", extensions: []string{".go"}, heapFull: "runtime: out of memory", least: "package main; func main() {}",
		recipe: func(w workshop) recipe {
			file := w.stem + ".go"
			r := recipe{
				file:  file,
				build: append([]string{"go", "build", "-tags", "ONLINE_JUDGE", "-o", w.executable(), "./" + file}, w.helpers...),
				run:   []string{"./" + w.executable()},
				fault: w.source.goPackageFault(),
			}
			if w.memory > 0 { // collect garbage before it counts against the limit
				r.env = []string{fmt.Sprint("GOMEMLIMIT=", w.memory/4*3)}
			}
			return r
		},
	},
	{
		name: "Rust", extensions: []string{".rs"}, heapFull: "memory allocation of", least: "fn main() {}",
		recipe: func(w workshop) recipe {
			file := w.stem + ".rs"
			return recipe{
				file:  file,
				build: []string{"rustc", "-O", "--edition", "2021", "--crate-type", "bin", "--cfg", "ONLINE_JUDGE", "-o", w.executable(), file},
				run:   []string{"./" + w.executable()},
			}
		},
	},
	{
		name: "Python", extensions: []string{".py"}, script: true, slowToStart: true, heapFull: "MemoryError",
		recipe: func(w workshop) recipe {
			python, file := onWindows("python", "python3"), w.stem+".py"
			return recipe{
				file:  file,
				build: []string{python, "-I", "-m", "py_compile", file}, // -I keeps the user's modules out of py_compile
				run:   []string{python, "./" + file},
				fault: w.source.pythonEncodingFault(),
			}
		},
	},
	{
		name: "JavaScript", extensions: []string{".js", ".mjs", ".cjs"}, script: true,
		slowToStart: true, runtimeMemory: 128 << 20, heapFull: "JavaScript heap out of memory",
		recipe: func(w workshop) recipe {
			file := w.stem + strings.ToLower(filepath.Ext(w.source.Name))
			return recipe{file: file, build: []string{"node", "--check", file}, run: w.node("./" + file)}
		},
	},
}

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

func (w workshop) cFamily(compiler, standard, extension string, libraries ...string) recipe {
	file := w.stem + extension
	common := slices.Concat([]string{standard, "-DONLINE_JUDGE", file}, w.helpers, libraries)
	for _, folder := range w.source.headerFolders() {
		common = append(common, "-idirafter", folder) // after the system's, so that it hides none of those
	}
	if runtime.GOOS == "windows" {
		common = append(common, fmt.Sprint("-Wl,--stack,", w.stack))
	}
	return recipe{
		file:      file,
		build:     slices.Concat([]string{compiler, "-O2"}, common, []string{"-o", w.executable()}),
		sanitized: slices.Concat([]string{compiler}, sanitizerFlags, common, []string{"-o", "sanitized-" + w.executable()}),
		run:       []string{"./" + w.executable()},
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
