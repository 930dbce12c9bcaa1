package generate

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"energygen/internal/english"
)

// The limits of a Series.
const (
	MaxSizes  = 12
	MaxFields = 10_000 // sizes times samples
	// MaxTowersInAll bounds the time and the disk that one request can take.
	MaxTowersInAll = 50_000_000
	MaxSeed        = math.MaxUint32
)

// A Series describes random fields of several sizes, with several samples of each.
// The database stores it under its JSON names.
type Series struct {
	// Recipe gives all but the number of towers. Its seed is the first sample's,
	// and each further sample of a size has the next.
	Recipe
	Sizes   []int `json:"sizes"` // numbers of towers, rising
	Samples int   `json:"samples"`
}

// Recipes returns the recipe of each field, by size and then by seed.
func (s Series) Recipes() []Recipe {
	var recipes []Recipe
	for _, towers := range s.Sizes {
		for sample := range uint64(s.Samples) {
			r := s.Recipe
			r.Towers, r.Seed = towers, s.Seed+sample
			recipes = append(recipes, r)
		}
	}
	return recipes
}

// Validate returns an error that names the first size whose recipe is not valid,
// or else each limit that the series passes.
func (s Series) Validate() error {
	var towers int64
	for _, size := range s.Sizes {
		s.Towers = size
		if err := s.Recipe.Validate(); err != nil {
			return err
		}
		towers += int64(size)
	}
	if s.Samples < 1 || s.Samples > MaxFields || len(s.Sizes) == 0 {
		return fmt.Errorf("there must be a size, and from 1 to %s", english.Count(MaxFields, "sample"))
	}
	atMost := func(what string, count, most int64) error {
		if count > most {
			return fmt.Errorf("that is %s %s, but the limit is %s", english.Number(count), what, english.Number(most))
		}
		return nil
	}
	samples := int64(s.Samples)
	err := errors.Join(
		atMost("sizes", int64(len(s.Sizes)), MaxSizes),
		atMost("fields in all (sizes times samples)", int64(len(s.Sizes))*samples, MaxFields),
		atMost("towers in all", towers*samples, MaxTowersInAll))
	if s.Seed > MaxSeed || s.lastSeed() > MaxSeed {
		err = errors.Join(err, fmt.Errorf("the last sample's seed would be over %s", english.Number(int64(MaxSeed))))
	}
	return err
}

func (s Series) lastSeed() uint64 { return s.Seed + uint64(s.Samples) - 1 }

// Series returns the series of this one field.
func (r Recipe) Series() Series { return Series{r, []int{r.Towers}, 1} }

// Name says what it takes to make the same towers again, such as
// "Squares of 16² and 32² towers, seeds 1 to 100".
func (s Series) Name() string {
	layout := layoutOf(s.Layout)
	name := layout.noun
	if len(s.Sizes) > 1 || s.Samples > 1 {
		name += "s"
	}
	name += " of " + s.SizesInWords()
	if layout.hasDensity {
		name += fmt.Sprintf(", density %d", s.Density)
	}
	if s.Samples > 1 {
		return name + fmt.Sprintf(", seeds %d to %d", s.Seed, s.lastSeed())
	}
	return name + fmt.Sprintf(", seed %d", s.Seed)
}

// SizesInWords lists the sizes, such as "1 and 500 towers", or for squares "16² and 32² towers".
func (s Series) SizesInWords() string {
	sizes := make([]string, len(s.Sizes))
	for i, towers := range s.Sizes {
		sizes[i] = english.Number(towers)
		if s.Layout == LayoutSquare {
			sizes[i] = english.Number(sideOf(towers)) + "²"
		}
	}
	switch last := len(sizes) - 1; {
	case last > 0:
		return strings.Join(sizes[:last], ", ") + " and " + sizes[last] + " towers"
	case sizes[0] == "1":
		return "1 tower"
	default:
		return sizes[0] + " towers"
	}
}
