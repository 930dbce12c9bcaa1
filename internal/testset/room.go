package testset

import (
	"bytes"
	"io"
	"sync/atomic"
)

// A room is the bytes that an upload may still unpack. It counts what really
// comes out, whatever size an archive claims, and goroutines may share it.
//
// Work that runs out of room just stops. Each stage asks exceeded at its end.
type room struct{ left atomic.Int64 }

func newRoom(size int64) *room {
	r := new(room)
	r.left.Store(size)
	return r
}

// take uses up size bytes, and reports whether there were as many.
func (r *room) take(size int) bool { return r.left.Add(-int64(size)) >= 0 }

func (r *room) exceeded() bool { return r.left.Load() < 0 }

// readAll returns all of source, or as much as there was room for. Most files
// are small and as long as they claim, and so take one allocation.
func (r *room) readAll(source io.Reader, claimed uint64) ([]byte, error) {
	const small = 1 << 16
	data := make([]byte, min(claimed, small)+1)
	source = meteredReader{source, r}
	for n := 0; n < len(data); {
		more, err := source.Read(data[n:])
		if n += more; err == io.EOF {
			return data[:n], nil
		} else if err != nil {
			return nil, err
		}
	}
	return io.ReadAll(io.MultiReader(bytes.NewReader(data), source))
}

type meteredReader struct {
	source io.Reader
	room   *room
}

func (m meteredReader) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	if !m.room.take(n) {
		return n, ErrTooLarge
	}
	return n, err
}
