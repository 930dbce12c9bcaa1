// Package format turns files into instances, and instances and solutions into
// files. docs/input-formats.md describes what it reads.
//
// Data passes one way, through stages:
//
//	bytes → text → rows of cells → tokens → a layout → an instance
//
// Only the layout is guessed, from the top of the file, and two rules keep the
// guess from misreading. Every number is accounted for: a row that could be a
// tower or a constant is read or refused. And a label is believed or the file is
// refused: position never overrules it.
package format

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"energygen/internal/model"
	"energygen/internal/solver"
)

// Read returns the instance in data, or an *Error. Each constant of given that
// is not zero replaces the file's own; a file of towers alone needs all three.
// Time and memory are linear in the size of data.
func Read(data []byte, given solver.Constants) (*solver.Instance, error) {
	parsed, err := read(data, given)
	return parsed.Instance, err
}

// Parsed is all that a file says: its instance, and the answer that came with it.
type Parsed struct {
	Instance *solver.Instance
	// Expected is the output of a sample copied from a statement, or the program's
	// output in a report of judge. It is nil if there is none, or if given
	// constants have made it another instance's.
	Expected *int64
	// Overridden says that a given constant differs from one that the file states.
	Overridden bool
	// Validity is that of the file itself, whatever constants were given.
	Validity model.Validity
}

// Parse is Read, and also returns a sample's output. It sets the Validity even
// of a file that it refuses.
func Parse(data []byte, given solver.Constants) (Parsed, error) {
	parsed, err := read(data, given)
	parsed.Validity = Validate(data)
	return parsed, err
}

func read(data []byte, given solver.Constants) (Parsed, error) {
	if in, own := readClean(data, given); in != nil {
		return Parsed{Instance: in, Overridden: own != in.Constants}, nil
	}
	text, err := plainText(data)
	if err != nil {
		return Parsed{}, err
	}
	parsed, err := readText(text, given)
	if err != nil {
		return Parsed{}, cmp.Or(recognise(texts, sample(text)), err)
	}
	return parsed, nil
}

// readText takes plain text through the remaining stages.
func readText(text string, given solver.Constants) (Parsed, *Error) {
	if strings.TrimSpace(text) == "" {
		return Parsed{}, refuse(Empty, "the input is empty; it should be "+shapes)
	}
	text, output, err := cutSample(text)
	if err != nil {
		return Parsed{}, err
	}
	l, err := decide(tokenize(text))
	if err != nil {
		return Parsed{}, err
	}
	in, own, err := l.read(text, given)
	if err != nil {
		return Parsed{}, err
	}
	parsed := Parsed{Instance: in, Overridden: in.With(own) != in.Constants}
	if expected, bad := strconv.ParseInt(output, 10, 64); bad == nil && !parsed.Overridden {
		parsed.Expected = &expected
	}
	return parsed, nil
}

// An Error lists what is wrong with a file, in the order of its lines.
type Error struct {
	Kind     Kind // what the file is
	Problems []Problem
	More     bool // reading stopped early, so there may be others
}

// A Problem is one fault.
type Problem struct {
	Line  int // from 1; 0 for a fault of the whole file
	Cause string
}

// maxProblems is how many faults are reported together.
const maxProblems = 10

func (p Problem) String() string {
	if p.Line == 0 {
		return p.Cause
	}
	return fmt.Sprintf("line %d: %s", p.Line, p.Cause)
}

// Error returns one line for each problem.
func (e *Error) Error() string {
	var lines []string
	for _, p := range e.Problems {
		lines = append(lines, p.String())
	}
	if e.More {
		lines = append(lines, "reading stopped here; there may be more errors")
	}
	return strings.Join(lines, "\n")
}

// faultAt returns the error for one fault, which ends the reading.
func faultAt(line int, cause string, args ...any) *Error {
	return &Error{Problems: []Problem{{line, fmt.Sprintf(cause, args...)}}}
}

// quote shows offending text in a message, cut short if it is long.
func quote(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return fmt.Sprintf("%q", text)
}

// ReadAnswer returns the one integer in a contest's answer file.
func ReadAnswer(data []byte) (int64, error) {
	text, err := plainText(data)
	if err != nil {
		return 0, err
	}
	if words := strings.Fields(sample(text)); len(words) != 1 {
		return 0, fmt.Errorf("it should hold one integer, but holds %s", quote(strings.TrimSpace(text)))
	}
	return Integer("the answer", text)
}
