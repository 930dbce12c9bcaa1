package testset

import (
	"maps"
	"path"
	"slices"
	"strings"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/model"
)

const maxSkips = 200 // how many skipped files are listed by name

// The commonest reasons for passing a file over. ReasonNotATest is the one that is no surprise.
const (
	ReasonNotATest   = "not a test, but a note, a script, a program or the like"
	reasonStray      = "an answer or output whose name does not lead to exactly one test"
	reasonCopy       = "it came back with a copy of another folder's tests; only the outputs beside it are read"
	reasonOverridden = "it is for its test's own R, G and P, and others were typed"
)

// assemble makes the set, in which each file is counted once: as a test, an
// answer or an output, or as passed over with a reason.
func assemble(files []*file, p *pairing) (set Set) {
	reasons := make(map[*file]string)
	for _, f := range labelled(p.families) {
		set.addFamily(f, reasons)
	}

	unlisted := make(map[string]int) // by reason
	for _, f := range files {
		switch {
		case f.original != nil:
			reasons[f] = reasonCopy
		case p.owner[f] != nil:
		case p.answered[f], f.isTestAlone(len(p.owner) > 0):
			set.Tests = append(set.Tests, f.test)
		default:
			reasons[f] = f.whyLeftOver()
		}
		if reasons[f] == reasonStray {
			set.StrayAnswers++
		}
		if reasons[f] != "" && len(set.Skipped) < maxSkips {
			set.Skipped = append(set.Skipped, model.Skip{Name: f.name, Reason: reasons[f]})
		} else if reason, _, _ := strings.Cut(reasons[f], ":"); reason != "" {
			unlisted[reason]++
		}
	}
	set.Reading.PassedOver = len(reasons)
	for _, reason := range slices.Sorted(maps.Keys(unlisted)) {
		set.Skipped = append(set.Skipped, model.Skip{Name: english.Count(unlisted[reason], "more file"), Reason: reason})
	}
	return set
}

// addFamily gives each member's number to its test, or the member a reason why not.
func (set *Set) addFamily(f *family, reasons map[*file]string) {
	if f.isAnswers {
		set.Reading.AnswersFrom = append(set.Reading.AnswersFrom, f.name)
	}
	for owner, member := range f.members {
		switch test := &owner.test; {
		case test.Overridden:
			reasons[member] = reasonOverridden
		case f.isAnswers && member.value == nil:
			reasons[member] = "not an answer: " + member.valueErr.Error()
		case f.isAnswers:
			test.Expected = member.value
			set.Reading.Answers++
		default:
			test.Outputs[f.name] = member.value
			set.Reading.Outputs++
		}
	}
}

// isTestAlone reports whether a file is a test even without a result. A faulty
// test that is passed over would go unseen, so a doubt counts in its favour,
// unless the upload is a package, which has settings and lists too.
func (f *file) isTestAlone(inPackage bool) bool {
	switch {
	case f.kind == sureTest, f.kind == sureResult && f.test.Instance != nil:
		return true
	case f.kind == ignored, f.kind == sureResult, f.value != nil, f.aside, !f.isData(), f.says()&saysSide != 0, f.looks == format.Prose:
		return false
	}
	return f.isTable() || f.says()&saysInput != 0 || f.faulty || !inPackage && (f.looks == format.Faulty || f.looks == format.Empty)
}

// whyLeftOver returns the reason for a file that is neither a test nor a test's result.
func (f *file) whyLeftOver() string {
	switch {
	case f.kind == ignored:
		return f.reason
	case f.value != nil && (f.isInput() || f.kind == maybeTest):
		return "one number, not a test"
	case f.isUnder(statementFolders), f.says()&saysSide != 0 && !f.isResult(), isProse(f.label):
		return ReasonNotATest
	case f.kind == sureResult && (f.value != nil || !f.isData() || strings.ContainsAny(path.Base(f.stem), "0123456789")):
		return reasonStray // but output_format.txt is none
	case f.kind == sureResult, f.aside, !f.isData() && !f.faulty, f.looks == format.Prose:
		return ReasonNotATest
	}
	cause, _, _ := strings.Cut(f.test.Err.Error(), "\n")
	return "not a test: " + cause
}
