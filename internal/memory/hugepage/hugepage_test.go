package hugepage

import "testing"

func TestGODEBUGCanDisableHugePages(t *testing.T) {
	t.Parallel()
	for godebug, want := range map[string]bool{
		"":                          false,
		"gctrace=1":                 false,
		"disablethp=0":              false,
		"disablethp=1":              true,
		"gctrace=1,disablethp=1":    true,
		"disablethp=1,disablethp=0": false,
	} {
		if got := disabledBy(godebug); got != want {
			t.Errorf("GODEBUG=%s: got %v", godebug, got)
		}
	}
}
