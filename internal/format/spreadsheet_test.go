package format

import "testing"

func TestATextCellIsNoFormula(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"":           "",
		" Ada = 1":   " Ada = 1",
		"a-b;c@d":    "a-b;c@d",
		"=1":         "'=1",
		" =1":        "' =1",
		"\t=1":       "'\t=1",
		"\r\n @A1":   "'\r\n @A1",
		"+1;-2; =3;": "'+1;'-2;' =3;",
	} {
		if got := TextCell(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
