// Package testset turns the files of one upload into named instances, each with
// the answer and the programs' outputs that came with it. It also writes tests
// as a zip that reads back the same.
//
// Judges name their files in endless ways, so four rules take the place of a
// list of layouts:
//
//  1. Content decides the kind. A file that reads as an instance is a test, and
//     one that holds one integer is a result: an answer, or a program's output.
//  2. A result belongs to the test with the same path but for the extension.
//  3. The other results belong by the substitution that turns the paths of a group
//     of tests into theirs, such as "entrada" to "salida". It needs no dictionary.
//  4. Known words only tell an answer from an output, and mark what a package
//     format reserves for other uses.
//
// Each stage returns a value, and changes nothing that it was given:
//
//	archive.Unpack   the files, out of their archives
//	examineAll       each file's kind                 content.go, names.go, reserved.go
//	pair             each test's results              pairing.go, substitution.go, tokens.go
//	assemble         answers, outputs and the rest    assemble.go, answers.go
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
	MaxUnpacked  = 256 << 20
)

// The errors for an upload that passes a limit.
var (
	ErrTooMany = errors.New("the upload has more than " + english.Count(MaxInstances, "test") +
		" or " + english.Count(archive.MaxFiles, "file") + ", which is the limit; send it in parts")
	ErrTooLarge = fmt.Errorf("the upload unpacks to more than %d MiB, which is the limit; send it in parts", MaxUnpacked>>20)
)

// A File is one that was uploaded. Its name may be a path.
type File struct {
	Name string
	Data []byte
}

// A Set is what an upload holds.
type Set struct {
	Tests   []Test       // in natural order of their names
	Skipped []model.Skip // likewise; a long list is cut short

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
	Expected *int64   // from its answer file, or the output that was pasted with it
	Outputs  []Output // at most one for each program, in natural order of the programs
}

// An Output is what a program printed for a test.
type Output struct {
	// Program is what sets the program's files apart from the tests: "alice" for
	// alice/1.out, or "*.out" if only the extension does.
	Program string
	Value   *int64 // nil if the file is not one integer, as after a crash
}

// Options say how an upload is read.
type Options struct {
	Given solver.Constants // as in format.Read
	Cores int              // how many files are read at once; the default is one
}

// Read reads every instance among files. A lone file that is not an archive of
// files is read as an instance whatever its name. Read stops when ctx ends.
func Read(ctx context.Context, uploaded []File, opt Options) (Set, error) {
	packed := make([]archive.File, len(uploaded))
	for i, f := range uploaded {
		packed[i] = archive.File{Name: f.Name, Data: f.Data}
	}
	unpacked, err := archive.Unpack(ctx, packed, archive.Options{Limit: MaxUnpacked, Cores: opt.Cores, Wanted: worthReading})
	switch {
	case errors.Is(err, archive.ErrTooLarge):
		return Set{}, ErrTooLarge
	case errors.Is(err, archive.ErrTooMany):
		return Set{}, ErrTooMany
	case err != nil:
		return Set{}, err
	case len(uploaded) == 1 && len(unpacked) == 1 && !unpacked[0].Member:
		return Set{Tests: []Test{readTest(unpacked[0], opt.Given)}}, nil
	}

	slices.SortStableFunc(unpacked, func(a, b archive.File) int { return model.CompareNames(a.Name, b.Name) })
	files, err := examineAll(ctx, unpacked, opt)
	if err != nil {
		return Set{}, err
	}
	pairs, err := pair(ctx, files)
	if err != nil {
		return Set{}, err
	}
	if set := assemble(files, pairs); len(set.Tests) <= MaxInstances {
		return set, nil
	}
	return Set{}, ErrTooMany
}
