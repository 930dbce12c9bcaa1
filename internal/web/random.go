package web

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/jobs"
	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
	"energygen/views"
)

// randomInputs names the inputs of the form that makes random fields.
var randomInputs = []string{"layout", "towers", "samples", "density", "seed", "g", "p", "curve"}

// settingsCookie holds those inputs, as they last made a field in this browser.
const settingsCookie = "random-field"

// settingsIn picks the inputs of the random form out of others.
func settingsIn(inputs url.Values) url.Values {
	settings := url.Values{}
	for _, name := range randomInputs {
		if value := inputs.Get(name); value != "" {
			settings.Set(name, value)
		}
	}
	return settings
}

// hasRecipe reports whether the address is a link to some random fields.
func hasRecipe(c echo.Context) bool {
	return c.QueryParam("layout") != "" || c.QueryParam("towers") != ""
}

// showRandom fills the form in from a link's recipe, or else as it was last used.
func showRandom(c echo.Context) error {
	form := views.Random{Ready: hasRecipe(c)}
	if form.Ready {
		form.Inputs = settingsIn(c.QueryParams())
	} else if cookie, err := c.Cookie(settingsCookie); err == nil {
		form.Inputs, _ = url.ParseQuery(cookie.Value) // whatever part of it can be read will do
	}
	form.Series, form.Fault = parseSeries(form.Inputs, formPrefersOneSize(form.Inputs))
	return render(c, http.StatusOK, views.RandomPage(form))
}

// formPrefersOneSize reports whether the form reads "1,500" as one number, as it does for one sample.
func formPrefersOneSize(inputs url.Values) bool { return cmp.Or(inputs.Get("samples"), "1") == "1" }

func (s *Server) postRandom(c echo.Context) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	receipt, err := s.submitRandom(c, inputs, formPrefersOneSize(inputs))
	if err != nil {
		form := views.Random{Inputs: inputs}
		status := s.formError(err, &form.Error)
		return render(c, status, views.RandomPage(form))
	}
	const year = 365 * 24 * 60 * 60
	c.SetCookie(&http.Cookie{
		Name: settingsCookie, Value: settingsIn(inputs).Encode(),
		Path: "/", MaxAge: year, HttpOnly: true, SameSite: http.SameSiteLaxMode,
	})
	return redirectTo(c, receipt)
}

// apiSubmitRandom is the part of POST /api/jobs/random that POST /api/jobs does not share.
func (s *Server) apiSubmitRandom(c echo.Context) (jobs.Receipt, error) {
	inputs, err := smallForm(c)
	if err != nil {
		return jobs.Receipt{}, err
	}
	return s.submitRandom(c, inputs, false)
}

// submitRandom queues the fields that the inputs describe. preferOneSize is as in readingsOf.
func (s *Server) submitRandom(c echo.Context, inputs url.Values, preferOneSize bool) (receipt jobs.Receipt, err error) {
	series, err := parseSeries(inputs, preferOneSize)
	curve, curveErr := parseCurve(inputs)
	if err := errors.Join(err, curveErr); err != nil {
		return receipt, model.InputError{Cause: err}
	}
	ctx := c.Request().Context()
	err = s.holdTowers(ctx, slices.Max(series.Sizes), func() error {
		receipt, err = s.queue.SubmitSeries(ctx, series, curve)
		return err
	})
	if tooMany, ok := errors.AsType[solver.PairLimitError](err); ok {
		return receipt, tooManyPairs(series, tooMany.Limit)
	}
	return receipt, err
}

// tooManyPairs stands in for the solver's error, which advises a smaller R. A series has no R to choose.
func tooManyPairs(series generate.Series, limit int64) error {
	advice := "fewer towers"
	if series.Density > 0 {
		advice += " or a lower density"
	}
	return model.InputError{Cause: fmt.Errorf("a field of %s forms more than %s pairs, which is the limit; ask for %s",
		english.Count(slices.Max(series.Sizes), "tower"), english.Number(limit), advice)}
}

// parseSeries returns a valid series, or an error that names each input at fault.
// An input that is left empty takes its usual value.
func parseSeries(inputs url.Values, preferOneSize bool) (generate.Series, error) {
	layout := generate.Layout(inputs.Get("layout"))
	usual := views.SeriesInputs(layout.Usual().Series())
	typed := func(name string) string { return cmp.Or(strings.TrimSpace(inputs.Get(name)), usual.Get(name)) }

	readings, towersErr := readingsOf(typed("towers"), preferOneSize)
	samples, samplesErr := boundedInteger("samples", typed("samples"), 1, generate.MaxFields)
	seed, seedErr := boundedInteger("seed", typed("seed"), 0, generate.MaxSeed)
	given, givenErr := format.Constants("", inputs.Get("g"), inputs.Get("p"))
	var density int64
	var densityErr error
	if usual.Has("density") {
		density, densityErr = boundedInteger("density", typed("density"), 1, generate.MaxDensity)
	}
	if err := errors.Join(towersErr, samplesErr, densityErr, seedErr, givenErr); err != nil {
		return generate.Series{}, err
	}

	recipe := generate.Recipe{Layout: layout, Density: int(density), Seed: uint64(seed), G: given.G, P: given.P}
	for _, sizes := range readings {
		if recipe.Allows(sizes) {
			readings[0] = sizes
			break
		}
	}
	series := generate.Series{Recipe: recipe, Sizes: readings[0], Samples: int(samples)}
	return series, series.Validate()
}

// readingsOf returns the lists of sizes that a text can mean, the likelier first.
// There are two if its commas can both part sizes and mark thousands, as in
// "256,400". The list then comes first, unless preferOneSize is set.
func readingsOf(text string, preferOneSize bool) ([][]int, error) {
	parts := strings.Fields(text) // "256, 1,024" has spaces between its sizes
	if len(parts) == 1 {
		parts = strings.Split(text, ",")
	}
	list, listErr := parseSizes(parts)
	one, oneErr := parseSizes([]string{text})
	// No size is written with a leading zero, so "100,000" is never a list.
	zeroLeads := slices.ContainsFunc(parts[1:], func(part string) bool {
		return strings.HasPrefix(part, "0") && strings.TrimSuffix(part, ",") != "0"
	})
	canBeList := listErr == nil && !zeroLeads
	switch {
	case oneErr != nil && zeroLeads:
		return nil, fmt.Errorf("%w; put a space between sizes that have commas of their own", oneErr)
	case oneErr != nil:
		return [][]int{list}, listErr
	case !canBeList:
		return [][]int{one}, nil
	case preferOneSize:
		return [][]int{one, list}, nil
	default:
		return [][]int{list, one}, nil
	}
}

// parseSizes returns numbers of towers in rising order, each once.
func parseSizes(texts []string) (sizes []int, err error) {
	for _, text := range texts {
		size, err := boundedInteger("towers", strings.TrimSuffix(text, ","), 1, solver.MaxTowers)
		if err != nil {
			return nil, err
		}
		sizes = append(sizes, int(size))
	}
	slices.Sort(sizes)
	return slices.Compact(sizes), nil
}

func boundedInteger(name, text string, least, most int64) (int64, error) {
	value, err := format.Integer(name, text)
	if err == nil && (value < least || value > most) {
		err = fmt.Errorf("%s must be from %s to %s, not %s", name, english.Number(least), english.Number(most), english.Number(value))
	}
	return value, err
}
