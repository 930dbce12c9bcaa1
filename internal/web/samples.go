package web

import (
	"fmt"
	"strings"

	"energygen/internal/format"
	"energygen/internal/solver/generate"
)

// samples are the examples of the contest's statement, in its format.
var samples = func() (texts []string) {
	for _, in := range generate.Samples() {
		var text strings.Builder
		_ = format.WriteInstance(&text, in) // a Builder takes all that it is given
		texts = append(texts, text.String())
	}
	return texts
}()

// sampleName returns the name of the sample that text is, or "".
func sampleName(text string) string {
	for i, sample := range samples {
		if len(text) < 2*len(sample) && strings.ReplaceAll(text, "\r", "") == sample {
			return fmt.Sprintf("Sample %d", i+1)
		}
	}
	return ""
}
