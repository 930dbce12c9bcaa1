package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"energygen/internal/english"
	"energygen/internal/judge"
	"energygen/internal/judge/class"
	"energygen/internal/judge/runner"
)

const languages = "C, C++, Java, Kotlin, Go, Rust, Python or JavaScript"

const usage = `usage: judge [FLAGS] SOURCE...
       judge [FLAGS] COMMAND [ARG...]
       judge -class [FLAGS] EXPORT

Runs your solution on many instances, each on its standard input, shows the
smallest that it gets wrong, and says where the fault lies. A source file may be
in ` + languages + `. For example:

  judge solution.cpp
  judge pypy3 solution.py
  judge -class -set tests.zip -csv marks.csv -feedback feedback/ export.zip

`

const mostTests = 1_000_000

// A config is what the command line says.
type config struct {
	judge.Options
	testsGiven   bool
	memory       memorySize
	savePath     string
	class        bool
	setPaths     []string
	csvPath      string
	feedbackPath string
	args         []string
}

// marking reports whether the flags ask for a table, even of one program.
func (c *config) marking() bool {
	return c.class || len(c.setPaths) > 0 || c.csvPath != "" || c.feedbackPath != ""
}

// parse returns the configuration, or nil and the status to exit with.
func parse(args []string, stderr io.Writer) (*config, int) {
	c := &config{Options: judge.Options{Cores: runtime.GOMAXPROCS(0)}, memory: 2 << 30}
	flags := flag.NewFlagSet("judge", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		_, _ = io.WriteString(stderr, usage)
		flags.PrintDefaults()
	}
	flags.Uint64Var(&c.Seed, "seed", 1, "choose the cases by the number `N`")
	flags.IntVar(&c.Tests, "tests", 0, fmt.Sprintf("search `N` cases (default %d, or %d with an interpreter or a JVM)", compiledTests, interpretedTests))
	flags.DurationVar(&c.Time, "time", 2*time.Second, "the time `limit` of one run")
	flags.Var(&c.memory, "memory", "the memory `limit` of one run, such as 256M, or 0 for none")
	flags.StringVar(&c.savePath, "save", "", "write a failing case to `NAME`.in and NAME.ans, or into a FOLDER/")
	flags.Func("set", "first run the `TESTS` in a folder, a zip or a tar; several sets add up", func(path string) error {
		if path != "" {
			c.setPaths = append(c.setPaths, path)
		}
		return nil
	})
	flags.BoolVar(&c.class, "class", false, "take a zip, a tar or a folder in which each entry is one student")
	flags.StringVar(&c.feedbackPath, "feedback", "", "write a report for each row into `FOLDER`")
	flags.StringVar(&c.csvPath, "csv", "", "write a row for each program to `FILE`")
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return nil, passed
	} else if err != nil {
		return nil, badUsage
	}
	if c.args = flags.Args(); len(c.args) == 0 {
		flags.Usage()
		return nil, badUsage
	}
	for _, arg := range c.args[1:] {
		if name, isFlag := strings.CutPrefix(arg, "-"); isFlag && flags.Lookup(name) != nil && !c.class && !c.namesSources() {
			_, _ = fmt.Fprintf(stderr, "judge: %s follows the command, so it goes to your program; judge's own flags come first\n", arg)
		}
	}
	flags.Visit(func(f *flag.Flag) { c.testsGiven = c.testsGiven || f.Name == "tests" })
	if !c.testsGiven {
		c.Tests = compiledTests
	}
	return c, passed
}

// check finds what would otherwise go wrong only after the wait.
func (c *config) check() error {
	if c.Tests < 1 || c.Tests > mostTests {
		return fmt.Errorf("-tests is %d, but must be from 1 to %s", c.Tests, english.Number(mostTests))
	}
	if c.Time <= 0 {
		return fmt.Errorf("-time is %s, but must be more than 0, such as 2s", c.Time)
	}
	// The last folder of -save is made when it is needed.
	if parent := filepath.Dir(filepath.Clean(c.savePath)); !isFolder(parent) {
		return fmt.Errorf("-save: there is no folder %s", parent)
	}
	if runner.IsSource(c.csvPath) {
		return fmt.Errorf("-csv would overwrite the program %s: give it a name such as marks.csv", c.csvPath)
	}
	if class.IsArchive(c.csvPath) {
		return fmt.Errorf("-csv would overwrite the archive %s: give it a name such as marks.csv", c.csvPath)
	}
	if c.csvPath != "" {
		if err := checkReplace(c.csvPath); err != nil {
			return fmt.Errorf("-csv: %w", err)
		}
	}
	return nil
}

// A memorySize is a number of bytes that a flag gives with a unit.
type memorySize int64

var sizeWithUnit = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([KMG])(?:I?B)?$`)

func (m *memorySize) String() string {
	if *m%(1<<30) == 0 {
		return fmt.Sprintf("%dG", *m>>30)
	}
	return fmt.Sprintf("%dM", *m>>20)
}

func (m *memorySize) Set(text string) error {
	const least, most = 16 << 20, 1 << 40
	if text == "0" {
		*m = 0
		return nil
	}
	match := sizeWithUnit.FindStringSubmatch(strings.ToUpper(text))
	if match == nil {
		return errors.New("give a number and a unit, such as 256M or 2G, or 0 for no limit")
	}
	number, _ := strconv.ParseFloat(match[1], 64) // the pattern admits only numbers
	size := number * map[string]float64{"K": 1 << 10, "M": 1 << 20, "G": 1 << 30}[match[2]]
	if size != 0 && (size < least || size > most) {
		return errors.New("it must be from 16M to 1024G, or 0 for no limit")
	}
	*m = memorySize(size)
	return nil
}
