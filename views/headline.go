package views

import (
	"fmt"

	"energygen/internal/english"
	"energygen/internal/model"
)

// A count is one part of a headline. Its tone is a class of badge.
type count struct{ text, tone string }

// headline sums an upload up. It leads with what the sender asked about: the
// programs if there are outputs, and otherwise the expected answers.
func headline(u model.Summary) []count {
	var counts []count
	if len(u.Programs) > 1 && u.Unfinished == 0 && u.Done() > 0 {
		counts = append(counts, classScore(u))
	}
	counts = append(counts, tallyCounts(u.Tally, u)...)
	if u.Overridden() > 0 {
		counts = append(counts, count{english.Count(u.Overridden(), "test") + " with typed constants", "warning"})
	}
	if u.StrayAnswers > 0 && u.Unfinished == 0 {
		counts = append(counts, count{text: english.Count(u.StrayAnswers, "answer") + " without a test"})
	}
	return counts
}

// tallyCounts sums up the jobs of an upload, or of one of its folders. A job that
// was not checked is no mismatch. It has a count of its own instead, so that the
// headline never says that all is well when it may not be.
func tallyCounts(t model.Tally, upload model.Summary) (counts []count) {
	if t.Unfinished > 0 {
		return []count{{fmt.Sprintf("%s of %s finished", english.Figure(t.Jobs-t.Unfinished), english.Figure(t.Jobs)), "running"}}
	}
	oneProgram := len(upload.Programs) == 1 // the outputs of several add up to nobody's score
	if oneProgram && checked(t.Outputs) > 0 {
		s := score(t.Outputs, t, upload)
		counts = append(counts, count{"Program " + s.text, s.tone})
	}
	if checked(t.Answers) > 0 {
		counts = append(counts, answersScore(t.Answers, len(upload.Programs) > 0))
	}
	if len(counts) == 0 {
		counts = append(counts, count{text: fmt.Sprintf("%s of %s solved", english.Figure(t.Done()), english.Figure(t.Jobs))})
	}

	add := func(applies bool, text, tone string) {
		if applies {
			counts = append(counts, count{text, tone})
		}
	}
	add(t.Failed > 0, english.Figure(t.Failed)+" failed", "failed")
	add(t.Cancelled > 0, english.Figure(t.Cancelled)+" cancelled", "")
	add(t.Invalid > 0 && upload.IsTestSet(), english.Count(t.Invalid, "invalid test"), "warning")
	// A class needs no answers, since each output is scored against the optimum.
	wantsAnswers := upload.Answers.Given > 0 || upload.HoldsTests() && len(upload.Programs) == 0
	add(wantsAnswers && t.Missing(t.Answers) > 0 && upload.Overridden() == 0, english.Count(t.Missing(t.Answers), "test")+" without an answer", "")
	return counts
}

func checked(c model.Checks) int { return c.Match + c.Mismatch }

// answersScore is green only if no program came with the answers, since a right
// answer file says nothing of a program.
func answersScore(c model.Checks, withPrograms bool) count {
	score := count{fmt.Sprintf("%s of %s match", english.Figure(c.Match), english.Figure(checked(c))), "match"}
	if withPrograms {
		score = count{text: fmt.Sprintf("%s of %s expected answers match", english.Figure(c.Match), english.Figure(checked(c)))}
	}
	if c.Mismatch > 0 {
		score.tone = "mismatch"
	}
	return score
}

// score is out of all the tests, and green only if it is right on every one.
func score(c model.Checks, t model.Tally, upload model.Summary) count {
	s := count{text: fmt.Sprintf("right on %s of %s", english.Figure(c.Match), english.Figure(t.Jobs))}
	missing, unchecked := t.Missing(c), c.Given-checked(c)
	if upload.Overridden() > 0 { // those tests' numbers may have come, and been passed over
		missing, unchecked = 0, unchecked+missing
	}
	if missing > 0 {
		s.text += ", " + english.Figure(missing) + " missing"
	}
	if unchecked > 0 {
		s.text += ", " + english.Figure(unchecked) + " without a verdict"
	}
	if c.Mismatch > 0 {
		s.tone = "mismatch"
	} else if c.Match == t.Jobs {
		s.tone = "match"
	}
	return s
}

// classScore counts the programs that are right on every test that has a verdict.
func classScore(u model.Summary) count {
	right, tone := 0, "match"
	judged, tests := u.Done()-u.Overridden(), "every test"
	if judged < u.Jobs {
		tests = "every test with a verdict"
	}
	for _, p := range u.Programs {
		if p.Mismatch == 0 && p.Match >= judged {
			right++
		} else {
			tone = "mismatch"
		}
	}
	return count{fmt.Sprintf("%s of %s programs right on %s", english.Figure(right), english.Figure(len(u.Programs)), tests), tone}
}
