package views

import (
	"cmp"
	"net/url"
	"strconv"
	"strings"

	"energygen/internal/solver/generate"
	"energygen/views/link"
)

// Random is the form that makes random fields.
type Random struct {
	Inputs url.Values
	Error  string
	Ready  bool // a link filled it in, so all that is left is to send it
}

// SeriesInputs returns the inputs with which the form makes a series.
func SeriesInputs(s generate.Series) url.Values {
	sizes := make([]string, len(s.Sizes))
	for i, size := range s.Sizes {
		sizes[i] = strconv.Itoa(size)
	}
	return link.QueryOf(map[string]string{
		"layout": string(cmp.Or(s.Layout, generate.LayoutScattered)), "towers": strings.Join(sizes, ", "),
		"samples": strconv.Itoa(s.Samples), "density": link.UnlessZero(s.Density), "seed": strconv.FormatUint(s.Seed, 10),
		"g": link.UnlessZero(s.G), "p": link.UnlessZero(s.P),
	})
}

// seriesURL returns the address of the form, filled in to make a series.
func seriesURL(s generate.Series) string { return "/?" + SeriesInputs(s).Encode() }

// firstStudy is the series that the form suggests to a student.
var firstStudy = generate.Series{
	Recipe: generate.Recipe{Layout: generate.LayoutSquare, Seed: 1},
	Sizes:  []int{16 * 16, 32 * 32, 64 * 64, 128 * 128}, Samples: 100,
}

// usual returns the values that the form's empty inputs take with a layout.
func usual(layout generate.Layout) url.Values { return SeriesInputs(layout.Usual().Series()) }

// usualByLayout gives the script the same for every layout.
func usualByLayout() map[generate.Layout]url.Values {
	all := make(map[generate.Layout]url.Values)
	for _, layout := range generate.Layouts {
		all[layout] = usual(layout)
	}
	return all
}

func (r Random) layout() generate.Layout { return generate.Layout(r.Inputs.Get("layout")) }
