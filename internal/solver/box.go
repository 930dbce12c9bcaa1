package solver

// A Box is a rectangle with its sides along the axes. Its edges belong to it.
type Box struct{ MinX, MinY, MaxX, MaxY int32 }

// Bounds returns the smallest box that holds every tower.
func (in *Instance) Bounds() Box {
	box := BoxAt(in.Towers[0].X, in.Towers[0].Y)
	for _, t := range in.Towers {
		box = box.Including(t.X, t.Y)
	}
	return box
}

// BoxAt returns the box that holds one point.
func BoxAt(x, y int32) Box { return Box{x, y, x, y} }

// Including returns the smallest box that holds both b and a point.
func (b Box) Including(x, y int32) Box {
	return Box{min(b.MinX, x), min(b.MinY, y), max(b.MaxX, x), max(b.MaxY, y)}
}

// Width returns the distance from the left edge to the right.
func (b Box) Width() int64 { return int64(b.MaxX) - int64(b.MinX) }

// Height returns the distance from the bottom edge to the top.
func (b Box) Height() int64 { return int64(b.MaxY) - int64(b.MinY) }
