package testset

import (
	"path"
	"strings"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/model"
)

// maxSkips is how many skipped files are listed by name.
const maxSkips = 200

// assemble makes the set: the tests with their answers and outputs, and the
// reason for each file that has no part in those.
func assemble(files []*file, p *pairing) (set Set) {
	sources := judgeSources(p)
	reasons := make(map[*file]string)
	for _, f := range files {
		switch {
		case p.owner[f] != nil:
		case f.kind == maybeResult:
			for _, r := range p.results[f] {
				reasons[r.file] = reasonStray
			}
			reasons[f] = f.reason
		case p.results[f] != nil, f.isTestAlone(len(p.owner) > 0):
			set.Tests = append(set.Tests, sources.complete(f.test, p.results[f], reasons))
		default:
			reasons[f] = f.whyLeftOver()
		}
	}
	for _, f := range files {
		if reasons[f] == reasonStray {
			set.StrayAnswers++
		}
		if reasons[f] != "" && len(set.Skipped) < maxSkips {
			set.Skipped = append(set.Skipped, model.Skip{Name: f.name, Reason: reasons[f]})
		}
	}
	if len(reasons) > maxSkips {
		set.Skipped = append(set.Skipped, model.Skip{Name: english.Count(len(reasons)-maxSkips, "more file"), Reason: "too many to list"})
	}
	return set
}

// isTestAlone reports whether a file is a test even without a result. A faulty
// test that is passed over would go unseen, so a doubt counts in its favour,
// unless the upload is a package, which has settings and lists too.
func (f *file) isTestAlone(inPackage bool) bool {
	switch {
	case f.kind == sureTest, f.kind == sureResult && f.test.Instance != nil:
		return true
	case f.kind == ignored, f.kind == sureResult, f.aside, !f.isData(), f.says()&saysSide != 0, f.looks == format.Prose:
		return false
	}
	return f.isTable() || f.says()&saysInput != 0 || f.isFaulty() || !inPackage && (f.looks == format.Faulty || f.looks == format.Empty)
}

const reasonStray = "an answer or output whose name does not lead to exactly one test"

// whyLeftOver returns the reason for a file that is neither a test nor a test's result.
func (f *file) whyLeftOver() string {
	switch {
	case f.kind == ignored:
		return f.reason
	case f.isUnder(statementFolders), f.says()&saysSide != 0 && !f.isResult(), isProse(f.label):
		return ReasonNotATest
	case f.kind == sureResult && (f.value != nil || !f.isData() || strings.ContainsAny(path.Base(f.stem), "0123456789")):
		return reasonStray // but output_format.txt is none
	case f.kind == sureResult, f.aside, !f.isData() && !f.isFaulty(), f.looks == format.Prose:
		return ReasonNotATest
	}
	cause, _, _ := strings.Cut(f.test.Err.Error(), "\n")
	return "not a test: " + cause
}
