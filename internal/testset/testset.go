// Package testset turns the files of one upload into named instances, each
// with the answer that came with it. It opens zips, in memory alone.
package testset

import (
	"errors"
	"fmt"
	"slices"

	"energygen/internal/english"
	"energygen/internal/format"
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
	Expected *int64 // from its answer file, if it has one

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

// Read reads every instance among files, with given as in format.Read. A lone
// file that is not a zip is read as an instance whatever its name.
func Read(files []File, given solver.Constants) (Set, error) {
	if len(files) == 1 && format.OpenZip(files[0].Data) == nil {
		in, err := format.Read(files[0].Data, given)
		return Set{Tests: []Test{{Name: files[0].Name, Instance: in, Err: err}}}, nil
	}
	r := reader{given: given, room: MaxUnpacked, answers: make(map[string][]entry)}
	entries := list(files)
	slices.SortStableFunc(entries, func(a, b entry) int { return CompareNames(a.name, b.name) })
	for _, e := range entries {
		if err := r.add(e); err != nil {
			return Set{}, err
		}
	}
	if err := r.attachAnswers(); err != nil {
		return Set{}, err
	}
	slices.SortStableFunc(r.Skipped, func(a, b Skip) int { return CompareNames(a.Name, b.Name) })
	if more := len(r.Skipped) - maxSkips; more > 0 {
		r.Skipped = append(r.Skipped[:maxSkips], Skip{english.Count(more, "more file"), "too many to list"})
	}
	return r.Set, nil
}

type reader struct {
	Set
	given   solver.Constants
	room    int64              // bytes that may still be unpacked
	answers map[string][]entry // by stem
}

func (r *reader) skip(name, reason string) { r.Skipped = append(r.Skipped, Skip{name, reason}) }

func (r *reader) add(e entry) error {
	role, reason := classify(e.name)
	switch role {
	case passedOver:
		r.skip(e.name, reason)
		return nil
	case answer:
		r.answers[stem(e.name)] = append(r.answers[stem(e.name)], e)
		return nil
	case instance, maybeInstance:
	}

	test := Test{Name: e.name}
	data, err := e.read(&r.room)
	if errors.Is(err, ErrTooLarge) {
		return err
	}
	if test.Err = err; err == nil {
		test.Instance, test.Err = format.Read(data, r.given)
	}
	if bad, ok := errors.AsType[*format.Error](test.Err); ok && bad.NoNumbers && role == maybeInstance {
		r.skip(e.name, "text with no instance in it")
		return nil
	}
	if r.Tests = append(r.Tests, test); len(r.Tests) > MaxInstances {
		return ErrTooMany
	}
	return nil
}

// attachAnswers gives each test the answer file with the same stem.
func (r *reader) attachAnswers() error {
	tests := make(map[string][]*Test)
	for i := range r.Tests {
		key := stem(r.Tests[i].Name)
		tests[key] = append(tests[key], &r.Tests[i])
	}
	for key, files := range r.answers {
		owners := tests[key]
		if strict := slices.DeleteFunc(slices.Clone(owners), isLoose); len(strict) > 0 {
			owners = strict // beside a.in and a.txt, a.ans belongs to a.in
		}
		// Natural order puts .ans, the jury's answer, before .out, which may be a program's.
		for _, file := range files {
			if err := r.attach(file, owners); err != nil {
				return err
			}
		}
	}
	return nil
}

func isLoose(t *Test) bool {
	role, _ := classify(t.Name)
	return role != instance
}

func (r *reader) attach(file entry, owners []*Test) error {
	switch {
	case len(owners) == 0:
		r.StrayAnswers++
		r.skip(file.name, "an answer with no instance of the same name")
	case len(owners) > 1:
		r.StrayAnswers++
		r.skip(file.name, "an answer that fits more than one instance")
	case owners[0].Expected != nil:
		r.skip(file.name, "a second answer for "+owners[0].Name)
	default:
		data, err := file.read(&r.room)
		if errors.Is(err, ErrTooLarge) {
			return err
		}
		var expected int64
		if err == nil {
			expected, err = format.ReadAnswer(data)
		}
		if err != nil {
			r.skip(file.name, err.Error())
		} else {
			owners[0].Expected = &expected
		}
	}
	return nil
}
