package mistakes

import (
	"math"
	"slices"
	"testing"

	"energygen/internal/harness"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// A program is a solution as a contestant would write it, with switches for its
// habits and its faults. It shares no code with the package. The zero value is right.
type program struct {
	pathSearch
	dinic      bool
	mixedOrder bool    // the source meets the towers in the other order than they meet each other
	zeroSource [2]bool // for each bit, whether the source feeds the towers with a 0

	bits          []int                                    // those that are cut; nil for both
	arcs          func(g int64) (toEarlier, toLater int64) // nil for 2G each way
	noReverseArcs bool
	flowLimit     int64 // 0 for none
	extraNodes    int64 // if not 0, the "infinity" that ties a pair's extra nodes to its towers
}

// A matrix holds what each arc can still carry.
type matrix [][]int64

func (p program) answer(in *solver.Instance) int64 {
	var pairs [][2]int
	for i, a := range in.Towers {
		for j, b := range in.Towers[:i] {
			if in.Paired(a, b) {
				pairs = append(pairs, [2]int{i, j})
			}
		}
	}
	energy := int64(len(in.Towers))*in.P + 2*in.G*int64(len(pairs))
	if p.bits == nil {
		p.bits = []int{0, 1}
	}
	for _, bit := range p.bits {
		energy -= p.flow(p.build(in, pairs, bit))
		if p.extraNodes > 0 { // one of each pair's two extra nodes always loses its 2G
			energy += 2 * in.G * int64(len(pairs))
		}
	}
	return energy
}

// build returns the graph of one bit. Its last two nodes are the source and the sink.
func (p program) build(in *solver.Instance, pairs [][2]int, bit int) matrix {
	nodes := len(in.Towers) + 2
	if p.extraNodes > 0 {
		nodes += 2 * len(pairs)
	}
	left, source, sink := make(matrix, nodes), nodes-2, nodes-1
	for i := range left {
		left[i] = make([]int64, nodes)
	}
	for i, t := range in.Towers {
		if isOne := (t.Initial.Degrees()+90*bit)%360 >= 180; isOne != p.zeroSource[bit] {
			left[source][i] = in.P
		} else {
			left[i][sink] = in.P
		}
	}
	for k, pair := range pairs {
		i, j := pair[0], pair[1]
		switch {
		case p.extraNodes > 0:
			a, b := len(in.Towers)+2*k, len(in.Towers)+2*k+1
			left[source][a], left[a][i], left[a][j] = 2*in.G, p.extraNodes, p.extraNodes
			left[b][sink], left[i][b], left[j][b] = 2*in.G, p.extraNodes, p.extraNodes
		case p.arcs != nil:
			left[i][j], left[j][i] = p.arcs(in.G)
		default:
			left[i][j], left[j][i] = 2*in.G, 2*in.G
		}
	}
	return left
}

func (p program) flow(left matrix) (sent int64) {
	least := int64(1)
	if p.scaling {
		least = 1 << 12
	}
	for ; least > 0; least /= 2 {
		for path := p.find(left, least); path != nil; path = p.find(left, least) {
			amount := int64(math.MaxInt64)
			for i := range path[1:] {
				amount = min(amount, left[path[i]][path[i+1]])
			}
			for i := range path[1:] {
				left[path[i]][path[i+1]] -= amount
				if !p.noReverseArcs {
					left[path[i+1]][path[i]] += amount
				}
			}
			sent += amount
		}
	}
	if p.flowLimit > 0 {
		return min(sent, p.flowLimit)
	}
	return sent
}

// find returns a path from the source to the sink whose arcs have at least so much left, or nil.
func (p program) find(left matrix, least int64) []int {
	source, sink := len(left)-2, len(left)-1
	var order []int
	for node := range source {
		order = append(order, node)
	}
	if p.descending {
		slices.Reverse(order)
	}
	if p.sinkLast {
		order = append(order, sink)
	} else {
		order = slices.Insert(order, 0, sink)
	}

	neighbours := func(node int) []int {
		if node != source || !p.mixedOrder {
			return order
		}
		reversed := slices.Clone(order)
		slices.Reverse(reversed)
		return reversed
	}

	shortest := make([][]int, len(left)) // the path to each node
	shortest[source] = []int{source}
	for queue := []int{source}; len(queue) > 0 && !p.byDepth; queue = queue[1:] {
		for _, next := range neighbours(queue[0]) {
			if left[queue[0]][next] >= least && shortest[next] == nil {
				shortest[next] = append(slices.Clone(shortest[queue[0]]), next)
				queue = append(queue, next)
			}
		}
	}
	if !p.byDepth && !p.dinic {
		return shortest[sink]
	}

	seen := make([]bool, len(left))
	var from func(node int) []int
	from = func(node int) []int {
		if seen[node] = true; node == sink {
			return []int{sink}
		}
		for _, next := range neighbours(node) {
			if left[node][next] >= least && !seen[next] && (!p.dinic || len(shortest[next]) == len(shortest[node])+1) {
				if rest := from(next); rest != nil {
					return append([]int{node}, rest...)
				}
			}
		}
		return nil
	}
	return from(source)
}

func eitherSource(p program) (all []program) {
	for _, p.zeroSource = range [][2]bool{{false, false}, {false, true}, {true, false}, {true, true}} {
		all = append(all, p)
	}
	return all
}

func withArcs(toEarlier, toLater int64) program {
	return program{arcs: func(g int64) (int64, int64) { return toEarlier * g, toLater * g }}
}

func greedyPrograms(dinic bool) (all []program) {
	for _, search := range pathSearches {
		all = append(all, eitherSource(program{pathSearch: search, dinic: dinic && !search.byDepth, noReverseArcs: true})...)
	}
	return all
}

// programs has, for the mistakes of the graph and the flow, a program for each variant in order.
var programs = map[string][]program{
	"capacity-g":         {withArcs(1, 1)},
	"edge-added-twice":   {withArcs(4, 4)},
	"one-way-edge":       eitherSource(withArcs(2, 0)),
	"one-bit-cut":        {{bits: []int{0}}, {bits: []int{0, 0}}, {bits: []int{1}}, {bits: []int{1, 1}}},
	"no-reverse-arcs":    greedyPrograms(false),
	"infinity-too-small": {{extraNodes: smallCapacity}, {flowLimit: smallFlowLimit}},
}

func named(name string) Mistake {
	return All[slices.IndexFunc(All, func(m Mistake) bool { return m.Name == name })]
}

func answersOf(list []program, in *solver.Instance) (answers []int64) {
	for _, p := range list {
		answers = append(answers, p.answer(in))
	}
	return answers
}

// someInstances returns the tests of the blocking flows, and random instances.
func someInstances() (instances []*solver.Instance) {
	for _, test := range blockingTests {
		instances = append(instances, test.Instance)
	}
	rng := generate.New(4)
	for round := range 60 {
		instances = append(instances, generate.Aimed(rng, 2+round%12))
	}
	return instances
}

func TestMistakesOfTheGraphAndTheFlowPrintWhatRealProgramsDo(t *testing.T) {
	t.Parallel()
	for name, list := range programs {
		m := named(name)
		for _, in := range someInstances() {
			got, want := m.answers(newField(in)), answersOf(list, in)
			if name == "one-bit-cut" { // the last two also lose G for each pair
				lost := newField(in).partners.Edges() * in.G
				want = append(want, want[0]-lost, want[2]-lost)
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%s on %v: got %d, want %d", name, in, got, want)
			}
		}
	}
}

func TestFlowsOnFiftyTowersPrintWhatRealProgramsDo(t *testing.T) {
	t.Parallel()
	for seed := range uint64(10) {
		in := harness.Contest(seed)
		f, want := newField(in), answersOf(greedyPrograms(false), in)
		if got := f.withoutReverseArcs(); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %d, want %d", seed, got, want)
		}
		f.skim = true
		if got := f.withoutReverseArcs(); !slices.Equal(got, want[:breadthVariants]) {
			t.Fatalf("seed %d, skimmed: got %d, want %d", seed, got, want[:breadthVariants])
		}
	}
}

