package format

import "strings"

// formulaGuard puts an apostrophe before what a spreadsheet would take for a
// formula. One that splits at semicolons sees a cell start after each of those too.
var formulaGuard = strings.NewReplacer(";=", ";'=", ";+", ";'+", ";-", ";'-", ";@", ";'@")

// TextCell returns text for a CSV cell, such that a spreadsheet does not run it as a formula.
func TextCell(text string) string { return formulaGuard.Replace(";" + text)[1:] }
