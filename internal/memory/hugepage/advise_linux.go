package hugepage

import "syscall"

func advise(memory []byte) {
	// This is a hint. If the kernel declines it, the memory works as before.
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE)
}