func TestSomeVariantsNeedNoEntryOfTheirOwn(t *testing.T) {
	t.Parallel()
	for _, in := range someInstances() {
		f := newField(in)
		otherWay := answersOf(eitherSource(withArcs(0, 2)), in)
		if slices.Reverse(otherWay); !slices.Equal(otherWay, f.withOneWayEdges()) {
			t.Fatalf("%v: edges the other way give %d, want %d", in, otherWay, f.withOneWayEdges())
		}
		if dinic := answersOf(greedyPrograms(true), in); !slices.Equal(dinic, f.withoutReverseArcs()) {
			t.Fatalf("%v: Dinic's levels give %d, want %d", in, dinic, f.withoutReverseArcs())
		}
	}
}

func TestTheHeaviestFlowsCatchAnInfinityThatIsOneTooSmall(t *testing.T) {
	t.Parallel()
	tests := []Test{fullestEdge, dearestCuts}
	for i, p := range []struct{ enough, tooSmall program }{
		{program{extraNodes: 2_000}, program{extraNodes: 1_999}},
		{program{flowLimit: 25_000}, program{flowLimit: 24_999}},
	} {
		if test := tests[i]; p.enough.answer(test.Instance) != test.Answer || p.tooSmall.answer(test.Instance) == test.Answer {
			t.Errorf("test %d does not tell %+v from %+v", i, p.enough, p.tooSmall)
		}
	}
}

func TestAFlowIsBlockedInOrdersThatNoVariantHas(t *testing.T) {
	t.Parallel()
	for _, p := range greedyPrograms(false) {
		p.mixedOrder = true
		if !slices.ContainsFunc(blockingTests, func(test Test) bool { return p.answer(test.Instance) != test.Answer }) {
			t.Errorf("%+v passes", p)
		}
	}
}

func TestShortestPathsAreBlockedInAnyOrderOfTheTowers(t *testing.T) {
	t.Parallel()
	test, rng := blockingTests[len(blockingTests)-1], generate.New(5)
	in := &solver.Instance{Constants: test.Instance.Constants, Towers: slices.Clone(test.Instance.Towers)}
	for range 100 {
		rng.Shuffle(len(in.Towers), func(i, j int) { in.Towers[i], in.Towers[j] = in.Towers[j], in.Towers[i] })
		if (program{noReverseArcs: true}).answer(in) == test.Answer || (program{}).answer(in) != test.Answer {
			t.Fatalf("%v does not tell the two flows apart", in)
		}
	}
}
