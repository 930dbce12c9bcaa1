package mistakes

// Evidence is what the numbers from one source show.
type Evidence struct {
	Wrong   int          // how many of them are not the optimum
	cleared map[int]bool // by index of Variants
}

// A Claim is a number that came with a test. Value is nil if something else came
// in its place.
type Claim struct {
	Made  bool
	Value *int64
}

func (e *Evidence) add(claim Claim, right int64, wrong []int64) {
	if !claim.Made {
		return
	}
	if claim.Value == nil || *claim.Value != right {
		e.Wrong++
	}
	for i, theirs := range wrong {
		if claim.Value == nil || *claim.Value != theirs {
			e.cleared[i] = true
		}
	}
}

// Explaining returns the mistakes that each give every one of the numbers, right
// and wrong. mismatches is how many are wrong in the whole set: if any of those
// lie beyond the contest's limits, no mistake is known to explain them all.
func (e Evidence) Explaining(mismatches int) []Mistake {
	if e.Wrong == 0 || e.Wrong != mismatches {
		return nil
	}
	return mistakesWith(func(variant int) bool { return !e.cleared[variant] })
}
