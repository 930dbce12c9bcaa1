// Package hugepage allocates the solver's large arrays.
//
// Touching fresh memory costs a page fault for every 4 KiB, and walking a
// large graph misses the address cache at almost every step. Linux avoids both
// with 2 MiB pages, but most distributions give those only on request.
//
// GODEBUG=disablethp=1, which tells the Go runtime to keep huge pages out of the
// heap, stops the requests too.
package hugepage

import (
	"os"
	"runtime"
	"strings"
	"unsafe"
)

// threshold is the smallest array, in bytes, worth asking for. Arrays that lie
// side by side can share a huge page.
const threshold = 512 << 10

var disabled = disabledBy(os.Getenv("GODEBUG"))

// disabledBy reads GODEBUG as the runtime does: the last of a name's settings counts.
func disabledBy(godebug string) (disabled bool) {
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, ok := strings.CutPrefix(setting, "disablethp="); ok {
			disabled = value != "0"
		}
	}
	return disabled
}

// Make is make([]T, n), backed by huge pages where the system offers them.
func Make[T any](n int) []T {
	items := make([]T, n)
	if size := n * int(unsafe.Sizeof(items[0])); size >= threshold && !disabled {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), size))
	}
	return items
}

// Prime asks for huge pages under the next size bytes that the heap grows by, so
// that small objects get them too. The request outlives the array that made it.
func Prime(size int) {
	_ = Make[byte](size)
	runtime.GC()
}
