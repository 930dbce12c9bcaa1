package store

import (
	"database/sql/driver"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	modernc "modernc.org/sqlite"
)

// fold returns the form in which names are searched: one for every letter case,
// and for accents whether they are joined to their letters or follow them, as
// in a zip from macOS. Lowering first lets "i" find the Turkish "İ".
func fold(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		return strings.ToLower(name) // the same, without the tables of Unicode
	}
	return norm.NFC.String(cases.Fold().String(strings.ToLower(norm.NFC.String(name))))
}

// Migrations call it on the names that are already stored.
func init() {
	modernc.MustRegisterDeterministicScalarFunction("fold", 1, func(_ *modernc.FunctionContext, args []driver.Value) (driver.Value, error) {
		name, _ := args[0].(string)
		return fold(name), nil
	})
}
