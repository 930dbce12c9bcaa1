//go:build race && unix

package main

import (
	"debug/buildinfo"
	"strings"
	"testing"
)

func TestTheServerIsBuiltWithTheRaceDetectorToo(t *testing.T) {
	t.Parallel()
	if info, err := buildinfo.ReadFile(*program); err != nil || !strings.Contains(info.String(), "-race=true") {
		t.Errorf("got %v, %v", info, err)
	}
}
