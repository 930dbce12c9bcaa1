package format

import (
	"strings"
	"unicode"
)

// sampleLabel matches "Input", "Sample Output #2" or "**Expected output:**",
// with the word on the button that some judges put beside it.
func sampleLabel(word string) string {
	return `[#* \t]*((sample|example|expected|standard) )?` + word + `( for( the)? sample input)?[ #]*\d*[:* \t]*(copy)?\s*`
}

var (
	inputLabel  = newPattern(`(?im)^` + sampleLabel("input") + `$`)
	outputLabel = newPattern(`(?i)^(` + sampleLabel("input") + `)?` + sampleLabel("output") + `$`)
	// sampleOutput matches what follows an output's label: an integer, and perhaps its explanation.
	sampleOutput = newPattern("(?i)^(?:\\s|copy|```[a-z]*)*(-?\\d{1,18})[\\s`]*($|\\n[#* ]*(explanation|note|(sample |example )?input|example))")
	lastInteger  = newPattern(`\n\s*(-?\d{1,18})\s*$`)
)

// cutReport takes the input and the program's output from a report of judge, which
// is given as what stands before and after its first "Your output:".
func cutReport(before, after string) (input, output string, err *Error) {
	if strings.Count(after, "Right answer:") > 1 {
		return "", "", faultAt(0, "this holds several reports of judge; give one at a time")
	}
	headline, input, labelled := strings.Cut(before, "Input:")
	switch {
	case labelled: // its line ends stay, so that a fault has the right line
		input = strings.Repeat("\n", strings.Count(headline, "\n")) + input
	case strings.ContainsFunc(before, unicode.IsLetter):
		return "", "", faultAt(0, "this report of judge does not show its input; have judge write it to a file with -save, and give that file")
	default: // it was copied from its first number on
		input = before
	}
	output, _, _ = strings.Cut(after, "\n")
	return input, trimBlanks(output), nil
}

var yourOutput = newPattern(`(?m)^ *Your output:`)

// cutSample takes the output from a sample that was copied from a statement, or
// from a report of judge. Any other text comes back whole, with no output.
func cutSample(text string) (input, output string, err *Error) {
	if strings.Contains(text, "Your output:") { // which is far quicker than the pattern
		if parts := yourOutput().Split(text, 2); len(parts) == 2 {
			return cutReport(parts[0], parts[1])
		}
	}
	start := 0
	for line := range strings.Lines(text) {
		before, after := text[:start], text[start+len(line):]
		start += len(line)
		if !strings.Contains(line, "utput") && !strings.Contains(line, "UTPUT") {
			continue
		}
		label := outputLabel().FindStringSubmatch(line)
		if label == nil {
			continue
		}
		if label[1] != "" { // a table's two labels, then the input's cell, then the output's
			last := lastInteger().FindStringSubmatch(after[max(0, len(after)-80):])
			if last == nil {
				break
			}
			return before + "\n" + strings.TrimSuffix(after, last[0]), last[1], nil
		}
		if found := sampleOutput().FindStringSubmatch(sample(after)); found != nil {
			if inputLabel().MatchString(after) {
				return "", "", faultAt(strings.Count(before, "\n")+1, "another sample follows this output; give one sample at a time")
			}
			return before, found[1], nil
		}
	}
	return text, "", nil
}
