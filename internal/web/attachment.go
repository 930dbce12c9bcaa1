package web

import (
	"fmt"
	"mime"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/labstack/echo/v4"
	"golang.org/x/text/unicode/norm"

	"energygen/internal/store"
)

// attach makes the response a download, named for its job.
func attach(c echo.Context, contentType string, job store.Job, suffix string) {
	attachNamed(c, contentType, job.Name, fmt.Sprintf("job-%d", job.ID), suffix)
}

// attachNamed makes the response a download, named by the words of name and then
// suffix. Some clients, such as curl, read only a name in ASCII. The stand-in
// serves them where dropping accents is not enough, and all where name has no words.
func attachNamed(c echo.Context, contentType, name, standIn, suffix string) {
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
	sendAs(c, contentType, ascii)
	if ascii != filename {
		c.Response().Header().Set(echo.HeaderContentDisposition, disposition(ascii)+strings.TrimPrefix(disposition(filename), "attachment"))
	}
}

// unlessMark has strings.Map drop accents.
func unlessMark(r rune) rune {
	if unicode.IsMark(r) {
		return -1
	}
	return r
}

func sendAs(c echo.Context, contentType, filename string) {
	header := c.Response().Header()
	header.Set(echo.HeaderContentType, contentType)
	header.Set(echo.HeaderContentDisposition, disposition(filename))
}

// disposition gives a name in ASCII as filename, and any other as filename*.
func disposition(filename string) string {
	return mime.FormatMediaType("attachment", map[string]string{"filename": filename})
}
