package svg

import (
	"encoding/xml"
	"html"
	"strings"
	"testing"
)

func TestWrappedTextIsAlwaysXML(t *testing.T) {
	var text strings.Builder
	for r := range rune(0x10100) {
		text.WriteString(string(r) + " ")
	}
	text.WriteString("\xff \xed\xa0\x80") // a stray byte, and half of a surrogate pair
	for _, line := range Wrap(text.String(), 700) {
		if err := xml.Unmarshal([]byte("<text>"+html.EscapeString(line)+"</text>"), new(struct{})); err != nil {
			t.Errorf("%q: %v", line, err)
		}
	}
	if got := Wrap("塔\uffff\n🗼", 700); len(got) != 1 || got[0] != "塔\ufffd 🗼" {
		t.Errorf("got %q", got)
	}
}
