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
		score := programScore(t.Outputs, t)
		counts = append(counts, count{"Program " + score.text, score.tone})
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
	withoutAnswer, withoutOutput := t.Jobs-t.Answers.Given, t.Jobs-t.Outputs.Given
	add(t.Failed > 0, english.Figure(t.Failed)+" failed", "failed")
	add(t.Cancelled > 0, english.Figure(t.Cancelled)+" cancelled", "")
	add(t.Invalid > 0 && upload.IsTestSet(), english.Count(t.Invalid, "invalid test"), "warning")
	add(withoutAnswer > 0 && upload.HoldsTests(), english.Count(withoutAnswer, "test")+" without an answer", "")
	add(withoutOutput > 0 && oneProgram, english.Count(withoutOutput, "test")+" without an output", "")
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

// programScore is green only if the program is right on every test that was solved.
func programScore(c model.Checks, t model.Tally) count {
	score := count{text: fmt.Sprintf("right on %s of %s", english.Figure(c.Match), english.Count(checked(c), "test"))}
	if c.Mismatch > 0 {
		score.tone = "mismatch"
	} else if c.Match == t.Done() {
		score.tone = "match"
	}
	return score
}

// classScore counts the programs that have no wrong output. It says "every test" only if they left none out.
func classScore(u model.Summary) count {
	right, how, tone := 0, "right on every test", "match"
	for _, p := range u.Programs {
		if p.Mismatch > 0 {
			continue
		}
		if right++; p.Match < u.Done() {
			how, tone = "without a wrong output", ""
		}
	}
	if right < len(u.Programs) {
		tone = "mismatch"
	}
	return count{fmt.Sprintf("%s of %s programs %s", english.Figure(right), english.Figure(len(u.Programs)), how), tone}
}
