// Package docs tests that the manual's links lead where they say.
package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	link     = regexp.MustCompile(`\[([^\]]*)\]\(([^)#: ]*)(?:#([^)]*))?\)`) // text, relative path, anchor
	heading  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInURL = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors returns the names that GitHub gives to a page's headings.
func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		words := notInURL.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

// declares reports whether source declares the last part of a name, such as `Store.Add`.
func declares(source, name string) bool {
	parts := strings.Split(strings.Trim(name, "`"), ".")
	last := regexp.QuoteMeta(parts[len(parts)-1])
	return regexp.MustCompile(`(?m)^(func|type|var|templ) (\([^)]*\) )?` + last + `\b`).MatchString(source)
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestLinksLeadWhereTheySay(t *testing.T) {
	pages, err := filepath.Glob("*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, "../README.md") {
		for _, match := range link.FindAllStringSubmatch(read(t, page), -1) {
			text, target, anchor := match[1], page, match[3]
			if match[2] != "" {
				target = filepath.Join(filepath.Dir(page), match[2])
			}
			isSource := strings.HasSuffix(target, ".go") || strings.HasSuffix(target, ".templ")
			namesTheFile := strings.Contains(text, filepath.Base(target))
			switch _, err := os.Stat(target); {
			case err != nil:
				t.Errorf("%s: %v", page, err)
			case anchor != "" && !slices.Contains(anchors(read(t, target)), anchor):
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			case isSource && !namesTheFile && !declares(read(t, target), text):
				t.Errorf("%s: %s does not declare %s", page, target, text)
			}
		}
	}
}
