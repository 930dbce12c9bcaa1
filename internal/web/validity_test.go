package web

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
)

const (
	validTest   = "2 5 1 1\n0 0 0\n3 4 90\n"
	invalidTest = "2 5 1 1\n0 0 0\n3 4 450\n"
)

func TestAFileIsValidatedHoweverItArrives(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	for file, want := range map[string]string{
		validTest: `"valid":true,"invalid_because":null`,
		strings.ReplaceAll(validTest, "\n", "\r\n"): `"valid":true,"invalid_because":null`,
		invalidTest:      `"valid":false,"invalid_because":"line 3:`,
		validTest + "\n": `"valid":false,"invalid_because":"line 4:`,
	} {
		a.post("/api/jobs", file).is(http.StatusAccepted, want)
		a.post("/api/jobs", pack("1.in", file, "1.ans", "2")).is(http.StatusAccepted, want)
		a.postParts("/api/jobs", "@1.in", file).is(http.StatusAccepted, want)
		a.get("/api"+a.follow(a.postParts("/jobs", "@1.in", file))).is(http.StatusOK, want)
	}
}

func TestAJobWithoutAFileIsNeitherValidNorInvalid(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", validTest)
	for _, made := range []reply{
		a.postParts("/jobs", "text", invalidTest),
		a.post("/jobs/1/again", url.Values{"p": {"2"}}.Encode()),
		a.post("/jobs/random", "layout=contest"),
	} {
		a.get("/api"+a.follow(made)).is(http.StatusOK, `"valid":null,"invalid_because":null`)
	}
}

func TestPagesSpeakOfValidityOnlyToThoseWhoWriteTests(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", pack("1.in", validTest, "2.in", invalidTest, "3.in", strings.ReplaceAll(validTest, "\n", "\r\n")))
	a.get("/jobs?upload=1").is(http.StatusOK, "1 invalid test", "2.in</a>: line 3:")
	a.get("/jobs/1").is(http.StatusOK, "a valid test")
	a.get("/jobs/2").is(http.StatusOK, "not a valid test", "Line 3:")
	a.get("/jobs/3").is(http.StatusOK, "a valid test", "CRLF")
	a.solved("r=5&g=1&p=1", "x,y,orientation\n0,0,0\n3,4,90\n")
	if strings.Contains(a.get("/jobs/4").is(http.StatusOK).Body, "valid test") {
		t.Error("a lone spreadsheet is held to the contest's format")
	}
}
