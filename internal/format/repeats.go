package format

import (
	"math/bits"

	"energygen/internal/memory/hugepage"
	"energygen/internal/solver"
)

// A repeat is a tower that stands where an earlier one does.
type repeat struct{ earlier, later int }

// repeats returns the first repeats among towers, at most limit of them.
//
// A map of a million positions would miss the cache at every step. So small bit
// sets first weed out the towers whose hash is theirs alone, and only the few
// that remain go into a map.
func repeats(towers []solver.Tower, limit int) []repeat {
	suspects := hugepage.Make[int32](len(towers))
	for i := range suspects {
		suspects[i] = int32(i)
	}
	for _, multiplier := range []uint64{0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, 0xd6e8feb86659fd93} {
		suspects = sharingHash(towers, suspects, multiplier)
	}

	var found []repeat
	first := make(map[uint64]int)
	for _, i := range suspects {
		earlier, seen := first[position(towers[i])]
		if !seen {
			first[position(towers[i])] = int(i)
		} else if found = append(found, repeat{earlier, int(i)}); len(found) == limit {
			break
		}
	}
	return found
}

// sharingHash keeps those of the suspects whose hash another one shares.
func sharingHash(towers []solver.Tower, suspects []int32, multiplier uint64) []int32 {
	width := max(6, bits.Len(uint(len(suspects)))+2)
	hash := func(i int32) uint64 {
		h := position(towers[i]) * multiplier
		return (h ^ h>>32) * multiplier >> (64 - width)
	}
	seen := hugepage.Make[struct{ once, twice uint64 }](1 << width / 64)
	for _, i := range suspects {
		h := hash(i)
		word, bit := &seen[h/64], uint64(1)<<(h%64)
		word.twice |= word.once & bit
		word.once |= bit
	}
	kept := 0 // every suspect is written, so that there is no branch to predict
	for _, i := range suspects {
		h := hash(i)
		suspects[kept] = i
		kept += int(seen[h/64].twice >> (h % 64) & 1)
	}
	return suspects[:kept]
}

func position(t solver.Tower) uint64 { return uint64(uint32(t.X))<<32 | uint64(uint32(t.Y)) }
