package format

// marks settles numbers like 1.000, which could be one or a thousand, by how
// the same file writes its other numbers.
type marks struct{ point, comma markUse }

// A markUse is what a file has shown about '.' or ','.
type markUse struct {
	decimal     bool      // it stood before a fraction, beyond doubt
	threePlaces bool      // and the fraction had three digits: 0.000
	asDecimal   []Problem // doubtful numbers that were read as having a fraction
	asThousands []Problem // and those that were read as thousands
}

// interpret returns the reading of n to go on with. If that is a guess, it
// keeps the problem to report should the file not bear the guess out.
func (m *marks) interpret(n numeral, sep separator, problem func() Problem) numeral {
	use := &m.point
	if n.point == ',' {
		use = &m.comma
	}
	keep := func(doubts *[]Problem) {
		if len(*doubts) <= maxProblems {
			*doubts = append(*doubts, problem())
		}
	}
	switch {
	case !n.doubtful:
		use.decimal = true
		use.threePlaces = use.threePlaces || len(n.fraction) == 3 && n.exponent == 0
	case n.point == ',' && sep == comma:
		// Spreadsheets that separate cells with commas quote thousands so.
		keep(&use.asThousands)
		return n.asThousands()
	default:
		if _, err := n.integer(); err == nil { // the caller reports the others
			keep(&use.asDecimal)
		}
	}
	return n
}

// unsettled returns the guesses that the file has not borne out.
func (m *marks) unsettled() (problems []Problem) {
	for _, use := range []markUse{m.point, m.comma} {
		if !use.threePlaces {
			problems = append(problems, use.asDecimal...)
		}
		if use.decimal {
			problems = append(problems, use.asThousands...)
		}
	}
	return problems
}
