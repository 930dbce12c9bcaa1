package model

import (
	"testing"
	"time"
)

func TestTimeLeftFollowsSizesAndTheLatestPace(t *testing.T) {
	t.Parallel()
	const small, large = 900, 3900 // a large job is four times the work
	now := time.Unix(0, 0)
	pace := newPace(now)
	for range 300 {
		pace.expect(small)
		pace.expect(large)
	}
	run := func(jobs int, each time.Duration) {
		for range jobs {
			now = now.Add(each)
			pace.end(small, now)
		}
	}
	expect := func(after, want time.Duration) {
		t.Helper()
		if left, known := pace.Left(now.Add(after)); known != (want > 0) || known && left.Round(time.Second) != want {
			t.Errorf("got %v, %v; want %v", left, known, want)
		}
	}
	expect(time.Hour, 0)
	run(1, time.Second)
	expect(0, 0) // too soon to tell
	run(99, time.Second)
	expect(0, (200+4*300)*time.Second)
	run(100, 2*time.Second) // another upload takes every second turn
	expect(0, 2*(100+4*300)*time.Second)
	expect(600*time.Second, 2000*time.Second)
	expect(time.Hour, 0)
}
