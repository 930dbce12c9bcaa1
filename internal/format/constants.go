package format

import (
	"cmp"
	"errors"
	"strings"

	"energygen/internal/solver"
)

// Constants reads R, G and P as they are typed into a form or as flags. One that
// is blank comes back as zero, which Read takes as not given.
func Constants(r, g, p string) (solver.Constants, error) {
	var values [3]int64
	var errs [3]error
	for i, text := range []string{r, g, p} {
		if strings.TrimSpace(text) == "" {
			continue
		}
		if values[i], errs[i] = Integer(headNames[i+1], text); errs[i] == nil {
			errs[i] = validateConstant(headNames[i+1], values[i])
		}
	}
	return solver.Constants{R: values[0], G: values[1], P: values[2]}, errors.Join(errs[:]...)
}

// validateConstant checks one of N, R, G and P against its limits.
func validateConstant(name string, value int64) error {
	values := map[string]int64{"N": 1, "R": 1, "G": 1, "P": 1}
	values[name] = value
	return cmp.Or(solver.ValidateCount(values["N"]), solver.Constants{R: values["R"], G: values["G"], P: values["P"]}.Validate())
}
