package flow

import (
	"context"
	"sync"
	"weak"

	"energygen/internal/memory/hugepage"
)

// A level is a graph with a chain of ever coarser copies. Each node of a copy stands
// for a cluster: a few connected nodes of the level before. The chain ends when
// every component has become a single node.
type level struct {
	Graph           // a copy has no reverse arcs, and its heads are in no order
	width []float32 // how many of the graph's edges each arc stands for; nil in the graph itself

	coarse  *level  // nil if this level has no edges
	cluster []int32 // each node's node in coarse
}

const (
	// clusterNodes is the size from which a cluster stops growing. Smaller ones
	// make more levels, and larger ones a worse copy.
	clusterNodes = 4
	// alone is the cluster of every node that has no edge.
	alone = 0
)

// sharedLevels lets the cuts that run on a graph at once use one chain of copies.
// The pointer is weak, so the copies are freed when no cut needs them.
type sharedLevels struct {
	sync.Mutex
	finest weak.Pointer[level]
}

// levels returns the graph with its coarser copies.
func (g *Graph) levels(ctx context.Context) (*level, error) {
	g.shared.Lock()
	defer g.shared.Unlock()
	if finest := g.shared.finest.Value(); finest != nil {
		return finest, nil
	}
	finest := &level{Graph: *g}
	for l := finest; len(l.head) > 0; l = l.coarse {
		if err := l.coarsen(ctx); err != nil {
			return nil, err
		}
	}
	g.shared.finest = weak.Make(finest)
	return finest, nil
}

func (l *level) widthOf(arc int32) float32 {
	if l.width == nil {
		return 1
	}
	return l.width[arc]
}

// coarsen makes the next level. A cluster's members are a linked list: each leads
// to the next, and the last to none.
func (l *level) coarsen(ctx context.Context) error {
	l.cluster = hugepage.Make[int32](int(l.Nodes()))
	leaders, next := append(make([]int32, 0, l.Nodes()/clusterNodes), none), hugepage.Make[int32](int(l.Nodes()))
	var members []int32
	err := l.EachRange(ctx, 1, func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			if l.cluster[v] != alone || len(l.Neighbours(v)) == 0 {
				continue
			}
			members = l.gather(append(members[:0], v), int32(len(leaders)))
			if len(members) == 1 { // its neighbours are taken, so it joins one of them
				w := l.Neighbours(v)[0]
				l.cluster[v], next[v], next[w] = l.cluster[w], next[w], v
				continue
			}
			leader := int32(none)
			for _, w := range members {
				next[w], leader = leader, w
			}
			leaders = append(leaders, leader)
		}
	})
	if err != nil {
		return err
	}
	l.coarse, err = l.contract(ctx, leaders, next)
	return err
}

// gather grows a new cluster from its first member, breadth first.
func (l *level) gather(members []int32, cluster int32) []int32 {
	l.cluster[members[0]] = cluster
	for i := 0; i < len(members) && len(members) < clusterNodes; i++ {
		for _, w := range l.Neighbours(members[i]) {
			if l.cluster[w] == alone {
				l.cluster[w], members = cluster, append(members, w)
			}
		}
	}
	return members
}

// contract returns the graph of the clusters, in which all the arcs from one
// cluster to another have become a single wide arc.
func (l *level) contract(ctx context.Context, leaders, next []int32) (*level, error) {
	n := len(leaders)
	const usualArcs = 6 // the most that a node of a planar graph has on average
	first, head, width := make([]int32, 1, n+1), hugepage.Make[int32](usualArcs * n)[:0], hugepage.Make[float32](usualArcs * n)[:0]
	widthTo, neighbours := make([]float32, n), make([]int32, n+1)
	for own, v := range leaders {
		if own%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		found := 0
		widthTo[own] = 1 // so that it is not listed as its own neighbour
		for ; v != none; v = next[v] {
			for i, w := range l.Neighbours(v) {
				other := l.cluster[w]
				neighbours[found] = other
				found += oneIf(widthTo[other] == 0)
				widthTo[other] += l.widthOf(l.first[v] + int32(i))
			}
		}
		widthTo[own] = 0
		for _, other := range neighbours[:found] {
			head, width, widthTo[other] = append(head, other), append(width, widthTo[other]), 0
		}
		first = append(first, int32(len(head)))
	}
	return &level{Graph: Graph{first: first, head: head}, width: width}, nil
}
