package harness

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"

	"energygen/internal/format"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// Text returns an instance in the contest's format.
func Text(in *solver.Instance) []byte {
	var text bytes.Buffer
	_ = format.WriteInstance(&text, in) // a buffer takes every write
	return text.Bytes()
}

// Zip returns a zip of files, given as pairs of a name and a content.
func Zip(files ...string) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i+1 < len(files); i += 2 {
		file, err := archive.Create(files[i])
		if err == nil {
			_, err = io.WriteString(file, files[i+1])
		}
		if err != nil {
			panic(err) // only a name that is too long can fail
		}
	}
	_ = archive.Close() // a buffer takes every write
	return packed.Bytes()
}

// Contest returns a random instance at the contest's limits.
func Contest(seed uint64) *solver.Instance {
	rng := generate.New(seed)
	constant := func() int64 { return 1 + rng.Int64N(1000) }
	return &solver.Instance{
		Constants: solver.Constants{R: constant(), G: constant(), P: constant()},
		Towers: generate.Distinct(rng, solver.ContestTowers, func() (x, y int32) {
			return rng.Int32N(2001) - 1000, rng.Int32N(2001) - 1000
		}),
	}
}

// ContestSet returns n contest-size tests, as pairs of a name and a content.
func ContestSet(n int) (files []string) {
	for i := range n {
		files = append(files, fmt.Sprintf("%05d.in", i), string(Text(Contest(uint64(i)))))
	}
	return files
}
