package parametric

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"energygen/internal/solver/flow"
)

// The tests of package solver check whole curves. These check the proof, and the
// steps that only save work.

// grid returns a tracer for a square grid with random starts, and all its nodes.
func grid(t *testing.T, side int32) (*tracer[int16], []int32) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 0))
	first := []int32{0}
	var head, nodes []int32
	var start []flow.Side
	for v := range side * side {
		for _, w := range []int32{v + 1, v + side} {
			if w < side*side && (w/side == v/side || w%side == v%side) {
				head = append(head, w)
			}
		}
		first, nodes, start = append(first, int32(len(head))), append(nodes, v), append(start, sides[rng.IntN(2)])
	}
	g, err := flow.NewGraph(t.Context(), 1, flow.Edges{First: first, Later: head})
	if err != nil {
		t.Fatal(err)
	}
	return newTracer(g, start, func(float64) {}), nodes
}

// cutAt cuts from no flow at all.
func cutAt(t *testing.T, net *network[int16], part []int32, r Ratio) {
	t.Helper()
	net.Ratio = r
	clear(net.Flow)
	if err := net.minCut(t.Context(), part); err != nil {
		t.Fatal(err)
	}
}

func TestCertifyRefusesWhatIsNoProof(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(net *network[int16]){
		"nothing":             func(*network[int16]) {},
		"every node tied":     func(net *network[int16]) { clear(net.cut) },
		"no flow":             func(net *network[int16]) { clear(net.Flow) },
		"every node one side": func(net *network[int16]) { net.cut = slices.Repeat(sides[:1], len(net.cut)) },
		"too much round a square": func(net *network[int16]) { // which changes no surplus
			const side = 20
			v := int32(0)
			for net.cut[v]+net.cut[v+1]+net.cut[v+side]+net.cut[v+side+1] != 4*flow.Source || v%side == side-1 {
				v++
			}
			for _, step := range []int32{1, side, -1, -side} {
				arc := net.FirstArc(v) + int32(slices.Index(net.Neighbours(v), v+step))
				net.SetFlow(arc, net.Flow[arc]+3*int16(net.Edge))
				v += step
			}
		},
	} {
		tr, nodes := grid(t, 20)
		net := tr.low
		cutAt(t, net, nodes, Ratio{8, 7})
		spoil(net)
		err := net.certifyCut(nodes)
		if errors.Is(err, ErrProof) == (name == "nothing") {
			t.Errorf("spoiling %s: got %v", name, err)
		}
	}
}

func TestNarrowLeavesLittleMoreThanWhatChanges(t *testing.T) {
	t.Parallel()
	tr, nodes := grid(t, 100)
	cutAt(t, tr.low, nodes, Ratio{21, 20})
	cutAt(t, tr.high, nodes, Ratio{23, 20})
	differing := tr.gap(nodes, flow.Sink).nodes
	open, err := tr.narrow(t.Context(), nodes)
	if err != nil || differing == 0 || len(open) < differing || len(open) > 3*differing {
		t.Errorf("the cuts differ on %d nodes, and %d are left: %v", differing, len(open), err)
	}
}

// One large deficit faces a long line of small excesses with gaps between them.
// Moving deficits alone would take a round of push-relabel for every few.
func TestSecureHasNoCliffOnAThinGraph(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	const n, gap = 20_000, 100
	edges, nodes := flow.Edges{First: []int32{0}}, make([]int32, n)
	for v := range int32(n) {
		if v+1 < n {
			edges.Later = append(edges.Later, v+1)
		}
		edges.First, nodes[v] = append(edges.First, int32(len(edges.Later))), v
	}
	g, err := flow.NewGraph(t.Context(), 1, edges)
	if err != nil {
		t.Fatal(err)
	}
	tr := newTracer(g, slices.Repeat(sides[:1], n), func(float64) {})
	for _, net := range []*network[int16]{tr.low, tr.high} {
		net.Ratio = Ratio{1, n - gap}
		for v := range int32(n - 1) { // each stretch hands all its supply to its last node
			net.SetFlow(g.FirstArc(v+1)-1, int16((v+1)%gap))
		}
	}
	tr.Select(nodes[1:], nil) // the first node pulls against the others with a whole edge
	ctx := &countingContext{Context: t.Context()}
	if err := tr.secure(ctx, flow.Source); err != nil || len(tr.Live) != n-1 || ctx.checks > 100*n {
		t.Errorf("%d nodes are secured after %d checks, error %v", len(tr.Live), ctx.checks, err)
	}
}

// A countingContext counts work, since push-relabel asks it every few nodes.
type countingContext struct {
	context.Context
	checks int
}

func (c *countingContext) Err() error {
	c.checks++
	return nil
}

func TestBlendDoesMostOfACut(t *testing.T) {
	t.Parallel()
	tr, nodes := grid(t, 100)
	at := Ratio{111, 100}
	cutAt(t, tr.high, nodes, at)
	want := slices.Clone(tr.high.cut)
	cutAt(t, tr.low, nodes, Ratio{107, 100})
	cutAt(t, tr.high, nodes, Ratio{113, 100})
	tr.high.blend(nodes, tr.low, at)

	var astray int64 // surplus on the sink side, and deficit on the source side
	tr.Select(nodes, nil)
	feasible := tr.high.tally(flow.Source)
	for v, side := range want {
		astray += max(0, -tr.high.ExcessFor(int32(v), side))
	}
	if supply := at.Move * int64(len(nodes)); !feasible || astray > supply/100 {
		t.Errorf("feasible is %v, and %d of %d is astray", feasible, astray, supply)
	}
}

func TestSnapshotKeepsAFlowExactly(t *testing.T) {
	t.Parallel()
	tr, nodes := grid(t, 20)
	cutAt(t, tr.low, nodes, Ratio{13_001, 12_000})
	tr.high.restore(nodes, tr.low.save(nodes))
	if tr.high.Ratio != tr.low.Ratio || !slices.Equal(tr.high.cut, tr.low.cut) || !slices.Equal(tr.high.Flow, tr.low.Flow) {
		t.Error("the network came back changed")
	}
}

func TestSimplify(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ from, r, to, want Ratio }{
		{Ratio{0, 1}, Ratio{12369, 6221}, Ratio{5, 1}, Ratio{2, 1}},
		{Ratio{3, 1}, Ratio{355, 113}, Ratio{4, 1}, Ratio{19, 6}},
		{Ratio{1, 1001}, Ratio{1, 1000}, Ratio{1, 999}, Ratio{1, 1000}},
	} {
		if got := c.r.simplify(c.from, c.to); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// skipIfShort leaves a large test out of the short pass, which looks for races.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("large, and adds no concurrency to the other tests")
	}
}
