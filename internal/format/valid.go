package format

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/internal/solver"
)

// Validate checks data as a contest's validator does. It wants "N R G P" and then
// N lines "X Y O", within the contest's limits and in plain integers, with single
// spaces between them, a line end after each line, and nothing more.
// It reads no further than the first fault, so at most 52 lines.
func Validate(data []byte) model.Validity {
	v := validator{rest: data}
	err := v.file()
	switch {
	case err == nil && v.crlf:
		return model.Validity{Status: model.ValidCRLF}
	case err == nil:
		return model.Validity{Status: model.Valid}
	}
	fault := Problem{v.line, err.Error()}.String()
	if start, _ := plainText(data[:min(len(data), 256)]); !contestStart().MatchString(start) {
		return model.Validity{Status: model.OtherFormat, Fault: fault}
	}
	return model.Validity{Status: model.Invalid, Fault: fault}
}

// contestStart matches text that starts with "N R G P" between spaces, or with N alone.
var contestStart = newPattern(`^\s*\+?\d[\d.]*(( +\+?\d[\d.]*){3}| *\n)`)

// A bound gives the name and the range of one value on a line.
type bound struct {
	name        string
	least, most int64
}

const contestMost = solver.ContestValue

var (
	headBounds  = []bound{{"N", 1, solver.ContestTowers}, {"R", 1, contestMost}, {"G", 1, contestMost}, {"P", 1, contestMost}}
	towerBounds = []bound{{"X", -contestMost, contestMost}, {"Y", -contestMost, contestMost}, {"O", 0, 270}}
)

type validator struct {
	rest []byte
	line int  // the one being checked, from 1
	crlf bool // some line has ended with CRLF
}

// file returns the first fault, which is on v.line.
func (v *validator) file() error {
	head, err := v.values(`"N R G P"`, headBounds)
	if err != nil {
		return err
	}
	lines := make(map[[2]int32]int, head[0]) // of the tower at each point
	for range head[0] {
		tower, err := v.values(`a tower's "X Y O"`, towerBounds)
		if err != nil {
			return err
		}
		x, y, degrees := tower[0], tower[1], tower[2]
		if degrees%90 != 0 {
			return towerBounds[partOrientation].outside(strconv.FormatInt(degrees, 10))
		}
		if first := lines[[2]int32{int32(x), int32(y)}]; first != 0 {
			return fmt.Errorf("a second tower stands at (%d, %d); the first is on line %d", x, y, first)
		}
		lines[[2]int32{int32(x), int32(y)}] = v.line
	}
	if len(v.rest) == 0 {
		return nil
	}
	if text, _ := v.nextLine(); text != "" {
		return fmt.Errorf("%s follows the last tower, where the file must end", quote(text))
	}
	return errors.New("an empty line follows the last tower, where the file must end")
}

// nextLine returns a line without its end, and whether it had one. Of a very long
// line it returns only the start, which is enough to show a fault.
func (v *validator) nextLine() (text string, ended bool) {
	line, rest, ended := bytes.Cut(v.rest, []byte("\n"))
	if bare, found := bytes.CutSuffix(line, []byte("\r")); found && ended {
		line, v.crlf = bare, true
	}
	v.rest = rest
	v.line++
	return string(line[:min(len(line), sampleBytes)]), ended
}

// values checks the next line, which has one value for each bound and is called
// wanted in messages.
func (v *validator) values(wanted string, bounds []bound) (values [4]int64, err error) {
	if v.takeFaultless(bounds, values[:len(bounds)]) {
		return values, nil
	}
	text, ended := v.nextLine()
	switch {
	case text == "" && !ended:
		return values, fmt.Errorf("the file ends where %s must stand", wanted)
	case text == "":
		return values, fmt.Errorf("an empty line stands where %s must", wanted)
	case v.line == 1 && wideEncoding([]byte(text)) != nil:
		return values, errors.New("the file is UTF-16 or UTF-32, but must be ASCII")
	case strings.HasPrefix(text, string(utf8BOM)):
		return values, errors.New("the line starts with a byte-order mark, which editors do not show")
	case strings.Contains(text, "\r"):
		return values, errors.New("the line has a carriage return that is not part of a line end, LF or CRLF")
	case strings.Contains(" "+text+" ", "  "):
		return values, fmt.Errorf("%s has a space too many", quote(text))
	case strings.Count(text, " ") != len(bounds)-1:
		return values, fmt.Errorf("%s must be %s, with single spaces between the values", quote(text), wanted)
	}
	for i, b := range bounds {
		var cell string
		cell, text, _ = strings.Cut(text, " ")
		if values[i], err = b.parse(cell); err != nil {
			return values, err
		}
	}
	if !ended {
		return values, errors.New("the last line has no line end")
	}
	return values, nil
}

// takeFaultless is the fast path of values, for a line that has no fault and ends with LF.
func (v *validator) takeFaultless(bounds []bound, values []int64) bool {
	rest, ok := cleanLine(v.rest, values)
	length := 0 // of the line as a program prints it; no other way to write it is as short
	for i, b := range bounds {
		ok = ok && b.least <= values[i] && values[i] <= b.most
		length += printedLength(values[i]) + 1
	}
	if !ok || len(v.rest)-len(rest) != length || v.rest[length-1] != '\n' {
		return false
	}
	v.rest, v.line = rest, v.line+1
	return true
}

func printedLength(n int64) (length int) {
	if n <= 0 {
		length++ // for the sign, or the digit 0
	}
	for ; n != 0; n /= 10 {
		length++
	}
	return length
}

// parse accepts an integer only as a program prints it: no "+5", "05", "-0" or "5.0".
func (b bound) parse(cell string) (int64, error) {
	value, err := strconv.ParseInt(cell, 10, 64)
	printed := strconv.AppendInt(make([]byte, 0, 20), value, 10)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, b.outside(quote(cell))
	case err != nil || string(printed) != cell:
		return 0, fmt.Errorf("%s is %s, but must be a plain integer", b.name, quote(cell))
	case value < b.least || value > b.most:
		return 0, b.outside(english.Number(value))
	}
	return value, nil
}

func (b bound) outside(value string) error {
	if b.name == "O" {
		return fmt.Errorf("the orientation is %s, but must be 0, 90, 180 or 270", value)
	}
	return fmt.Errorf("%s is %s, but must be from %s to %s", b.name, value, english.Number(b.least), english.Number(b.most))
}
