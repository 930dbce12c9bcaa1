package views

import (
	"cmp"
	"net/url"
	"strconv"
	"strings"

	"energygen/internal/english"
	"energygen/internal/solver/generate"
	"energygen/views/link"
)

// Random is the form that makes random fields.
type Random struct {
	Inputs url.Values
	Error  string // why it was sent in vain
	Ready  bool   // a link filled it in, so all that is left is to send it

	// Until it is sent, it shows the series that its inputs would make, or their fault.
	Series generate.Series
	Fault  error
}

// plan says how the sizes and samples were read, such as "2 samples each of 1 and 500 towers".
func (r Random) plan() string {
	samples := english.Count(r.Series.Samples, "sample")
	if len(r.Series.Sizes) > 1 {
		samples += " each"
	}
	return samples + " of " + r.Series.SizesInWords()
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
func seriesURL(s generate.Series, curve bool) string {
	inputs := SeriesInputs(s)
	if curve {
		inputs.Set("curve", "1")
	}
	return "/random?" + inputs.Encode()
}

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

func (r Random) layout() generate.Layout {
	return cmp.Or(generate.Layout(r.Inputs.Get("layout")), generate.LayoutScattered)
}
