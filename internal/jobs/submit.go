package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"energygen/internal/english"
	"energygen/internal/format/testset"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/store"
)

// A Submission is what someone sends in one request.
type Submission struct {
	Name  string // for its job, or for the upload if it has several
	Files []testset.File
	// Pasted is text that is read as one more file. It is not validated, since a
	// browser changes the line ends of what is pasted.
	Pasted *testset.File
	Given  solver.Constants // as in format.Read
	// Expected is the sender's own answer to a single instance. It takes the
	// place of any that came with the files.
	Expected *int64
	Curve    bool // trace each instance's curve, however large
}

// A Receipt says what a submission became. It is given only once that is on the disk.
type Receipt struct {
	Upload      int64
	First, Last int64 // the ids of its jobs, which are consecutive
	Skipped     []model.Skip
}

// Submit reads and queues the instances of a submission. A lone bad instance is
// an InputError; among several, it becomes a failed job and the others run.
func (q *Queue) Submit(ctx context.Context, sub Submission) (Receipt, error) {
	if sub.Pasted != nil {
		sub.Files = append(slices.Clip(sub.Files), *sub.Pasted)
	}
	if len(sub.Files) == 0 {
		return Receipt{}, model.InputError{Cause: errors.New("the input is empty; paste one, or choose a file")}
	}
	set, err := testset.Read(ctx, sub.Files, testset.Options{Given: sub.Given, Cores: q.options.Cores})
	if err != nil {
		return Receipt{}, err
	}
	for i, test := range set.Tests {
		if sub.Pasted != nil && test.Name == sub.Pasted.Name {
			set.Tests[i].Validity = model.Validity{}
		}
	}
	upload := model.Upload{Name: cmp.Or(tidyName(sub.Name), tidyName(nameOf(sub.Files))), StrayAnswers: set.StrayAnswers, Reading: &set.Reading}
	for i, name := range set.Reading.AnswersFrom {
		set.Reading.AnswersFrom[i] = tidyName(name)
	}
	for _, skip := range set.Skipped {
		skip.Name = tidyName(skip.Name)
		upload.Skipped = append(upload.Skipped, skip)
	}

	switch n := len(set.Tests); {
	case n == 0:
		return Receipt{}, model.InputError{Cause: noInstances(upload.Skipped)}
	case n == 1:
		only := &set.Tests[0]
		if only.Err == nil { // find what the solver would refuse, while the sender is there to hear it
			only.Err = solver.Check(ctx, only.Instance, q.options)
		}
		if only.Err != nil {
			return Receipt{}, model.InputError{File: tidyName(only.Name), Cause: only.Err}
		}
		only.Name, only.Expected = cmp.Or(tidyName(sub.Name), only.Name), cmp.Or(sub.Expected, only.Expected)
	case sub.Expected != nil:
		return Receipt{}, model.InputError{Cause: fmt.Errorf(
			"your answer is for a single input, and the upload has %s; send a file with each one's answer instead", english.Number(n))}
	}
	jobs := make([]store.NewJob, len(set.Tests))
	for i, test := range set.Tests {
		jobs[i] = newJob(test, sub.Curve)
	}
	return q.add(ctx, upload, jobs...)
}

// nameOf returns the name of a lone file, or of the folder that all the files lie in.
func nameOf(files []testset.File) string {
	if len(files) == 1 {
		return files[0].Name
	}
	folder, _, _ := strings.Cut(files[0].Name, "/")
	if slices.ContainsFunc(files, func(f testset.File) bool { return !strings.HasPrefix(f.Name, folder+"/") }) {
		return ""
	}
	return folder
}

func newJob(test testset.Test, curve bool) store.NewJob {
	job := store.NewJob{Name: tidyName(test.Name), Validity: test.Validity, Reported: reportedWith(test)}
	if test.Err != nil {
		job.Error = test.Err.Error()
		return job
	}
	job.Instance = test.Instance
	place(&job, kindOf(len(job.Instance.Towers), curve), len(job.Instance.Towers))
	return job
}

func reportedWith(test testset.Test) model.Reported {
	reported := model.Reported{Expected: test.Expected, HasOutput: len(test.Outputs) > 0}
	if !reported.HasOutput {
		return reported
	}
	programs := test.Outputs.Programs()
	reported.Outputs, reported.Output = make(model.Outputs), test.Outputs[programs[0]]
	answer := cmp.Or(test.Expected, reported.Output)
	for _, program := range slices.Backward(programs) { // so that the first to disagree is the one kept
		output := test.Outputs[program]
		reported.Outputs[tidyName(program)] = output
		if output == nil || answer != nil && *output != *answer {
			reported.Output = output
		}
	}
	return reported
}

func (q *Queue) addOne(ctx context.Context, job store.NewJob) (Receipt, error) {
	if err := solver.Check(ctx, job.Instance, q.options); err != nil {
		return Receipt{}, model.InputError{Cause: err}
	}
	return q.add(ctx, model.Upload{Name: job.Name}, job)
}

func (q *Queue) add(ctx context.Context, upload model.Upload, jobs ...store.NewJob) (Receipt, error) {
	id, first, err := q.store.Add(ctx, upload, jobs)
	if err != nil {
		return Receipt{}, err
	}
	for _, job := range jobs {
		q.wake(lane(job.Lane))
	}
	return Receipt{id, first, first + int64(len(jobs)) - 1, upload.Skipped}, nil
}

func noInstances(skipped []model.Skip) error {
	errs := []error{errors.New("there is no list of towers in the upload")}
	for _, skip := range skipped[:min(len(skipped), 10)] {
		errs = append(errs, fmt.Errorf("skipped %s: %s", skip.Name, skip.Reason))
	}
	return errors.Join(errs...)
}

// maxName is the most characters of a name that are kept.
const maxName = 200

// tidyName makes a name one line of valid text. A long one loses its middle,
// since paths differ at their ends.
func tidyName(name string) string {
	runes := []rune(strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, name)))
	if len(runes) > maxName {
		return string(runes[:maxName/2-1]) + "…" + string(runes[len(runes)-maxName/2:])
	}
	return string(runes)
}
