package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"energygen/internal/english"
	"energygen/internal/format/testset"
	"energygen/internal/judge"
	"energygen/internal/judge/mistakes"
	"energygen/internal/solver"
)

// loadSet reads the tests of -set, and prints the faults of the set itself. No
// program is failed for those: a test that no contest could have had is left out.
func (s *session) loadSet(ctx context.Context) error {
	files, err := filesOfSet(s.setPath)
	if err != nil {
		return fmt.Errorf("-set: %w", err)
	}
	set, err := testset.Read(ctx, files, testset.Options{Cores: s.Cores})
	if err != nil {
		return fmt.Errorf("-set: %w", err)
	}
	var faults []string
	for _, test := range set.Tests {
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
	if len(s.Set) == 0 {
		return fmt.Errorf("-set: %s has no test within the contest's limits that can be read", s.setPath)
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
func filesOfSet(path string) ([]testset.File, error) {
	folder, names := filepath.Dir(path), []string{filepath.Base(path)}
	if isFolder(path) {
		var err error
		if names, err = filesIn(path); err != nil {
			return nil, err
		}
		folder = path
	}
	var files []testset.File
	var total int64
	for _, name := range names {
		info, err := os.Stat(filepath.Join(folder, name))
		if err != nil {
			return nil, fmt.Errorf("there is no file or folder %s", filepath.Join(folder, name))
		}
		if total += info.Size(); total > testset.MaxUnpacked {
			return nil, fmt.Errorf("%s holds more than %d MiB, which is the limit", path, testset.MaxUnpacked>>20)
		}
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			return nil, err
		}
		files = append(files, testset.File{Name: name, Data: data})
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
