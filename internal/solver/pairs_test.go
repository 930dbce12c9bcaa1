package solver

import "testing"

// However many towers share a line, the search looks at only a few for each.
func TestSearchIsNotQuadraticOnALine(t *testing.T) {
	t.Parallel()
	const n = 20_000
	for name, at := range map[string]func(i int32) Tower{
		"row":                   func(i int32) Tower { return Tower{X: i} },
		"column":                func(i int32) Tower { return Tower{Y: i} },
		"two rows out of range": func(i int32) Tower { return Tower{X: i, Y: i%2*15e8 - 1e9} },
	} {
		in := &Instance{Constants: Constants{MaxR, 1, 1}}
		for i := range int32(n) {
			in.Towers = append(in.Towers, at(i))
		}
		search, err := countPairs(t.Context(), in, Options{MaxPairs: 1, Cores: 1})
		if err != nil {
			t.Fatal(err)
		}
		finder, candidates := search.newSearcher(search.sites[0]), 0
		for i := range int32(n) {
			for _, near := range finder.near(i) {
				candidates += int(near.hi - near.lo)
			}
		}
		if candidates > leafSites*n {
			t.Errorf("%s: %d candidates for %d towers", name, candidates, n)
		}
	}
}

func TestFewPairsAreSearchedForOnce(t *testing.T) {
	t.Parallel()
	for r, wantAgain := range map[int64]bool{2: false, 20: true} {
		in := &Instance{Constants: Constants{r, 1, 1}}
		for i := range int32(3 * countRange) {
			in.Towers = append(in.Towers, Tower{X: i, Y: i})
		}
		search, err := countPairs(t.Context(), in, Options{MaxPairs: MostPairs, Cores: 1})
		if err != nil {
			t.Fatal(err)
		}
		again, newSearcher := false, search.newSearcher
		search.newSearcher = func(from site) searcher {
			again = true
			return newSearcher(from)
		}
		partners, err := search.list(t.Context())
		if err != nil || again != wantAgain || partners[len(partners)-1] != 3*countRange-1 {
			t.Errorf("R = %d: searched again is %v, the last partner is %d, error %v", r, again, partners[len(partners)-1], err)
		}
	}
}
