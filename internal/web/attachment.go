package web

import (
	"context"
	"fmt"
	"mime"
	"net/http"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"energygen/internal/model"

	"github.com/labstack/echo/v4"
	"golang.org/x/text/unicode/norm"
)

// A download is a response that the client saves as a file.
type download struct {
	contentType string
	// Some clients, such as curl, read only a name in ASCII.
	name, asciiName string
}

// send sets the download's headers, and has write make its body. A HEAD request
// gets the headers alone, so make every check that is cheap before calling send,
// and do all the work in write.
func (d download) send(c echo.Context, write func(context.Context) error) error {
	disposition := mime.FormatMediaType("attachment", map[string]string{"filename": d.asciiName})
	if d.name != d.asciiName { // which is then given as filename*
		disposition = mime.FormatMediaType("attachment", map[string]string{"filename": d.name})
		disposition = strings.Replace(disposition, ";", "; filename="+d.asciiName+";", 1)
	}
	c.Response().Header().Set(echo.HeaderContentType, d.contentType)
	c.Response().Header().Set(echo.HeaderContentDisposition, disposition)
	if c.Request().Method == http.MethodHead {
		return c.NoContent(http.StatusOK)
	}
	return write(c.Request().Context())
}

// plainFile is a download whose name is ours, and so in ASCII.
func plainFile(contentType, name string) download { return download{contentType, name, name} }

func jobFile(contentType string, job model.Job, suffix string) download {
	return namedFile(contentType, job.Name, fmt.Sprintf("job-%d", job.ID), suffix)
}

func uploadFile(contentType string, upload model.Summary, suffix string) download {
	return namedFile(contentType, upload.Name, fmt.Sprintf("upload-%d", upload.ID), suffix)
}

// namedFile is a download named by the words of name and then suffix. The stand-in
// serves if name has no words, and in ASCII if dropping accents is not enough.
func namedFile(contentType, name, standIn, suffix string) download {
	const longest = 60
	if extension := path.Ext(name); len(extension) <= len(".xlsx") {
		name = strings.TrimSuffix(name, extension)
	}
	words := strings.FieldsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsMark(r) && !unicode.IsDigit(r) && r != '_'
	})
	stem := []rune(strings.Join(words, "-"))
	if len(stem) == 0 {
		stem = []rune(standIn)
	}
	filename := string(stem[:min(len(stem), longest)]) + "-" + suffix
	ascii := strings.Map(unlessMark, norm.NFD.String(filename))
	if utf8.RuneCountInString(ascii) < len(ascii) {
		ascii = standIn + "-" + suffix
	}
	return download{contentType, filename, ascii}
}

// unlessMark has strings.Map drop accents.
func unlessMark(r rune) rune {
	if unicode.IsMark(r) {
		return -1
	}
	return r
}
