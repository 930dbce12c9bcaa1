package web

import (
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/labstack/echo/v4"
)

// stallTime is how long a client may go without sending or taking a byte.
const stallTime = 20 * time.Second

// A request's body holds its share of memory from the start, so it may not
// trickle for ever: after trickleTime, it must have averaged leastRate.
const (
	trickleTime = 10 * time.Minute
	leastRate   = 4000 // bytes a second
)

// dropSlowSenders cuts off a client whose body stalls, or only trickles. One
// timeout could not be both short for those and long for a large upload.
func dropSlowSenders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if request := c.Request(); request.ContentLength != 0 {
			body := &pacedBody{
				ReadCloser: request.Body, control: http.NewResponseController(c.Response().Writer),
				started: time.Now(),
			}
			body.extend() // also bounds the server's own reading of a body that we refuse
			paced := *request
			paced.Body = body // in a copy, since the server looks at its own request's body afterwards
			c.SetRequest(&paced)
		}
		return next(c)
	}
}

// A pacedBody moves its deadline forward as it is read.
type pacedBody struct {
	io.ReadCloser
	control  *http.ResponseController
	started  time.Time
	received int64
	ended    bool // after which a deadline would cut short a request that is only waiting
}

func (b *pacedBody) extend() {
	allowed := max(trickleTime, time.Duration(b.received/leastRate)*time.Second)
	// This fails only on a closed connection, which the read will report.
	_ = b.control.SetReadDeadline(time.Now().Add(min(stallTime, allowed-time.Since(b.started))))
}

func (b *pacedBody) Read(buffer []byte) (int, error) {
	if !b.ended {
		b.extend()
	}
	n, err := b.ReadCloser.Read(buffer)
	b.received, b.ended = b.received+int64(n), err != nil
	return n, err
}

// A pacedListener's connections cut off a client that has stopped reading.
type pacedListener struct{ net.Listener }

func (l pacedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return pacedConn{conn}, nil
}

type pacedConn struct{ net.Conn }

// Write fails once no byte has been taken for stallTime. A deadline alone
// cannot tell that: the system wakes a blocked write only when much of a buffer
// of megabytes has drained, which takes a slow reader minutes. A new write takes
// whatever space there is.
func (c pacedConn) Write(data []byte) (written int, err error) {
	const looks = 10
	for idle := 0; ; idle++ {
		_ = c.SetWriteDeadline(time.Now().Add(stallTime / looks)) // the write reports a closed connection
		n, err := c.Conn.Write(data[written:])
		if written += n; n > 0 {
			idle = 0
		}
		if idle == looks || !errors.Is(err, os.ErrDeadlineExceeded) {
			return written, err
		}
	}
}
