package mistakes

import (
	"slices"
	"testing"

	"energygen/internal/solver/generate"
)

func surveyOf(tests ...Test) *Survey {
	s := NewSurvey()
	for i, test := range tests {
		s.Add(Label{ID: int64(i)}, Examine(test.Instance), Output{}, Output{})
	}
	return s
}

func catchOf(s *Survey, name string) Catch {
	return s.Catches()[slices.IndexFunc(All, func(m Mistake) bool { return m.Name == name })]
}

func TestASetCatchesAMistakeOnlyIfItCatchesEveryVariant(t *testing.T) {
	t.Parallel()
	if c := catchOf(surveyOf(blockingTests[0]), "no-reverse-arcs"); c.By.Count != 0 || c.Passing != c.Tried/2 {
		t.Errorf("a test for one order of neighbours: got %+v", c)
	}
	if c := catchOf(surveyOf(blockingTests...), "no-reverse-arcs"); c.By.Count == 0 || c.Passing != 0 {
		t.Errorf("all together: got %+v", c)
	}
	for _, m := range All {
		if m.countVariants() > 64 {
			t.Errorf("%s has more variants than a variantSet holds", m.Name)
		}
	}
}

func TestOnlyFewCatchersAreListed(t *testing.T) {
	t.Parallel()
	for count, want := range [][]Label{nil, {{ID: 0}}, {{ID: 0}, {ID: 1}}, {{ID: 0}, {ID: 1}, {ID: 2}}, nil, nil} {
		by := surveyOf(slices.Repeat([]Test{All[0].Test}, count)...).Catches()[0].By
		if by.Count != count || !slices.Equal(by.Few, want) {
			t.Errorf("%d tests: got %+v", count, by)
		}
	}
}

func TestMoreTestsCloseEveryHoleOfAnySet(t *testing.T) {
	t.Parallel()
	rng := generate.New(6)
	for round := range 40 {
		var tests []Test
		for range round {
			tests = append(tests, newTest(generate.Aimed(rng, 1+rng.IntN(12))))
		}
		for _, more := range surveyOf(tests...).MoreTests() {
			tests = append(tests, more.Test)
		}
		s := surveyOf(tests...)
		if slices.ContainsFunc(s.Catches(), func(c Catch) bool { return c.By.Count == 0 }) || s.Unreached() != nil || s.MoreTests() != nil {
			t.Fatalf("round %d leaves a hole: %+v, %v", round, s.Catches(), s.Unreached())
		}
	}
}

func TestThePracticeSetTellsEachVariantFromAllOtherMistakes(t *testing.T) {
	t.Parallel()
	var findings []Findings
	for _, test := range Practice() {
		findings = append(findings, Examine(test.Instance))
	}
	for i, v := range Variants {
		s := NewSurvey()
		for _, f := range findings {
			s.Add(Label{}, f, Output{}, Output{Given: true, Value: &f.wrong[i]})
		}
		if got := s.Outputs.Explaining(s.Outputs.Wrong); len(got) != 1 || got[0].Name != v.Mistake.Name {
			t.Errorf("the outputs of %s are explained by %v", v.Mistake.Name, got)
		}
	}
}
