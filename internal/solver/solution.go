package solver

// A Solution is a proved optimum.
type Solution struct {
	Totals
	Towers []Outcome // in the instance's order
}

// Totals sum up a solution.
type Totals struct {
	Energy        int64 // the answer
	InitialEnergy int64 // with no tower turned
	Pairs         int64
	QuarterTurns  int64
	Turned        int64 // towers that do not keep their initial orientation
	Tied          int64 // towers that have another optimal orientation
}

// Gain returns what turning the towers adds.
func (t Totals) Gain() int64 { return t.Energy - t.InitialEnergy }

// A Choice is how one tower stands in the optimum.
type Choice struct {
	Optimal Orientation
	// Also holds the other orientations that the tower has in some optimum.
	// Other towers may have to turn with it.
	Also OrientationSet
}

// An Outcome is one tower's part in a solution.
type Outcome struct {
	Choice
	// Balance is the tower's pairs that yield G, less those that yield -G. Its
	// interaction energy is G times this.
	Balance int32
}

// An OrientationSet has bit o set for each Orientation o in it.
type OrientationSet uint8

// Has reports whether o is in the set.
func (s OrientationSet) Has(o Orientation) bool { return s>>o&1 == 1 }

// Interaction returns the energy that a tower gets from its pairs.
func (c Constants) Interaction(o Outcome) int64 { return c.G * int64(o.Balance) }

// PassiveTotal returns the part of a solution's energy that its towers yield by
// themselves: P each, less P for every quarter turn.
func (c Constants) PassiveTotal(towers int, t Totals) int64 {
	return c.P * (int64(towers) - t.QuarterTurns)
}

// Degrees lists the set's orientations in degrees, in ascending order.
func (s OrientationSet) Degrees() (degrees []int64) {
	for _, o := range Orientations {
		if s.Has(o) {
			degrees = append(degrees, int64(o.Degrees()))
		}
	}
	return degrees
}
