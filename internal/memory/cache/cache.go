// Package cache keeps values that can be worked out again, within a bound. A
// Cache only keeps them. A Shared also works them out, once for all who ask.
package cache

import "sync"

// A Cache is safe for concurrent use. It keeps two generations: when the young
// one is full, the old one is dropped, and a value that is used moves to the young.
type Cache[K comparable, V any] struct {
	capacity int // of one generation
	sizeOf   func(V) int

	mu         sync.Mutex
	young, old map[K]V
	filled     int // the sizes of what was put in the young generation
}

// New returns a cache that keeps at most count values, among them the last count/2 used.
func New[K comparable, V any](count int) *Cache[K, V] {
	return NewSized[K](count, func(V) int { return 1 })
}

// NewSized returns a cache whose values have sizes that add up to at most limit.
func NewSized[K comparable, V any](limit int, sizeOf func(V) int) *Cache[K, V] {
	return &Cache[K, V]{capacity: limit / 2, sizeOf: sizeOf, young: make(map[K]V)}
}

// Get returns the value kept for key, if there is one.
func (c *Cache[K, V]) Get(key K) (V, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.get(key)
}

// GetOrPut returns the value kept for key. If there is none, it keeps and returns fresh.
func (c *Cache[K, V]) GetOrPut(key K, fresh V) V {
	c.mu.Lock()
	defer c.mu.Unlock()
	if value, ok := c.get(key); ok {
		return value
	}
	c.put(key, fresh)
	return fresh
}

// Delete drops the value kept for key, if there is one.
func (c *Cache[K, V]) Delete(key K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.young, key)
	delete(c.old, key)
}

func (c *Cache[K, V]) get(key K) (V, bool) {
	value, ok := c.young[key]
	if !ok {
		if value, ok = c.old[key]; ok {
			c.put(key, value)
		}
	}
	return value, ok
}

// Put keeps a value, unless it is larger than a whole generation.
func (c *Cache[K, V]) Put(key K, value V) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.put(key, value)
}

func (c *Cache[K, V]) put(key K, value V) {
	size := c.sizeOf(value)
	if size > c.capacity {
		return
	}
	if c.filled+size > c.capacity {
		c.young, c.old, c.filled = make(map[K]V), c.young, 0
	}
	c.young[key] = value
	c.filled += size
}
