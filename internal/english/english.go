// Package english writes numbers for people to read.
package english

import "strconv"

// Number returns n with commas between its thousands.
func Number[N int | int32 | int64](n N) string {
	text := strconv.FormatInt(int64(n), 10)
	for at := len(text) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Count returns n followed by a regular noun: "1 tower", "2,000 towers".
func Count[N int | int32 | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}
