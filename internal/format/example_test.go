package format_test

import (
	"fmt"
	"os"

	"energygen/internal/format"
	"energygen/internal/solver"
)

// A table has only towers, so its constants are given beside it.
func ExampleRead() {
	table := "Survey of the north field\nangle;x;y\n0;0;0\n-90;2,0;2\n"
	in, err := format.Read([]byte(table), solver.Constants{R: 10, G: 10, P: 15})
	if err == nil {
		err = format.WriteInstance(os.Stdout, in)
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// 2 10 10 15
	// 0 0 0
	// 2 2 270
}

// An error has a line for each fault.
func ExampleRead_faults() {
	_, err := format.Read([]byte("3 10 10 15\n0 0 45\n2 2 180\n2 2 90\n"), solver.Constants{})
	fmt.Println(err)
	// Output:
	// line 2: orientation "45" is not a multiple of 90 degrees
	// line 4: a second tower stands at (2, 2); the first is on line 3
}
