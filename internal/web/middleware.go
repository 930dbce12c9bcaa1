package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"runtime/debug"
	"strings"
	"time"

	"github.com/labstack/echo/v4"
)

// logRequests logs every request that changes something or fails.
func (s *Server) logRequests(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		started := time.Now()
		err := next(c)
		request, broken := c.Request(), err != nil && c.Response().Committed
		if err != nil {
			c.Error(err)
		}
		status := c.Response().Status
		attributes := []slog.Attr{
			slog.String("method", request.Method), slog.String("path", request.URL.Path),
			slog.Int("status", status), slog.Duration("took", time.Since(started)),
		}
		switch {
		case broken:
			s.log.LogAttrs(request.Context(), slog.LevelWarn, "response cut short", append(attributes, slog.Any("error", err))...)
			panic(http.ErrAbortHandler) // so that half a download cannot pass for a whole one
		case status >= http.StatusInternalServerError:
			s.log.LogAttrs(request.Context(), slog.LevelError, "request", append(attributes, slog.Any("error", err))...)
		case err != nil || request.Method != http.MethodGet && request.Method != http.MethodHead:
			s.log.LogAttrs(request.Context(), slog.LevelInfo, "request", attributes...)
		}
		return nil
	}
}

func recoverPanics(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		return next(c)
	}
}

const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
	"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

func safeHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set(echo.HeaderContentSecurityPolicy, contentSecurityPolicy)
		header.Set(echo.HeaderXContentTypeOptions, "nosniff")
		header.Set(echo.HeaderReferrerPolicy, "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set(echo.HeaderCacheControl, "no-cache")
		return next(c)
	}
}

func (s *Server) checkHost(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if s.LoopbackOnly && !isLoopbackName(c.Request().Host) {
			return echo.NewHTTPError(http.StatusForbidden,
				"this server has no password, so it answers only to localhost and loopback addresses; set ENERGYGEN_PASSWORD to use another name")
		}
		return next(c)
	}
}

func isLoopbackName(hostPort string) bool {
	host := strings.TrimSuffix(strings.ToLower((&url.URL{Host: hostPort}).Hostname()), ".")
	address, err := netip.ParseAddr(host)
	return host == "localhost" || strings.HasSuffix(host, ".localhost") || err == nil && address.IsLoopback()
}

func (s *Server) checkPassword(next echo.HandlerFunc) echo.HandlerFunc {
	want := sha256.Sum256([]byte(s.Password)) // hashes have one length, so that is not given away
	return func(c echo.Context) error {
		if s.Password == "" || c.Path() == healthPath {
			return next(c)
		}
		_, password, _ := c.Request().BasicAuth()
		if got := sha256.Sum256([]byte(password)); subtle.ConstantTimeCompare(got[:], want[:]) != 1 {
			c.Response().Header().Set(echo.HeaderWWWAuthenticate, `Basic realm="Energy Generation", charset="UTF-8"`)
			return echo.NewHTTPError(http.StatusUnauthorized, "this server needs its password, with any user name")
		}
		return next(c)
	}
}

// checkQuery refuses a query that can be read only in part. Left to itself, the
// standard library drops the rest without a word.
func checkQuery(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if _, err := url.ParseQuery(c.Request().URL.RawQuery); err != nil {
			return badRequest(fmt.Sprintf("the query cannot be read (%v); join its parts with &, and write %% as %%25 and ; as %%3B", err))
		}
		return next(c)
	}
}

func refuseCrossSite() echo.MiddlewareFunc {
	protection := http.NewCrossOriginProtection()
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			switch request := c.Request(); {
			case protection.Check(request) == nil:
				return next(c)
			case request.Header.Get("Sec-Fetch-Site") == "": // so the two names were all that there was to go by
				return echo.NewHTTPError(http.StatusForbidden, fmt.Sprintf("this request is from a page at %s, but it reached the server as %s. "+
					"If a proxy stands between, it must pass the Host header on. A request from another site may not change anything here",
					request.Header.Get(echo.HeaderOrigin), request.Host))
			default:
				return echo.NewHTTPError(http.StatusForbidden, "a request from another site may not change anything here")
			}
		}
	}
}
