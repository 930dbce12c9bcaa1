// Package testset turns the files of one upload into named instances, each with
// the answer and the programs' outputs that came with it. It also writes tests
// as a zip that reads back the same.
//
// Judges name their files in endless ways, so four rules take the place of a
// list of layouts:
//
//  1. A file that reads as an instance is a test.
//  2. A result, which is an answer or an output, belongs to the test with the same
//     path but for the extension. Failing that, it belongs by the substitution that
//     turns the paths of a group of tests into those of their results, such as
//     "entrada" to "salida". That needs no dictionary.
//  3. The results that pair in the same way are a family. Each member is its test's
//     number whatever it holds, so an empty output is a wrong one.
//  4. Known words only say which family is the expected answers, and mark what a
//     package format reserves for other uses.
//
// The files pass through these stages:
//
//	archive.Unpack   the files, out of their archives
//	examineAll       each file's kind                 content.go, names.go, reserved.go
//	markCopies       the tests that were sent back    copies.go
//	pair             the families                     pairing.go, substitution.go, tokens.go, family.go
//	assemble         tests, numbers and the rest      assemble.go
package testset

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"energygen/internal/english"
	"energygen/internal/format/archive"
	"energygen/internal/model"
	"energygen/internal/solver"
)

// The limits of one upload.
const (
	MaxInstances = 10_000
	MaxPrograms  = 999
	MaxUnpacked  = 256 << 20
)

// The errors for an upload that passes a limit.
var (
	ErrTooMany = errors.New("the upload has more than " + english.Count(MaxInstances, "test") +
		" or " + english.Count(archive.MaxFiles, "file") + ", which is the limit; send it in parts")
	ErrTooManyPrograms = fmt.Errorf("the upload has the outputs of more than %d programs, which is the limit; send it in parts", MaxPrograms)
	ErrTooLarge        = fmt.Errorf("the upload unpacks to more than %d MiB, which is the limit; send it in parts", MaxUnpacked>>20)
)

// A File is one that was uploaded. Its name may be a path.
type File = archive.File

// A Set is what an upload holds.
type Set struct {
	Tests   []Test       // in natural order of their names
	Skipped []model.Skip // likewise; a long list is cut short
	Reading model.Reading

	// StrayAnswers counts the results that belong to no test, whether or not
	// Skipped has room to name them.
	StrayAnswers int
}

// A Test is an instance, or the reason why a file is not one.
type Test struct {
	Name     string
	Instance *solver.Instance
	Err      error
	Validity model.Validity
	Expected *int64 // from its answer file, or the output that was pasted with it
	Outputs  model.Outputs
	// Overridden says that Options.Given changed its own constants. The numbers that
	// came with it are for another instance, so it has none.
	Overridden bool
}

// Options say how an upload is read.
type Options struct {
	Given solver.Constants // as in format.Read
	Cores int              // how many files are read at once; the default is one
}

// Read reads every instance among files. A lone file that is not an archive of
// files is read as an instance whatever its name. Read stops when ctx ends.
func Read(ctx context.Context, uploaded []File, opt Options) (Set, error) {
	unpacked, err := archive.Unpack(ctx, uploaded, archive.Options{Limit: MaxUnpacked, Cores: opt.Cores, Wanted: worthReading})
	switch {
	case errors.Is(err, archive.ErrTooLarge):
		return Set{}, ErrTooLarge
	case errors.Is(err, archive.ErrTooMany):
		return Set{}, ErrTooMany
	case err != nil:
		return Set{}, err
	}

	var set Set
	if len(uploaded) == 1 && len(unpacked) == 1 && !unpacked[0].Member {
		set.Tests = []Test{readTest(unpacked[0], opt.Given)}
	} else if set, err = readAll(ctx, unpacked, opt); err != nil {
		return Set{}, err
	}
	set.Reading.Files, set.Reading.Tests, set.Reading.Typed = len(unpacked), len(set.Tests), opt.Given
	set.Reading.Overridden = len(filter(set.Tests, func(t Test) bool { return t.Overridden }))
	return set, nil
}

func readAll(ctx context.Context, unpacked []File, opt Options) (Set, error) {
	slices.SortStableFunc(unpacked, func(a, b File) int { return model.CompareNames(a.Name, b.Name) })
	files, err := examineAll(ctx, unpacked, opt)
	if err != nil {
		return Set{}, err
	}
	markCopies(files)
	pairs := pair(ctx, files)
	set := assemble(files, pairs)
	if len(set.Tests) > MaxInstances {
		return Set{}, ErrTooMany
	} else if len(pairs.families)-len(set.Reading.AnswersFrom) > MaxPrograms {
		return Set{}, ErrTooManyPrograms
	}
	return set, ctx.Err()
}
