package cache

import "testing"

func TestItKeepsWhatIsUsedAndNoMore(t *testing.T) {
	const size = 3
	c := New[int, int](2 * size)
	for key := range 100 {
		c.Put(key, -key)
		for _, used := range []int{key, 0} {
			if value, ok := c.Get(used); !ok || value != -used {
				t.Fatalf("after %d, key %d has %d, %v", key, used, value, ok)
			}
		}
	}
	if _, ok := c.Get(50); ok || len(c.young)+len(c.old) > 2*size {
		t.Errorf("it still has %v and %v", c.young, c.old)
	}
}
