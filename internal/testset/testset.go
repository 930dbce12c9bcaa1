// Package testset turns the files of one upload into named instances, each
// with the answer that came with it. It opens archives, in memory alone.
//
// Judges name their files in endless ways, so content decides: a file that
// reads as an instance is a test, and one that holds one integer is an answer.
// Names say which answer is whose, which folders a package keeps for other
// uses, and which unreadable files were meant as tests and so must fail aloud.
//
// The files pass one way, through three stages:
//
//	list      opens the archives and follows their links    archive.go, links.go
//	examine   gives each file a role, by itself             reserved.go, names.go, content.go
//	pair      gives each answer to its test                 pairing.go, answers.go
package testset

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"energygen/internal/english"
	"energygen/internal/solver"
)

// The limits of one upload.
const (
	MaxInstances = 10_000
	MaxUnpacked  = 256 << 20
)

// The errors for an upload that passes a limit.
var (
	ErrTooMany  = errors.New("the upload has more than " + english.Count(MaxInstances, "instance") + ", which is the limit; send it in parts")
	ErrTooLarge = fmt.Errorf("the upload unpacks to more than %d MiB, which is the limit; send it in parts", MaxUnpacked>>20)
)

// A File is one that was uploaded. Its name may be a path.
type File struct {
	Name string
	Data []byte
}

// A Set is what an upload holds.
type Set struct {
	Tests   []Test // in natural order of their names
	Skipped []Skip // likewise; a long list is cut short

	// StrayAnswers counts the answers that belong to no test, whether or not
	// Skipped has room to name them.
	StrayAnswers int
}

// A Test is an instance, or the reason why a file is not one.
type Test struct {
	Name     string
	Instance *solver.Instance
	Err      error
	Expected *int64 // from its answer file, or the output that was pasted with it

	// A test that has an Expected may also have a program's output. That is
	// either one integer, or wrong for the reason in OutputErr: a program that
	// crashed leaves an empty file.
	Output    *int64
	OutputErr error
}

// A Skip is a file that was passed over.
type Skip struct {
	Name, Reason string
}

// maxSkips is how many skipped files are listed by name.
const maxSkips = 200

// Options say how an upload is read.
type Options struct {
	Given solver.Constants // as in format.Read
	Cores int              // how many files are read at once; the default is one
}

// Read reads every instance among files. A lone file that is not an archive of
// files is read as an instance whatever its name. Read stops when ctx ends.
func Read(ctx context.Context, files []File, opt Options) (Set, error) {
	return readWithin(ctx, newRoom(MaxUnpacked), files, opt)
}

func readWithin(ctx context.Context, room *room, uploaded []File, opt Options) (Set, error) {
	var files []*file
	for _, upload := range uploaded {
		entries, opened := list(upload, room)
		if room.exceeded() {
			return Set{}, ErrTooLarge
		}
		if len(uploaded) == 1 && !opened {
			return Set{Tests: []Test{readTest(upload.Name, entries[0].data, entries[0].err, opt.Given)}}, nil
		}
		folder := ""
		if len(uploaded) > 1 && opened { // an archive's own name keeps two sets apart
			folder = upload.Name + "/"
		}
		for _, e := range entries {
			e.name = folder + e.name
			files = append(files, &file{entry: e})
		}
	}
	slices.SortStableFunc(files, func(a, b *file) int { return CompareNames(a.name, b.name) })
	if err := examineAll(ctx, passOver(files), room, opt); err != nil {
		return Set{}, err
	}
	pair(files)
	return collect(files)
}

// collect lists the files by the roles that they ended with.
func collect(files []*file) (Set, error) {
	var set Set
	unlisted := 0
	for _, f := range files {
		if f.role == stray {
			set.StrayAnswers++
		}
		switch {
		case f.role == test:
			set.Tests = append(set.Tests, f.test)
		case f.role == used:
		case len(set.Skipped) < maxSkips:
			set.Skipped = append(set.Skipped, Skip{f.name, f.reason})
		default:
			unlisted++
		}
	}
	if len(set.Tests) > MaxInstances {
		return Set{}, ErrTooMany
	}
	if unlisted > 0 {
		set.Skipped = append(set.Skipped, Skip{english.Count(unlisted, "more file"), "too many to list"})
	}
	return set, nil
}
