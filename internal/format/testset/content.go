package testset

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"energygen/internal/format"
	"energygen/internal/format/archive"
	"energygen/internal/format/packing"
	"energygen/internal/model"
	"energygen/internal/parallel"
	"energygen/internal/solver"
)

// A kind is what a file is, seen by itself.
type kind int

const (
	ignored    kind = iota // passed over whatever else the upload has
	sureTest               // an instance, or a file that was plainly meant as one
	maybeTest              // an instance that is aside, or a file that is only named as an input; a test if it has a result
	sureResult             // one integer, or a file that was plainly meant to hold one
	other                  // may be a crashed program's output, or else a faulty test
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
	faulty bool        // it looks like an attempt at an instance

	digest   uint64 // the same for a copy in another folder
	original *file  // the test that it repeats; see markCopies
	sender   string // whose outputs lie beside it, if several folders have this test
}

// mayBeResult reports whether a file could be some program's output. A program may
// print anything, so only sources, documents and pictures could not.
func (f *file) mayBeResult() bool {
	isText := f.looks != format.Foreign && f.looks != format.Archive && !slices.Contains(sourceExtensions, f.extension)
	return f.kind == sureResult || f.kind == other && !isProse(f.label) && (f.isData() || isText)
}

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
	f.digest = maphash.String(digestSeed, path.Base(f.stem)) ^ maphash.Bytes(digestSeed, in.Data)
	if f.reason = cmp.Or(all.whyReserved(f.label), whyUnread(in, f.label)); f.reason != "" {
		return f
	}
	if f.isInput() { // as most tests are, which spares them all that follows
		if f.test = readTest(in, given); f.test.Err == nil {
			f.kind = sureTest
			return f
		}
	}
	if f.value, f.valueErr = readResult(in, f.label); f.value != nil {
		if f.kind = sureResult; f.isNamedAsInput() {
			f.kind = maybeTest
		}
		return f
	}

	f.test, f.aside = readTest(in, given), all.isAside(f.label)
	if bad, ok := errors.AsType[*format.Error](f.test.Err); ok {
		f.looks = bad.Kind
	}
	f.faulty = f.test.Err != nil && f.looks == format.Faulty && (in.Err != nil || hasRowOfNumbers(in.Data))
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
	case isInstance, !f.aside && f.isNamedAsInput():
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
	case in.Member && packing.HoldsFiles(in.Data):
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
	folder, name := split(path.Base(path.Dir(l.stem))), split(path.Base(l.stem))
	isPlain := func(tokens []token) bool {
		rest := without(saysInput, tokens)
		return len(rest) < len(tokens) && !slices.ContainsFunc(rest, token.isWord)
	}
	return l.says() == saysInput && (isPlain(name) || isPlain(append(folder, name...)))
}

func readTest(in archive.File, given solver.Constants) Test {
	if in.Err != nil {
		return Test{Name: in.Name, Err: in.Err, Outputs: model.Outputs{}}
	}
	read, err := format.Parse(in.Data, given)
	return Test{Name: in.Name, Instance: read.Instance, Err: err, Validity: read.Validity, Expected: read.Expected, Outputs: model.Outputs{}, Overridden: read.Overridden}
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

// rowOfNumbers matches a line with several numbers and no letter but the e of 9e1.
var rowOfNumbers = regexp.MustCompile(strings.ReplaceAll(`(^|[\r\n])_*\d+(([eE]_*|_+)\d+)+_*($|[\r\n])`, "_", `[^\da-zA-Z\r\n]`))

// hasRowOfNumbers tells an instance from a script by its start. Zeros are the other halves of UTF-16.
func hasRowOfNumbers(data []byte) bool {
	return rowOfNumbers.Match(bytes.ReplaceAll(data[:min(len(data), 1<<20)], []byte{0}, nil))
}

// isProgram recognises what a compiler calls a.out, on Linux and on macOS.
func isProgram(data []byte) bool {
	return bytes.HasPrefix(data, []byte("\x7fELF")) || bytes.HasPrefix(data, []byte("\xcf\xfa\xed\xfe"))
}
