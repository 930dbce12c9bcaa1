package web

import (
	"fmt"
	"strings"
)

// samples are the three examples of the contest's statement.
var samples = []string{
	"3 10 10 15\n0 0 0\n2 2 180\n100 100 180\n",
	"3 10 1 1000\n0 0 0\n2 2 0\n-4 4 180\n",
	"4 10 1000 1\n0 0 0\n0 2 90\n2 0 180\n2 2 270\n",
}

// sampleName returns the name of the sample that text is, or "".
func sampleName(text string) string {
	for i, sample := range samples {
		if len(text) < 2*len(sample) && strings.ReplaceAll(text, "\r", "") == sample {
			return fmt.Sprintf("Sample %d", i+1)
		}
	}
	return ""
}
