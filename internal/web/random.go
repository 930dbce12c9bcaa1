package web

import (
	"errors"
	"fmt"
	"math"
	"net/url"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/format"
	"energygen/internal/generate"
	"energygen/internal/jobs"
	"energygen/internal/solver"
	"energygen/views"
)

func (s *server) postRandom(c echo.Context) error {
	inputs, err := smallForm(c)
	if err != nil {
		return err
	}
	receipt, err := s.submitRandom(c, inputs)
	if err != nil {
		form := newForm()
		form.Random.Inputs = inputs
		status := s.formError(err, &form.Random.Error)
		return render(c, status, views.FormPage(form))
	}
	return redirectTo(c, receipt)
}

func (s *server) submitRandom(c echo.Context, inputs url.Values) (receipt jobs.Receipt, err error) {
	recipe, err := parseRecipe(inputs)
	curve, curveErr := parseCurve(inputs)
	if err := errors.Join(err, curveErr); err != nil {
		return receipt, jobs.InputError{Cause: err}
	}
	err = s.holdTowers(c.Request().Context(), recipe.Towers, func() error {
		in, err := recipe.Instance()
		if err == nil {
			receipt, err = s.queue.SubmitInstance(c.Request().Context(), recipeName(recipe), in, curve)
		}
		return err
	})
	return receipt, err
}

// parseRecipe returns a valid recipe, or an error that names each input at fault.
func parseRecipe(inputs url.Values) (generate.Recipe, error) {
	recipe := generate.Recipe{Layout: generate.Layout(inputs.Get("layout"))}
	towers, towersErr := boundedInteger("towers", inputs.Get("towers"), 1, solver.MaxTowers)
	density, densityErr := boundedInteger("density", inputs.Get("density"), 1, generate.MaxDensity)
	if recipe.Layout == generate.LayoutLattice {
		densityErr = nil // it has no use for one
	}
	seed, seedErr := boundedInteger("seed", inputs.Get("seed"), 0, math.MaxUint32)
	given, givenErr := format.Constants("", inputs.Get("g"), inputs.Get("p"))
	if err := errors.Join(towersErr, densityErr, seedErr, givenErr); err != nil {
		return recipe, err
	}
	recipe.Towers, recipe.Density, recipe.Seed, recipe.G, recipe.P = int(towers), int(density), uint64(seed), given.G, given.P
	return recipe, recipe.Validate()
}

func boundedInteger(name, text string, least, most int64) (int64, error) {
	value, err := format.Integer(name, text)
	if err == nil && (value < least || value > most) {
		err = fmt.Errorf("%s must be from %s to %s", name, english.Number(least), english.Number(most))
	}
	return value, err
}

// recipeName says what it takes to make the same towers again.
func recipeName(r generate.Recipe) string {
	towers := english.Count(r.Towers, "tower")
	switch r.Layout {
	case generate.LayoutLattice:
		return fmt.Sprintf("Lattice of %s, seed %d", towers, r.Seed)
	case generate.LayoutContest:
		return fmt.Sprintf("Contest field of %s, density %d, seed %d", towers, r.Density, r.Seed)
	default:
		return fmt.Sprintf("Random field of %s, density %d, seed %d", towers, r.Density, r.Seed)
	}
}
