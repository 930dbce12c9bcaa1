package testset

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"path"
	"slices"
	"sync/atomic"

	"energygen/internal/format"
	"energygen/internal/format/archive"
	"energygen/internal/parallel"
	"energygen/internal/solver"
)

// A kind is what a file is, seen by itself.
type kind int

const (
	ignored     kind = iota // passed over whatever else the upload has
	sureTest                // an instance, or a file that was plainly meant as one
	maybeTest               // faulty rows of numbers, or an instance that is aside; a test if it has a result
	sureResult              // one integer, or a file that was plainly meant to hold one
	maybeResult             // one integer that is named as an input; if it has a result, it is another problem's test
	other                   // may be a crashed program's output, or else a faulty test that has a result
)

// A file is one of an upload, examined.
type file struct {
	label
	kind     kind
	test     Test   // its content as an instance
	value    *int64 // its content as a result
	valueErr error
	reason   string // why it is passed over, if its kind says that already

	aside  bool        // see listing.isAside
	looks  format.Kind // what it is, if it is no instance
	hasRow bool        // see hasRowOfNumbers
}

// ReasonNotATest is the Reason of a Skip that is no surprise.
const ReasonNotATest = "not a test, but a note, a script, a program or the like"

// examineAll examines the files on several cores. It lets go of each one's data.
func examineAll(ctx context.Context, unpacked []archive.File, opt Options) ([]*file, error) {
	all, files := listingOf(unpacked), make([]*file, len(unpacked))
	var tests atomic.Int64
	batch := 1 + len(files)/64 // neighbours share cache lines, so they go to one core
	return files, parallel.Ranges(ctx, opt.Cores, len(files), batch, func(lo, hi int) error {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			files[i], unpacked[i].Data = examine(unpacked[i], all, opt.Given), nil
			if files[i].kind == sureTest && tests.Add(1) > MaxInstances {
				return ErrTooMany
			}
		}
		return ctx.Err()
	})
}

func examine(in archive.File, all listing, given solver.Constants) *file {
	f := &file{label: labelOf(in.Name)}
	if f.reason = cmp.Or(all.whyReserved(f.label), whyUnread(in, f.label)); f.reason != "" {
		return f
	}
	if f.isInput() { // as most tests are, which spares them all that follows
		if f.test = readTest(in, given); f.test.Err == nil {
			f.kind = sureTest
			return f
		}
	}
	switch f.value, f.valueErr = readResult(in, f.label); {
	case f.value != nil && (f.isInput() || f.isNamedAsInput()):
		f.kind, f.reason = maybeResult, "one number, not a test"
		return f
	case f.value != nil:
		f.kind = sureResult
		return f
	}

	f.test, f.aside, f.hasRow = readTest(in, given), all.isAside(f.label), in.Err != nil || hasRowOfNumbers(in.Data)
	if bad, ok := errors.AsType[*format.Error](f.test.Err); ok {
		f.looks = bad.Kind
	}
	unopened := !in.Member && (in.Err != nil || f.looks == format.Archive) // which may hold any number of tests
	switch isInstance := f.test.Err == nil; {
	case f.isInput(), unopened:
		f.kind = sureTest
	case f.isUnder(statementFolders):
		f.reason = ReasonNotATest
	case f.isResult() && (!isInstance || !f.isData() && len(f.extension) > 1): // a program may echo its input
		f.kind = sureResult
	case isInstance && !f.aside:
		f.kind = sureTest
	case isInstance, f.isData() && !f.aside && (f.isFaulty() || f.isNamedAsInput()):
		f.kind = maybeTest
	default:
		f.kind = other
	}
	return f
}

// whyUnread returns why a file's content is not even looked at, or "".
func whyUnread(in archive.File, l label) string {
	switch {
	case errors.Is(in.Err, archive.ErrLinkToFolder):
		return in.Err.Error()
	case l.isInput():
		return ""
	case in.Member && archive.HoldsFiles(in.Data):
		return "an archive inside another; upload it by itself"
	case errors.Is(in.Err, archive.ErrUnwanted), isProgram(in.Data):
		return ReasonNotATest
	}
	return ""
}

// worthReading judges a large member of an archive by its start, so that a
// package's pictures and libraries are not unpacked and do not count against the limit.
func worthReading(name string, start []byte) bool {
	l := labelOf(name)
	return l.isData() || l.says()&(saysInput|saysResult) != 0 || archive.Is(start) || hasRowOfNumbers(start)
}

// isNamedAsInput reports whether a file is named like input1.txt or in/1.txt.
func (l label) isNamedAsInput() bool {
	return l.says() == saysInput && !slices.ContainsFunc(without(saysInput, split(path.Base(l.stem))), token.isWord)
}

// isFaulty reports whether a file looks like an attempt at an instance.
func (f *file) isFaulty() bool { return f.test.Err != nil && f.looks == format.Faulty && f.hasRow }

var errOtherArchive = &format.Error{Kind: format.Archive, Problems: []format.Problem{{
	Cause: "this kind of archive (7z, RAR, xz, bzip2 or Zstandard) is not read; make a zip or a tar.gz of its files",
}}}

func readTest(in archive.File, given solver.Constants) Test {
	if in.Err != nil {
		return Test{Name: in.Name, Err: in.Err}
	}
	read, err := format.Parse(in.Data, given)
	if bad, ok := errors.AsType[*format.Error](err); ok && bad.Kind == format.Archive && !archive.Is(in.Data) {
		err = errOtherArchive
	}
	return Test{Name: in.Name, Instance: read.Instance, Err: err, Validity: read.Validity, Expected: read.Expected}
}

// readResult returns the one integer that a file holds.
func readResult(in archive.File, l label) (*int64, error) {
	const longest = 256 // of a file that is not named as a result, with its spaces and in any encoding
	if in.Err != nil || len(in.Data) > longest && l.says()&saysResult == 0 {
		return nil, cmp.Or(in.Err, errors.New("it should hold one integer"))
	}
	value, err := format.ReadAnswer(in.Data)
	if err != nil {
		return nil, err
	}
	return &value, nil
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
		case 'a' <= b && b <= 'z', 'A' <= b && b <= 'Z':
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
