package format

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"energygen/internal/solver"
)

// WriteInstance writes in the contest's format.
func WriteInstance(w io.Writer, in *solver.Instance) error {
	head := fmt.Sprintf("%d %d %d %d\n", len(in.Towers), in.R, in.G, in.P)
	return WriteLines(w, head, len(in.Towers), func(line []byte, i int) []byte {
		t := in.Towers[i]
		return appendNumbers(line, ' ', int64(t.X), int64(t.Y), int64(t.Initial.Degrees()))
	})
}

// ResultColumns names the cells that ResultLine gives.
const ResultColumns = "tower,x,y,initial,optimal,rotation,passive_energy,interaction_energy,also_optimal"

// WriteResult writes the result CSV: a row for each tower, in input order.
func WriteResult(w io.Writer, in *solver.Instance, outcomes []solver.Outcome) error {
	return WriteLines(w, ResultColumns+"\n", len(in.Towers), ResultLine(in, outcomes))
}

// ResultLine makes a tower's row of the result CSV.
func ResultLine(in *solver.Instance, outcomes []solver.Outcome) LineMaker {
	return func(line []byte, i int) []byte {
		t, o := in.Towers[i], outcomes[i]
		line = appendNumbers(line, ',', int64(i+1), int64(t.X), int64(t.Y),
			int64(t.Initial.Degrees()), int64(o.Optimal.Degrees()), int64(t.Initial.Rotation(o.Optimal)),
			in.Passive(t.Initial, o.Optimal), in.Interaction(o))
		return appendNumbers(append(line, ','), ' ', o.Also.Degrees()...)
	}
}

// A LineMaker appends line i of a file, without its line break.
type LineMaker func(line []byte, i int) []byte

// WriteLines writes head and then n lines, each of which appendLine makes.
func WriteLines(w io.Writer, head string, n int, appendLine LineMaker) error {
	out := bufio.NewWriterSize(w, min(64<<10, 64*(n+1)))
	_, err := out.WriteString(head)
	var line []byte
	for i := 0; i < n && err == nil; i++ {
		line = append(appendLine(line[:0], i), '\n')
		_, err = out.Write(line)
	}
	return out.Flush() // which repeats any earlier error
}

func appendNumbers(line []byte, between byte, numbers ...int64) []byte {
	for i, n := range numbers {
		if i > 0 {
			line = append(line, between)
		}
		line = strconv.AppendInt(line, n, 10)
	}
	return line
}
