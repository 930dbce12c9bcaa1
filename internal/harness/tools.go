package harness

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of a program that a test needs. Without it the test is
// skipped, or fails if ENERGYGEN_REQUIRE_TOOLS is set.
func Tool(t testing.TB, name string) string {
	t.Helper()
	for _, candidate := range []string{name, "/usr/sbin/" + name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	if os.Getenv("ENERGYGEN_REQUIRE_TOOLS") != "" {
		t.Fatalf("%s is not installed", name)
	}
	t.Skipf("%s is not installed", name)
	return ""
}
