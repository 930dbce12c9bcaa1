package mistakes

// Evidence is what the numbers from one source show: a set's answers, or one
// program's outputs. Its zero value is that of no numbers.
type Evidence struct {
	Wrong   int    // how many of them are not the optimum
	cleared []bool // for each of Variants, whether it would have given another number
}

// An Output is a number that came with a test, from a program or as its answer. Value is nil if something else came
// in its place.
type Output struct {
	Given bool
	Value *int64
}

// AddOutputs counts what each program printed for a test. A nil value was no output.
func (s *Survey) AddOutputs(f Findings, outputs map[string]*int64) {
	for program, value := range outputs {
		evidence := s.Programs[program]
		evidence.add(Output{Given: true, Value: value}, f)
		s.Programs[program] = evidence
	}
}

func (e *Evidence) add(output Output, f Findings) {
	if !output.Given || f.wrong == nil {
		return
	}
	if output.Value == nil || *output.Value != f.right {
		e.Wrong++
	}
	if e.cleared == nil {
		e.cleared = make([]bool, len(f.wrong))
	}
	for i, theirs := range f.wrong {
		e.cleared[i] = e.cleared[i] || output.Value == nil || *output.Value != theirs
	}
}

// Explaining returns the mistakes that each give every one of the numbers, right
// and wrong. mismatches is how many are wrong in the whole set: if any of those
// lie beyond the contest's limits, no mistake is known to explain them all.
func (e Evidence) Explaining(mismatches int) (found []Mistake) {
	if e.Wrong == 0 || e.Wrong != mismatches {
		return nil
	}
	var last *Mistake
	for i, v := range Variants {
		if v.Mistake != last && !e.cleared[i] {
			found, last = append(found, *v.Mistake), v.Mistake
		}
	}
	return found
}
