package format

import (
	"errors"
	"strings"

	"energygen/internal/solver"
)

// Constants reads R, G and P as they are typed into fields or flags. One that
// is blank comes back as zero, which Read takes as not given.
func Constants(r, g, p string) (solver.Constants, error) {
	var given solver.Constants
	var errs []error
	checked := solver.Constants{R: 1, G: 1, P: 1}
	for _, field := range []struct {
		name, text     string
		given, checked *int64
	}{{"R", r, &given.R, &checked.R}, {"G", g, &given.G, &checked.G}, {"P", p, &given.P, &checked.P}} {
		if strings.TrimSpace(field.text) == "" {
			continue
		}
		if value, err := Integer(field.name, field.text); err != nil {
			errs = append(errs, err)
		} else {
			*field.given, *field.checked = value, value
		}
	}
	return given, errors.Join(append(errs, checked.Validate())...)
}

// missingConstants lists those that are zero.
func missingConstants(c solver.Constants) string {
	var missing []string
	for i, value := range []int64{c.R, c.G, c.P} {
		if value == 0 {
			missing = append(missing, headNames[i+1])
		}
	}
	return strings.Join(missing, ", ")
}
