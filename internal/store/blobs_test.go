package store

import (
	"bytes"
	"encoding/binary"
	"math"
	"reflect"
	"testing"

	"energygen/internal/solver"
)

func TestACurveStoredWithoutOrderStillReads(t *testing.T) {
	t.Parallel()
	var blob []byte
	for _, n := range []int64{
		2,
		0, 1, 2, 2, int64(math.Float64bits(1)), 0,
		2, 1, 0, -2, 0, 1, 1<<2 | 2,
	} {
		blob = binary.AppendVarint(blob, n)
	}
	want := &solver.Curve{Towers: 2, Changes: []solver.Change{1<<2 | 2}, Pieces: []solver.Piece{
		{Start: solver.Ratio{P: 0, G: 1}, QuarterTurns: 2, Interaction: 2, Alignment: 1},
		{Start: solver.Ratio{P: 2, G: 1}, Interaction: -2, Changes: 1},
	}}
	if got, err := decodeCurve(blob, 2); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v, want %+v", got, err, want)
	}
	if got := encodeCurve(want); !bytes.Equal(got, blob) {
		t.Errorf("it is stored again as %v, want %v", got, blob)
	}
}
