// Package web serves the pages and the JSON API.
package web

import (
	"context"
	"log/slog"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"
	"golang.org/x/net/netutil"

	"energygen/internal/jobs"
	"energygen/internal/jobs/derived"
	"energygen/internal/memory"
	"energygen/internal/memory/cache"
	"energygen/internal/model"
	"energygen/internal/store"
	"energygen/views/fieldmap"
)

// Config says who may use the server.
type Config struct {
	// Password, if not empty, is asked of every request but the health check.
	Password string
	// LoopbackOnly refuses a request that names any other host. Without it, a
	// web page could reach a local server through a name that it controls.
	LoopbackOnly bool
}

// A Server serves the whole app.
type Server struct {
	Config
	http    *http.Server
	store   *store.Store
	queue   *jobs.Queue
	log     *slog.Logger
	budgets budgets

	// All the heavy work that requests start, and share, belongs to one group.
	group    *cache.Group
	derived  *derived.Results
	results  *cache.Shared[string, *fieldmap.Result] // by link.Place.Key
	pictures *cache.Shared[string, []byte]           // likewise
}

// NewServer returns a server that is not yet listening.
func NewServer(db *store.Store, queue *jobs.Queue, log *slog.Logger, config Config) *Server {
	group := cache.NewGroup()
	s := &Server{
		Config: config, store: db, queue: queue, log: log, budgets: newBudgets(),
		group:    group,
		derived:  derived.New(db, group),
		results:  cache.NewShared[string](group, memory.KeptPages, resultBytes),
		pictures: cache.NewShared[string](group, memory.KeptPictures, func(png []byte) int { return cap(png) }),
	}
	s.http = &http.Server{
		Handler:           s.handler(),
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	return s
}

// Serve answers the listener's connections until Shutdown or Close.
func (s *Server) Serve(listener net.Listener) error {
	return s.http.Serve(pacedListener{netutil.LimitListener(listener, maxConnections)})
}

// Shutdown is http.Server's. It then stops the work that requests started, and waits for it.
func (s *Server) Shutdown(ctx context.Context) error {
	defer s.group.Close()
	return s.http.Shutdown(ctx)
}

// Close is Shutdown without waiting for requests.
func (s *Server) Close() error {
	defer s.group.Close()
	return s.http.Close()
}

func (s *Server) handler() http.Handler {
	e := echo.New()
	e.HTTPErrorHandler = s.respondWithError
	e.Use(s.logRequests, recoverPanics, dropSlowSenders, safeHeaders, s.checkHost, s.checkPassword, refuseCrossSite(), checkQuery)

	r := router{e}
	r.get(healthPath, s.health)
	staticRoutes(r)
	s.homeRoutes(r)
	s.formRoutes(r)
	s.historyRoutes(r)
	s.uploadRoutes(r)
	s.actionRoutes(r)
	s.averageRoutes(r)
	s.jobRoutes(r)
	s.mapRoutes(r)
	s.curveRoutes(r)
	s.lessonRoutes(r)
	s.downloadRoutes(r)
	s.apiRoutes(r)
	return e
}

type router struct{ *echo.Echo }

// get routes both GET and HEAD.
func (r router) get(path string, handler echo.HandlerFunc) {
	r.Match([]string{http.MethodGet, http.MethodHead}, path, handler)
}

type (
	jobHandler    = func(echo.Context, model.Job) error
	uploadHandler = func(echo.Context, model.Summary) error
)

func (s *Server) withJob(handle jobHandler) echo.HandlerFunc { return lookUp(s.store.Job, handle) }

func (s *Server) withUpload(handle uploadHandler) echo.HandlerFunc {
	return lookUp(s.store.Upload, handle)
}

// lookUp finds what the id in the path names, for a handler of such things.
func lookUp[T any](find func(context.Context, int64) (T, error), handle func(echo.Context, T) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		id, err := pathID(c)
		if err != nil {
			return err
		}
		found, err := find(c.Request().Context(), id)
		if err != nil {
			return err
		}
		return handle(c, found)
	}
}

func pathID(c echo.Context) (int64, error) {
	id, err := strconv.ParseInt(c.Param("id"), 10, 64)
	if err != nil || id < 1 {
		return 0, echo.ErrNotFound
	}
	return id, nil
}

const healthPath = "/healthz"

func (s *Server) health(c echo.Context) error {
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
