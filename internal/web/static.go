package web

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"net/http"
	"path"
	"time"

	"github.com/labstack/echo/v4"

	"energygen/views"
)

// staticTypes does not rely on the system's table, which on Windows is often wrong.
var staticTypes = map[string]string{
	".css": "text/css; charset=utf-8",
	".js":  "text/javascript; charset=utf-8",
	".svg": svgType,
}

const svgType = "image/svg+xml"

func staticRoutes(r router) {
	r.get("/static/:name", func(c echo.Context) error {
		name := c.Param("name")
		content, err := views.Static.ReadFile("static/" + name)
		if err != nil {
			return echo.ErrNotFound
		}
		c.Response().Header().Set(echo.HeaderContentType, staticTypes[path.Ext(name)])
		c.Response().Header().Set("ETag", fmt.Sprintf(`"%.8x"`, sha256.Sum256(content)))
		http.ServeContent(c.Response(), c.Request(), name, time.Time{}, bytes.NewReader(content))
		return nil
	})
}
