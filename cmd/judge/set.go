package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"energygen/internal/english"
	"energygen/internal/format/testset"
	"energygen/internal/judge"
	"energygen/internal/judge/class"
	"energygen/internal/judge/mistakes"
	"energygen/internal/solver"
)

// loadSets reads the tests of each -set.
func (s *session) loadSets(ctx context.Context) error {
	for _, path := range s.setPaths {
		if err := s.loadSet(ctx, path); err != nil {
			return fmt.Errorf("-set: %w", err)
		}
	}
	return nil
}

// loadSet adds the tests of one set, and prints the faults of the set itself. No
// program is failed for those: a test that no contest could have had is left out.
func (s *session) loadSet(ctx context.Context, path string) error {
	files, err := filesOfSet(ctx, path)
	if err != nil {
		return err
	}
	set, err := testset.Read(ctx, files, testset.Options{Cores: s.Cores})
	if err != nil {
		return err
	}
	var faults []string
	before := len(s.Set)
	for _, test := range set.Tests {
		if name := filepath.Base(path); len(s.setPaths) > 1 && test.Name != name { // two sets may hold the same names
			test.Name = name + "/" + test.Name
		}
		fault, usable, err := examine(ctx, test)
		if err != nil {
			return err
		}
		if fault != "" {
			faults = append(faults, judge.Printable(test.Name)+": "+fault)
		}
		if usable {
			s.Set = append(s.Set, test)
		}
	}
	if set.StrayAnswers > 0 {
		faults = append(faults, "no test was found for "+english.Count(set.StrayAnswers, "answer file"))
	}
	if len(faults) > 0 {
		s.print("Faults of the set, for which no program is failed:\n  " + strings.Join(faults, "\n  ") + "\n\n")
	}
	if len(s.Set) == before {
		return fmt.Errorf("%s has no test within the contest's limits that can be read", path)
	}
	return nil
}

// examine says what is wrong with a test, if anything, and whether programs can be run on it.
func examine(ctx context.Context, test testset.Test) (fault string, usable bool, err error) {
	in := test.Instance
	if test.Err != nil {
		return "left out, as it cannot be read: " + judge.Printable(test.Err.Error()), false, nil //nolint:nilerr // a fault of the set, not of the run
	}
	if !mistakes.WithinContest(in) {
		return "left out, as " + strings.Join(in.BeyondContest(len(in.Towers), in.Extent()), " and "), false, nil
	}
	solution, err := solver.Solve(ctx, in, solver.Options{Cores: 1})
	if err != nil {
		return "", false, err
	}
	var faults []string
	if test.Expected != nil && *test.Expected != solution.Energy {
		faults = append(faults, fmt.Sprintf("its answer file says %d, but the right answer is %d", *test.Expected, solution.Energy))
	}
	if !test.Validity.IsValid() {
		faults = append(faults, "it is not a valid test ("+judge.Printable(test.Validity.Fault)+"), so programs get it in the contest's format")
	}
	return strings.Join(faults, "; "), true, nil
}

// filesOfSet reads a file, or every file below a folder.
func filesOfSet(ctx context.Context, path string) (files []testset.File, err error) {
	unread := []class.File{{Name: filepath.Base(path), Read: func() ([]byte, error) { return os.ReadFile(path) }}}
	switch info, statErr := os.Stat(path); {
	case statErr != nil:
		return nil, fmt.Errorf("there is no file or folder %s", path)
	case info.IsDir():
		if unread, err = class.Files(ctx, path); err != nil {
			return nil, err
		}
	}
	total := 0
	for _, f := range slices.DeleteFunc(unread, class.File.IsFolder) {
		data, err := f.Read()
		if errors.Is(err, class.ErrIrregular) {
			continue
		} else if err != nil {
			return nil, fmt.Errorf("read %s: %w", f.Name, err)
		}
		if total += len(data); total > testset.MaxUnpacked {
			return nil, fmt.Errorf("%s holds more than %d MiB, which is the limit", path, testset.MaxUnpacked>>20)
		}
		files = append(files, testset.File{Name: f.Name, Data: data})
	}
	return files, nil
}

// listed joins names with commas, and counts those beyond the first few.
func listed(names []string) string {
	const most = 8
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, judge.Printable(name))
	}
	if len(names) > most {
		shown = append(shown, "and "+english.Number(len(names)-most)+" more")
	}
	return strings.Join(shown, ", ")
}
