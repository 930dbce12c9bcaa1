package format

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// maxDigits is the most digits that always fit in an int64.
const maxDigits = 18

// The errors read as the end of a sentence that starts with the offending text.
var (
	errNotNumber = errors.New("is not a number")
	errFraction  = errors.New("is not a whole number")
	errTooLarge  = errors.New("is far too large")
)

// A numeral is a number as written, taken apart. It never passes through a
// float, so nothing is rounded.
type numeral struct {
	negative        bool
	whole, fraction string // digits alone
	point           byte   // '.' or ',' if there is a fraction
	exponent        int
	// doubtful means that the point could as well separate thousands: 1.500.
	doubtful bool
}

const digits = "0123456789"

func isDigit(b byte) bool { return b-'0' <= 9 }

func hasDigit(text string) bool { return strings.ContainsAny(text, digits) }

func allDigits(text string) bool { return strings.TrimLeft(text, digits) == "" }

// parseNumeral reads a sign, digits that may be grouped in thousands, a
// fraction and an exponent. Spaces group thousands only if spaced is set.
func parseNumeral(text string, spaced bool) (n numeral, ok bool) {
	if text, n.negative = strings.CutPrefix(text, "-"); !n.negative {
		text = strings.TrimPrefix(text, "+")
	}
	if allDigits(text) {
		n.whole = text
		return n, text != ""
	}
	mantissa := text
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		exponent, err := strconv.ParseInt(text[at+1:], 10, 16)
		if err != nil {
			return n, false
		}
		mantissa, n.exponent = text[:at], int(exponent)
	}

	// The last mark is the point, unless it is one of several alike: 1.000.000.
	n.whole = mantissa
	if at := strings.LastIndexAny(mantissa, ".,"); at >= 0 && strings.IndexByte(mantissa, mantissa[at]) == at {
		n.whole, n.point, n.fraction = mantissa[:at], mantissa[at], mantissa[at+1:]
		n.doubtful = len(n.fraction) == 3 && allDigits(n.whole) && grouped().MatchString(text)
	}
	if rest := strings.TrimLeft(n.whole, digits); rest != "" && (spaced || rest[0] != ' ') && grouped().MatchString(n.whole) {
		n.whole = strings.ReplaceAll(n.whole, rest[:1], "")
	}
	if n.point == ',' && (n.whole == "" || n.fraction == "") {
		return n, false // a stray separator: "90,"
	}
	return n, allDigits(n.whole+n.fraction) && n.whole+n.fraction != ""
}

// grouped matches digits in groups of three, with one kind of mark between them.
var grouped = newPattern(`^[1-9]\d{0,2}((\.\d{3})+|(,\d{3})+|('\d{3})+|(_\d{3})+|( \d{3})+)$`)

// asThousands reads a doubtful numeral's point as a thousands separator.
func (n numeral) asThousands() numeral {
	return numeral{negative: n.negative, whole: n.whole + n.fraction}
}

// integer returns the numeral's value, if that is exactly an integer.
func (n numeral) integer() (int64, error) {
	written := strings.TrimLeft(n.whole+n.fraction, "0")
	significant := strings.TrimRight(written, "0")
	zeros := n.exponent - len(n.fraction) + len(written) - len(significant)
	switch {
	case significant == "":
		return 0, nil
	case zeros < 0:
		return 0, errFraction
	case len(significant)+zeros > maxDigits:
		return 0, errTooLarge
	}
	value, _ := strconv.ParseInt(significant, 10, 64) // digits that fit
	for range zeros {
		value *= 10
	}
	if n.negative {
		value = -value
	}
	return value, nil
}

// doubt explains why a doubtful numeral is refused.
func (n numeral) doubt() error {
	sign := ""
	if n.negative {
		sign = "-"
	}
	small := strings.TrimRight(strings.TrimRight(n.whole+"."+n.fraction, "0"), ".")
	meanings := fmt.Sprintf("could mean %s or %s", sign+n.whole+n.fraction, sign+small)
	if _, err := n.integer(); err != nil {
		return fmt.Errorf("%s; write the first if you mean it, since the second %w", meanings, err)
	}
	return errors.New(meanings + "; write the one that you mean")
}

// wayOut says what to do about a value with a fraction, given its name. It is ""
// for a value that cannot be scaled, and for any other fault.
func wayOut(name string, err error) string {
	switch {
	case !errors.Is(err, errFraction):
		return ""
	case name == "x", name == "y", name == "R":
		return "; to make it whole, multiply every x and y, and R, by the same number, which leaves the answer as it is"
	case name == "G", name == "P":
		return "; to make it whole, multiply G and P by the same number, which multiplies the energy and changes no orientation"
	}
	return ""
}

// Integer reads one number that stands alone, such as a form's input, by the
// rules for a file, except that 1,000 is a thousand, as the pages write it. An
// error starts with name.
func Integer(name, text string) (int64, error) {
	text = strings.TrimSpace(strings.Map(plainRune, text))
	n, ok := parseNumeral(text, true)
	if n.doubtful && n.point == ',' {
		n = n.asThousands()
	}
	value, err := n.integer()
	switch {
	case !ok:
		err = errNotNumber
	case n.doubtful:
		err = n.doubt()
	}
	if err != nil {
		return 0, fmt.Errorf("%s %s %w%s", name, quote(text), err, wayOut(name, err))
	}
	return value, nil
}

// numeral parses a cell, with or without a unit of degrees.
func (sep separator) numeral(cell string) (n numeral, degrees, ok bool) {
	if cell != "" && !isDigit(cell[len(cell)-1]) {
		for _, unit := range []string{"°", "degrees", "deg"} {
			if bare, found := strings.CutSuffix(cell, unit); found {
				cell, degrees = trimBlanks(bare), true
				break
			}
		}
	}
	n, ok = parseNumeral(cell, sep != comma && sep != spaces)
	return n, degrees, ok
}

func (sep separator) isNumber(cell string) bool {
	_, _, ok := sep.numeral(cell)
	return ok
}

// isAngle reports whether a cell could be an orientation.
func (sep separator) isAngle(cell string) bool {
	n, _, ok := sep.numeral(cell)
	value, err := n.integer()
	return ok && err == nil && value%90 == 0
}

func (sep separator) countNumbers(cells []string) (count int) {
	for _, cell := range cells {
		if sep.isNumber(cell) {
			count++
		}
	}
	return count
}
