package web

import (
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"

	"energygen/views"
)

// maxRequest is the most bytes that the server takes in one request.
const maxRequest = 64 * mebibyte

// requestLimit tells the form, so that it need not send a large file only to be refused.
var requestLimit = views.Limit{
	Bytes:   maxRequest,
	Size:    fmt.Sprintf("%d MiB", maxRequest/mebibyte),
	Refusal: fmt.Sprintf("the request is larger than %d MiB, which is the limit; zip the files, or send them in parts", maxRequest/mebibyte),
}

var errBodyTooLarge = echo.NewHTTPError(http.StatusRequestEntityTooLarge, requestLimit.Refusal)
