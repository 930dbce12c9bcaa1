// Package cache keeps a bounded number of values that can be worked out again.
package cache

import "sync"

// A Cache is safe for concurrent use. It keeps two generations: when the young
// one is full, the old one is dropped, and a value that is used moves to the young.
type Cache[K comparable, V any] struct {
	size       int
	mu         sync.Mutex
	young, old map[K]V
}

// New returns a cache that keeps the last size values used, and at most twice as many.
func New[K comparable, V any](size int) *Cache[K, V] {
	return &Cache[K, V]{size: size, young: make(map[K]V)}
}

// Get returns the value kept for key, if there is one.
func (c *Cache[K, V]) Get(key K) (V, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	value, ok := c.young[key]
	if !ok {
		if value, ok = c.old[key]; ok {
			c.put(key, value)
		}
	}
	return value, ok
}

// Put keeps a value.
func (c *Cache[K, V]) Put(key K, value V) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.put(key, value)
}

func (c *Cache[K, V]) put(key K, value V) {
	if len(c.young) >= c.size {
		c.young, c.old = make(map[K]V), c.young
	}
	c.young[key] = value
}
