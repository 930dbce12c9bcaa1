package testset

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A token is a word or a number in a path.
type token struct {
	text       string // in lower case, and without leading zeros
	written    string // as it stands in the path, with the byte before it
	place      place
	start, end int // in the path
}

// A place is the part of a path that a token stands in.
type place uint8

const (
	inFolder place = iota
	inName
	inExtension
)

func (t token) isNumber() bool {
	first, _ := utf8.DecodeRuneInString(t.text)
	return unicode.IsDigit(first)
}

// isShortNumber tells the number of a test or a group from one that names a student.
func (t token) isShortNumber() bool { return t.isNumber() && len(t.text) <= 3 }

func (t token) isWord() bool   { return !t.isNumber() }
func (t token) isInName() bool { return t.place == inName }

// split returns the words and numbers of a path, in any script.
func split(path string) (tokens []token) {
	last := ' '
	for at, r := range path {
		if isInToken(r) {
			if !isInToken(last) || startsWord(last, r) {
				tokens = append(tokens, token{start: at})
			}
			tokens[len(tokens)-1].end = at + utf8.RuneLen(r)
		}
		last = r
	}
	slashed, lastSlash := "/"+path, strings.LastIndexByte(path, '/')
	for i, t := range tokens {
		text := strings.ToLower(path[t.start:t.end])
		tokens[i].text = strings.TrimLeft(text[:len(text)-1], "0") + text[len(text)-1:]
		tokens[i].written = slashed[t.start : t.end+1]
		if t.start > lastSlash {
			tokens[i].place = inName
		}
	}
	return tokens
}

// startsWord reports whether r starts a token right after last, as each capital
// and digit does in expectedOutput1. A Chinese character is a word by itself.
func startsWord(last, r rune) bool {
	return unicode.IsDigit(r) != unicode.IsDigit(last) || unicode.IsUpper(r) && unicode.IsLower(last) ||
		unicode.Is(unicode.Han, r) || unicode.Is(unicode.Han, last)
}

// tokens returns the end of a path, which is enough to tell tests apart. An
// extension is a token too, since the b of e.in.b may name the test.
func (l label) tokens() []token {
	const most = 48
	tokens := split(l.stem)
	if !l.isData() {
		tokens = append(tokens, token{text: l.extension, place: inExtension})
	}
	return tokens[max(0, len(tokens)-most):]
}

// A difference is what changes from one path to another, apart from extensions.
type difference struct {
	removed, added, kept []token
	inPlace              int // how many of the kept tokens stay in their place
	likeness             int // the sum of theirs
}

func (d difference) keeps(in place) bool {
	return slices.ContainsFunc(d.kept, func(t token) bool { return t.place == in })
}

// renames reports whether the second path lacks a part of the first's own name.
func (d difference) renames() bool {
	return slices.ContainsFunc(without(saysInput, d.removed), token.isInName)
}

// likeness is negative for different tokens. For equal ones it is greatest if they
// are in the same place, and then if they are written alike.
func likeness(a, b token) int {
	switch {
	case a.text != b.text, (a.place == inExtension) != (b.place == inExtension):
		return -1
	case a.place != b.place:
		return 3
	case a.written != b.written:
		return 4
	}
	return 5
}

// diff keeps the common subsequence with the greatest likeness, much as the diff
// program keeps the longest.
func diff(a, b []token) difference {
	// best[i*width+j] is the greatest likeness of a[:i] and b[:j].
	width := len(b) + 1
	best := make([]int, (len(a)+1)*width)
	for i := range a {
		for j := range b {
			at := (i+1)*width + j + 1
			best[at] = max(best[at-1], best[at-width], best[at-width-1]+likeness(a[i], b[j]))
		}
	}
	d := difference{likeness: best[len(best)-1]}
	for i, j := len(a), len(b); i > 0 || j > 0; {
		switch at := i*width + j; {
		case i > 0 && j > 0 && best[at] == best[at-width-1]+likeness(a[i-1], b[j-1]):
			i, j, d.kept = i-1, j-1, append(d.kept, b[j-1])
			if a[i].place == b[j].place {
				d.inPlace++
			}
		case i > 0 && best[at] == best[at-width]:
			i, d.removed = i-1, slices.Insert(d.removed, 0, a[i-1])
		default:
			j, d.added = j-1, slices.Insert(d.added, 0, b[j-1])
		}
	}
	isExtension := func(t token) bool { return t.place == inExtension || t.written == ".in" } // as in alice/1.in.out
	d.removed, d.added = slices.DeleteFunc(d.removed, isExtension), slices.DeleteFunc(d.added, isExtension)
	return d
}

// spell returns some tokens of a path as they are written there, each with the
// punctuation that follows it. The last has that only if it ends a folder, as in c++.
func spell(path string, tokens []token) string {
	var text strings.Builder
	for i, t := range tokens {
		rest := path[t.end:]
		gap := rest[:len(rest)-len(strings.TrimLeftFunc(rest, func(r rune) bool { return !isInToken(r) }))]
		if i == len(tokens)-1 {
			gap = gap[:max(0, strings.IndexByte(gap, '/'))]
		}
		text.WriteString(path[t.start:t.end] + gap)
	}
	return text.String()
}

func isInToken(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) }
