package testset

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"strings"
	"sync/atomic"

	"energygen/internal/format"
	"energygen/internal/parallel"
	"energygen/internal/solver"
)

// A role is what a file is taken for. Pairing settles the ones in between:
// a file ends as a test, as used, or as skipped with a reason.
type role int

const (
	skipped  role = iota
	test          // an instance, or a file that was meant as one
	spare         // an instance under a name like README; a test if it has an answer
	doubtful      // not an instance; a failed test if it has an answer
	suspect       // doubtful, and also a failed test in an upload without answers
	answer        // one integer, or a file that was meant to hold one
	used          // an answer that became a test's Expected or Output
	stray         // an answer that belongs to no test
)

// A file is an entry, and what has been found out about it.
type file struct {
	entry
	label
	role   role
	reason string // why it is skipped, if it comes to that

	test     Test  // the content as an instance
	value    int64 // the content as an answer
	valueErr error
	standing standing // as an answer, among those of its test
	answers  []*file  // those that belong to it
}

const notATest = "a statement, a source file or another file that is not a test"

// examineAll examines the files on every core, and stops at a limit.
func examineAll(ctx context.Context, files []*file, room *room, opt Options) error {
	var tests atomic.Int64
	batch := 1 + len(files)/64 // neighbours share cache lines, so they go to one core
	return parallel.Ranges(ctx, opt.Cores, len(files), batch, func(lo, hi int) error {
		for _, f := range files[lo:hi] {
			f.examine(room, opt.Given)
			switch {
			case room.exceeded():
				return ErrTooLarge
			case f.role == test && tests.Add(1) > MaxInstances:
				return ErrTooMany
			}
		}
		return nil
	})
}

// examine reads a file and gives it a role.
func (f *file) examine(room *room, given solver.Constants) {
	f.label = labelOf(f.name)
	if f.reason = notATest; !f.input && !f.isResult() && !f.isData() && !f.mayHoldNumbers(room) {
		return
	}
	data, err := f.read(room)
	switch {
	case errors.Is(err, errLinkToFolder):
		f.reason = err.Error()
	case f.input, f.damaged:
		f.role, f.test = test, readTest(f.name, data, err, given)
	case isProgram(data):
	case isTar(data), format.OpenZip(data) != nil:
		f.reason = "an archive inside another; upload it by itself"
	default:
		f.role = f.judge(data, err, given)
	}
}

// judge returns the role of a file that its name does not settle.
func (f *file) judge(data []byte, err error, given solver.Constants) role {
	const longestAnswer = 256 // of a file that is not named as one, with its spaces and in any encoding
	f.valueErr = cmp.Or(err, errNotAnAnswer)
	if err == nil && (f.isResult() || len(data) <= longestAnswer) {
		f.value, f.valueErr = format.ReadAnswer(data)
	}
	if f.valueErr == nil && (f.says&(saysResult|hintsResult) != 0 || f.says&saysInput == 0) {
		f.test = Test{Name: f.name, Err: errOneNumber}
		return answer
	}

	f.test = readTest(f.name, data, err, given)
	switch {
	case f.isResult(), f.says&hintsResult != 0 && len(bytes.TrimSpace(data)) == 0:
		return answer
	case f.aside:
		return skipped
	case f.test.Err == nil && f.prose:
		return spare
	case f.test.Err == nil:
		return test
	}
	return f.judgeFault(err != nil || hasRowOfNumbers(data))
}

var (
	errNotAnAnswer = errors.New("it should hold one integer")
	errOneNumber   = errors.New("the file holds one number, not an instance")
)

// judgeFault decides how loudly a file fails to be an instance.
func (f *file) judgeFault(numeric bool) role {
	kind := format.Faulty
	if bad, ok := errors.AsType[*format.Error](f.test.Err); ok {
		kind = bad.Kind
	}
	cause, _, _ := strings.Cut(f.test.Err.Error(), "\n")
	switch {
	case !f.isData() && (!numeric || kind != format.Faulty):
		return skipped
	case f.prose:
		return doubtful
	case f.says&saysTool != 0:
		f.reason = "a generator's script or a package's settings"
		return doubtful
	case kind == format.Prose:
		f.reason = "text with no instance in it"
		return doubtful
	case f.isTable(), f.says&saysInput != 0, f.isData() && kind == format.Faulty && numeric:
		return test
	}
	f.reason = "not an instance: " + cause
	if f.isData() && (kind == format.Faulty || kind == format.Empty) {
		return suspect
	}
	return doubtful
}

// readTest reads data as a test, unless err says why there is no data.
func readTest(name string, data []byte, err error, given solver.Constants) Test {
	t := Test{Name: name, Err: err}
	if err == nil {
		var read format.Test
		read, t.Err = format.ReadTest(data, given)
		t.Instance, t.Expected = read.Instance, read.Expected
	}
	return t
}

// mayHoldNumbers looks at the start of a large file, so that a package's
// pictures and libraries are not unpacked and do not use up its room.
func (e *entry) mayHoldNumbers(room *room) bool {
	const glance = 16 << 10
	start := e.data[:min(len(e.data), glance)]
	if e.zipped != nil && e.zipped.UncompressedSize64 >= glance {
		start, _ = unzip(e.zipped, room, glance) // reading it whole meets the same error
	}
	return len(start) < glance || IsArchive(start) || hasRowOfNumbers(start)
}

// hasRowOfNumbers reports whether some line has several numbers and no letter,
// as an instance's lines do and a script's do not.
func hasRowOfNumbers(data []byte) bool {
	numbers, wordy, last := 0, false, byte(0)
	for _, b := range data {
		switch {
		case b == 0: // the other half of UTF-16
			continue
		case b == '\n' || b == '\r':
			if numbers > 1 && !wordy {
				return true
			}
			numbers, wordy = 0, false
		case isDigit(b) && !isDigit(last):
			numbers++
		case isDigit(last) && (b == 'e' || b == 'E'): // as in 9e1
		case isLetter(b):
			wordy = true
		}
		last = b
	}
	return numbers > 1 && !wordy
}

// isProgram recognises what a compiler calls a.out, on Linux and on macOS.
func isProgram(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\x7fELF")) || bytes.HasPrefix(data, []byte("\xcf\xfa\xed\xfe"))
}
