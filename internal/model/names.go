package model

import (
	"cmp"
	"strings"
)

// CompareNames orders names as people do: runs of digits by their value, so
// that 2 comes before 10, and letters without regard to case. It returns 0
// only for equal names.
func CompareNames(a, b string) int {
	// Paths of one upload start alike. Pass over that, but not over part of a
	// number or of a letter that takes several bytes.
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	for same > 0 && (isDigit(a[same-1]) || a[same-1] >= 0x80) {
		same--
	}

	x, y := strings.ToLower(a[same:]), strings.ToLower(b[same:])
	for x != "" && y != "" {
		order := cmp.Compare(x[0], y[0])
		if isDigit(x[0]) && isDigit(y[0]) {
			var m, n string
			m, x = cutNumber(x)
			n, y = cutNumber(y)
			order = cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n))
		} else {
			x, y = x[1:], y[1:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}

// cutNumber splits text after the digits at its start, and drops leading zeros.
func cutNumber(text string) (number, rest string) {
	end := 0
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	return strings.TrimLeft(text[:end], "0"), text[end:]
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
