package web

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/format"
	"energygen/internal/solver/generate"
	"energygen/views"
)

// latestUploads is how many the home page lists.
const latestUploads = 5

func (s *Server) homeRoutes(r router) {
	r.get("/", s.showForm)
	r.get("/random", showRandom)
	r.POST("/jobs/random", s.postRandom)
}

// newForm returns the form as it is first shown.
func (s *Server) newForm() views.Form {
	return views.Form{Samples: len(samples), Limit: requestLimit}
}

func (s *Server) showForm(c echo.Context) (err error) {
	if hasRecipe(c) {
		return showRandom(c)
	}
	form := s.newForm()
	if form.Latest, err = s.store.Overview(c.Request().Context(), 0, latestUploads); err != nil {
		return err
	}
	if n, _ := strconv.Atoi(c.QueryParam("sample")); 1 <= n && n <= len(samples) {
		form.Inputs, form.Ready = url.Values{"text": {samples[n-1]}}, true
	}
	return render(c, http.StatusOK, views.FormPage(form))
}

// samples are the examples of the contest's statement, in its format.
var samples = func() (texts []string) {
	for _, in := range generate.Samples() {
		var text strings.Builder
		_ = format.WriteInstance(&text, in) // a Builder takes all that it is given
		texts = append(texts, text.String())
	}
	return texts
}()

// sampleName returns the name of the sample that text is, or "".
func sampleName(text string) string {
	for i, sample := range samples {
		if len(text) < 2*len(sample) && strings.ReplaceAll(text, "\r", "") == sample {
			return fmt.Sprintf("Sample %d", i+1)
		}
	}
	return ""
}
