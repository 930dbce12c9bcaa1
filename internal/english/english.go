// Package english writes numbers for people to read.
package english

import (
	"strconv"
	"strings"
)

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

// Figure writes an integer with thousands separators and a true minus sign.
func Figure[N int | int32 | int64](n N) string {
	return strings.Replace(Number(n), "-", "−", 1)
}

// Signed is Figure, with a plus before what is above zero.
func Signed(n int64) string {
	if n > 0 {
		return "+" + Figure(n)
	}
	return Figure(n)
}

// Capital starts a text of ours with a capital letter.
func Capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
