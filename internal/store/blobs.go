package store

import (
	"encoding/binary"
	"errors"
	"math"

	"energygen/internal/solver"
)

// These layouts are part of the database format, and never change.
//
// A tower is 9 bytes: x and y as little-endian int32, then the orientation in
// quarter turns. An outcome is one byte, with the optimal orientation in bits 0
// and 1 and the set of others in bits 4 to 7, then the balance as a signed varint.
//
// A curve is signed varints: the number of pieces, and for each its P, G, quarter
// turns, interaction, the bits of its alignment, its number of changes, and then
// each solver.Change less the one before it in the piece. That is a curve without
// order. In one with order the number of pieces is negated, and each piece has
// the bits of its order after its changes.

const towerBytes = 9

var errDamaged = errors.New("store: the job's stored data is damaged")

func encodeTowers(towers []solver.Tower) []byte {
	blob := make([]byte, 0, towerBytes*len(towers))
	for _, t := range towers {
		blob = binary.LittleEndian.AppendUint32(blob, uint32(t.X))
		blob = binary.LittleEndian.AppendUint32(blob, uint32(t.Y))
		blob = append(blob, byte(t.Initial))
	}
	return blob
}

func decodeTowers(blob []byte, n int) ([]solver.Tower, error) {
	if len(blob) != towerBytes*n {
		return nil, errDamaged
	}
	towers := make([]solver.Tower, n)
	for i := range towers {
		b := blob[i*towerBytes:][:towerBytes]
		towers[i] = solver.Tower{
			X:       int32(binary.LittleEndian.Uint32(b)),
			Y:       int32(binary.LittleEndian.Uint32(b[4:])),
			Initial: solver.Orientation(b[8]),
		}
	}
	return towers, nil
}

func encodeOutcomes(outcomes []solver.Outcome) []byte {
	blob := make([]byte, 0, 2*len(outcomes))
	for _, o := range outcomes {
		blob = binary.AppendVarint(append(blob, byte(o.Optimal)|byte(o.Also)<<4), int64(o.Balance))
	}
	return blob
}

func decodeOutcomes(blob []byte, n int) ([]solver.Outcome, error) {
	outcomes := make([]solver.Outcome, n)
	for i := range outcomes {
		if len(blob) == 0 {
			return nil, errDamaged
		}
		balance, size := binary.Varint(blob[1:])
		if size <= 0 {
			return nil, errDamaged
		}
		choice := solver.Choice{Optimal: solver.Orientation(blob[0] & 3), Also: solver.OrientationSet(blob[0] >> 4)}
		outcomes[i] = solver.Outcome{Choice: choice, Balance: int32(balance)}
		blob = blob[1+size:]
	}
	return outcomes, nil
}

func encodeCurve(curve *solver.Curve) []byte {
	pieces, hasOrder := int64(len(curve.Pieces)), curve.Pieces[0].HasOrder
	if hasOrder {
		pieces = -pieces
	}
	blob := binary.AppendVarint(make([]byte, 0, 2*len(curve.Changes)), pieces)
	from := 0
	for _, p := range curve.Pieces {
		for _, n := range []int64{p.Start.P, p.Start.G, p.QuarterTurns, p.Interaction, int64(math.Float64bits(p.Alignment)), int64(p.Changes - from)} {
			blob = binary.AppendVarint(blob, n)
		}
		var before int64
		for _, change := range curve.Changes[from:p.Changes] {
			blob, before = binary.AppendVarint(blob, int64(change)-before), int64(change)
		}
		if hasOrder {
			blob = binary.AppendVarint(blob, int64(math.Float64bits(p.Order)))
		}
		from = p.Changes
	}
	return blob
}

func decodeCurve(blob []byte, towers int) (*solver.Curve, error) {
	whole := true
	next := func() int64 {
		n, size := binary.Varint(blob)
		blob, whole = blob[max(size, 0):], whole && size > 0
		return n
	}
	curve := &solver.Curve{Towers: towers, Changes: make([]solver.Change, 0, len(blob)/2)}
	count := next()
	for pieces := max(count, -count); pieces > 0 && whole; pieces-- {
		p := solver.Piece{
			Start: solver.Ratio{P: next(), G: next()}, QuarterTurns: next(), Interaction: next(),
			Alignment: math.Float64frombits(uint64(next())),
		}
		var change solver.Change
		for changes := next(); changes > 0 && whole; changes-- {
			change += solver.Change(next())
			curve.Changes, whole = append(curve.Changes, change), whole && change.Tower() < towers
		}
		if count < 0 {
			p.Order, p.HasOrder = math.Float64frombits(uint64(next())), true
		}
		p.Changes = len(curve.Changes)
		curve.Pieces = append(curve.Pieces, p)
	}
	if !whole || len(curve.Pieces) == 0 {
		return nil, errDamaged
	}
	return curve, nil
}

// encodeDigits returns the optimal orientations of a contest-size job as digits.
func encodeDigits(outcomes []solver.Outcome) string {
	if len(outcomes) > solver.ContestTowers {
		return ""
	}
	digits := make([]byte, len(outcomes))
	for i, o := range outcomes {
		digits[i] = '0' + byte(o.Optimal)
	}
	return string(digits)
}

func decodeDigits(digits string) []solver.Orientation {
	orientations := make([]solver.Orientation, len(digits))
	for i := range orientations {
		orientations[i] = solver.Orientation(digits[i] - '0')
	}
	return orientations
}
