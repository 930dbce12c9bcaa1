package english

import "fmt"

func ExampleNumber() {
	fmt.Println(Number(0), Number(999), Number(-100), Number(-1000), Number(-123456), Number(1234567))
	// Output: 0 999 -100 -1,000 -123,456 1,234,567
}

func ExampleCount() {
	fmt.Println(Count(1, "tower"), "or", Count(2000, "tower"))
	// Output: 1 tower or 2,000 towers
}
