package web

import (
	"io"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

// transferLimit is the time for a whole body, in either direction.
const transferLimit = 10 * time.Minute

// dropSlowClients cuts off a client that stalls, or that only trickles. One
// timeout could not be both short for those and long for a large download.
func (s *server) dropSlowClients(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request, response := c.Request(), c.Response()
		control := http.NewResponseController(response.Writer)
		response.Writer = &pacedWriter{response.Writer, pace{set: control.SetWriteDeadline, stall: s.limits.stall}}
		if request.ContentLength != 0 {
			body := &pacedReader{ReadCloser: request.Body, pace: pace{set: control.SetReadDeadline, stall: s.limits.stall}}
			body.extend() // also bounds the server's own reading of a body that we refuse
			paced := *request
			paced.Body = body // in a copy, since the server looks at its own request's body afterwards
			c.SetRequest(&paced)
		}
		return next(c)
	}
}

// A pace moves a deadline forward as a transfer goes on.
type pace struct {
	set     func(time.Time) error
	stall   time.Duration
	started time.Time
}

func (p *pace) extend() {
	if p.started.IsZero() {
		p.started = time.Now()
	}
	// This fails only on a closed connection, which the transfer will report.
	_ = p.set(time.Now().Add(min(p.stall, transferLimit-time.Since(p.started))))
}

type pacedReader struct {
	io.ReadCloser
	pace
	ended bool // after which a deadline would cut short a request that is only waiting
}

func (r *pacedReader) Read(buffer []byte) (int, error) {
	if !r.ended {
		r.extend()
	}
	n, err := r.ReadCloser.Read(buffer)
	r.ended = err != nil
	return n, err
}

type pacedWriter struct {
	http.ResponseWriter
	pace
}

// Unwrap lets an http.ResponseController reach the connection.
func (w *pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *pacedWriter) WriteHeader(status int) {
	w.extend()
	w.ResponseWriter.WriteHeader(status)
}

// Write sends a large body in parts, so that each has the time for one.
func (w *pacedWriter) Write(data []byte) (written int, err error) {
	const part = 64 << 10
	for written < len(data) && err == nil {
		w.extend()
		var n int
		n, err = w.ResponseWriter.Write(data[written:min(len(data), written+part)])
		written += n
	}
	return written, err
}
