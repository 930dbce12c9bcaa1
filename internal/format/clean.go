package format

import (
	"bytes"
	"context"
	"errors"
	"runtime"

	"energygen/internal/memory/hugepage"
	"energygen/internal/parallel"
	"energygen/internal/solver"
)

// cleanChunk is how many bytes one goroutine reads at a time.
const cleanChunk = 1 << 18

var errNotClean = errors.New("not in the clean format")

// readClean is the fast path, for a faultless file as a program prints it:
// "N R G P" and then N lines "X Y O", with single spaces. It returns nil for
// anything else, and leaves that to the stages, which also explain the faults.
// Its second result is the file's own constants.
func readClean(data []byte, given solver.Constants) (*solver.Instance, solver.Constants) {
	data = bytes.TrimRight(bytes.TrimPrefix(data, utf8BOM), "\r\n")
	var head [4]int64
	body, ok := cleanLine(data, head[:])
	own := solver.Constants{R: head[1], G: head[2], P: head[3]}
	in := &solver.Instance{Constants: own.With(given)}
	if !ok || solver.ValidateCount(head[0]) != nil || in.Constants.Validate() != nil {
		return nil, own
	}

	// Counting the lines of each chunk tells it where its towers go.
	var chunks [][]byte
	starts := []int{0}
	for len(body) > 0 {
		end := len(body)
		if at := bytes.IndexByte(body[min(cleanChunk, end):], '\n'); at >= 0 {
			end = cleanChunk + at + 1
		}
		chunks = append(chunks, body[:end])
		starts = append(starts, starts[len(starts)-1]+bytes.Count(body[:end-1], []byte{'\n'})+1)
		body = body[end:]
	}
	if int64(starts[len(chunks)]) != head[0] {
		return nil, own
	}
	in.Towers = hugepage.Make[solver.Tower](int(head[0]))
	err := parallel.For(context.Background(), min(runtime.GOMAXPROCS(0), runtime.NumCPU()), len(chunks), func(i int) error {
		return cleanTowers(chunks[i], in.Towers[starts[i]:starts[i+1]])
	})
	if err != nil || len(repeats(in.Towers, 1)) > 0 {
		return nil, own
	}
	return in, own
}

func cleanTowers(lines []byte, towers []solver.Tower) error {
	var row [3]int64
	for i := range towers {
		var ok bool
		lines, ok = cleanLine(lines, row[:])
		x, y, degrees := row[0], row[1], row[2]
		if !ok || max(x, -x, y, -y) > solver.MaxCoordinate || degrees%90 != 0 {
			return errNotClean
		}
		towers[i] = solver.Tower{X: int32(x), Y: int32(y), Initial: orientationOf(degrees)}
	}
	return nil
}

// cleanLine reads a line of exactly len(values) plain integers, and returns
// what follows it.
func cleanLine(text []byte, values []int64) (rest []byte, ok bool) {
	at := 0
	for i := range values {
		if i > 0 {
			if at >= len(text) || text[at] != ' ' {
				return nil, false
			}
			at++
		}
		if at >= len(text) {
			return nil, false
		}
		var minus int // a number, since a branch on the sign cannot be predicted
		if text[at] == '-' {
			minus = 1
		}
		at += minus
		start, value := at, int64(0)
		for ; at < len(text) && isDigit(text[at]); at++ {
			value = 10*value + int64(text[at]-'0')
		}
		if at == start || at-start > maxDigits {
			return nil, false
		}
		values[i] = value * int64(1-2*minus)
	}
	switch rest = text[at:]; {
	case len(rest) == 0:
		return rest, true
	case rest[0] == '\n':
		return rest[1:], true
	default:
		return bytes.CutPrefix(rest, []byte("\r\n"))
	}
}

// orientationOf takes any multiple of 90 degrees.
func orientationOf(degrees int64) solver.Orientation { return solver.Orientation(degrees / 90 & 3) }
