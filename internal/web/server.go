// Package web serves the pages and the JSON API.
package web

import (
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"
	"golang.org/x/net/netutil"

	"energygen/internal/jobs"
	"energygen/internal/store"
)

// Config says who may use the server.
type Config struct {
	// Password, if not empty, is asked of every request but the health check.
	Password string
	// LoopbackOnly refuses a request that names any other host. Without it, a
	// web page could reach a local server through a name that it controls.
	LoopbackOnly bool
}

type server struct {
	Config
	store  *store.Store
	queue  *jobs.Queue
	log    *slog.Logger
	limits limits
}

func newServer(s *store.Store, queue *jobs.Queue, log *slog.Logger, config Config) *server {
	return &server{Config: config, store: s, queue: queue, log: log, limits: newLimits()}
}

// A Server serves the whole app.
type Server struct {
	*http.Server
	limits limits
}

// NewServer returns a server that is not yet listening.
func NewServer(s *store.Store, queue *jobs.Queue, log *slog.Logger, config Config) Server {
	return newServer(s, queue, log, config).overHTTP()
}

func (s *server) overHTTP() Server {
	return Server{&http.Server{
		Handler:           s.handler(),
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}, s.limits}
}

// Serve answers the listener's connections until Shutdown or Close.
func (s Server) Serve(listener net.Listener) error {
	return s.Server.Serve(pacedListener{netutil.LimitListener(listener, maxConnections), s.limits.stall})
}

func (s *server) handler() http.Handler {
	e := echo.New()
	e.HTTPErrorHandler = s.respondWithError
	e.Use(s.logRequests, recoverPanics, s.dropSlowSenders, safeHeaders, s.checkHost, s.checkPassword, refuseCrossSite(), checkQuery)

	r := router{e}
	r.get(healthPath, s.health)
	staticRoutes(r)
	s.formRoutes(r)
	s.historyRoutes(r)
	s.uploadRoutes(r)
	s.jobRoutes(r)
	s.mapRoutes(r)
	s.curveRoutes(r)
	s.downloadRoutes(r)
	s.apiRoutes(r)
	return e
}

type router struct{ *echo.Echo }

// get routes both GET and HEAD.
func (r router) get(path string, handler echo.HandlerFunc) {
	r.Match([]string{http.MethodGet, http.MethodHead}, path, handler)
}

const healthPath = "/healthz"

func (s *server) health(c echo.Context) error {
	if err := s.store.Ping(c.Request().Context()); err != nil {
		return echo.NewHTTPError(http.StatusServiceUnavailable, "the database does not answer").SetInternal(err)
	}
	return c.String(http.StatusOK, "ok\n")
}

func render(c echo.Context, status int, page templ.Component) error {
	c.Response().Header().Set(echo.HeaderContentType, echo.MIMETextHTMLCharsetUTF8)
	c.Response().WriteHeader(status)
	return page.Render(c.Request().Context(), c.Response())
}
