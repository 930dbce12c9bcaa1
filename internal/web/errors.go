package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format/testset"
	"energygen/internal/memory"
	"energygen/internal/model"
	"energygen/internal/solver/average"
	"energygen/internal/store/sqlite"
	"energygen/views"
)

// statusClientGone is the customary status for a request that its sender gave up on.
const statusClientGone = 499

// explain gives an error its status, and a message fit for whoever sent the request.
// The errors of the packages below know nothing of HTTP, and get their status here
// alone. A refusal that starts in this package, such as a wrong password or a body
// that is too long, is an echo.HTTPError and brings its own.
func explain(err error) (status int, message string) {
	if plain, ok := errors.AsType[*echo.HTTPError](err); ok {
		switch {
		case errors.Is(err, echo.ErrNotFound):
			return plain.Code, "there is nothing at this address"
		case errors.Is(err, echo.ErrMethodNotAllowed):
			return plain.Code, "this address does not take that method"
		}
		return plain.Code, fmt.Sprint(plain.Message)
	}
	switch {
	case errors.Is(err, context.Canceled):
		status = statusClientGone
	case is[queryError](err):
		status = http.StatusBadRequest
	case is[model.InputError](err):
		status = http.StatusUnprocessableEntity
	case is[model.NotFoundError](err):
		status = http.StatusNotFound
	case is[model.StateError](err), errors.Is(err, model.ErrOvertaken), errors.Is(err, average.ErrTooManySizes):
		status = http.StatusConflict
	case is[sqlite.WriteError](err):
		status = http.StatusInsufficientStorage
	case errors.Is(err, model.ErrQueueFull), errors.Is(err, memory.ErrBusy):
		status = http.StatusTooManyRequests
	case errors.Is(err, testset.ErrTooLarge), errors.Is(err, testset.ErrTooMany), errors.Is(err, testset.ErrTooManyPrograms):
		status = http.StatusRequestEntityTooLarge
	default:
		return http.StatusInternalServerError, "something went wrong in the server; its log has the details"
	}
	return status, err.Error()
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func badRequest(message string) error { return echo.NewHTTPError(http.StatusBadRequest, message) }

// respondWithError answers in JSON under /api, and with a page elsewhere.
func (s *Server) respondWithError(err error, c echo.Context) {
	if c.Response().Committed {
		return
	}
	status, message := explain(err)
	c.Response().Header().Del(echo.HeaderContentDisposition)
	c.Response().Header().Del(echo.HeaderContentType)
	if status == http.StatusTooManyRequests {
		c.Response().Header().Set(echo.HeaderRetryAfter, "5")
	}
	if strings.HasPrefix(c.Request().URL.Path+"/", "/api/") {
		if sentProgram(err) {
			message += "\nthe server runs no programs; to test one, run it on /practice.zip and upload its outputs with those tests, or use the judge command"
		}
		err = c.JSON(status, map[string]string{"error": message})
	} else {
		err = render(c, status, views.Error(status, message))
	}
	if err != nil {
		s.log.Debug("the client did not take an error response", "error", err)
	}
}
