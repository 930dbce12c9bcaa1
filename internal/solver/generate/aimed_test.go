package generate

import (
	"testing"

	"energygen/internal/solver"
)

func TestAimedInstancesAreLegalAndHitTheirAims(t *testing.T) {
	rng := New(1)
	instances := append(Samples(), Extremes(rng)...)
	for i := range 3000 {
		instances = append(instances, Aimed(rng, 1+i%solver.ContestTowers))
	}
	hits := map[string]int{"exactly R": 0, "just past R": 0, "a shared row in range": 0, "fifty in range": 0, "P = 2G": 0}
	hit := func(aim string, reached bool) {
		if reached {
			hits[aim]++
		}
	}
	for _, in := range instances {
		if in.Validate() != nil || in.BeyondContest(len(in.Towers), in.Extent()) != nil {
			t.Fatalf("beyond the limits: %v", in)
		}
		pairs := 0
		for i, a := range in.Towers {
			for _, b := range in.Towers[:i] {
				dx, dy := int64(a.X-b.X), int64(a.Y-b.Y)
				if dx == 0 && dy == 0 {
					t.Fatalf("two towers at one point: %v", in)
				}
				past := dx*dx + dy*dy - in.R*in.R
				hit("exactly R", in.R > 500 && past == 0 && dx*dy != 0)
				hit("just past R", in.R > 500 && past == 1)
				hit("a shared row in range", past < 0 && dy == 0)
				if in.Paired(a, b) {
					pairs++
				}
			}
		}
		hit("fifty in range", pairs == 50*49/2)
		hit("P = 2G", in.P == 2*in.G)
	}
	for aim, count := range hits {
		if count < 5 {
			t.Errorf("%s: only %d times", aim, count)
		}
	}
}
