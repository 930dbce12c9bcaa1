package format

import (
	"archive/zip"
	"errors"
	"strings"
	"testing"

	"energygen/internal/format/packing"
)

func zipOf(t *testing.T, name string) string {
	t.Helper()
	var data strings.Builder
	w := zip.NewWriter(&data)
	if _, err := w.Create(name); err != nil || w.Close() != nil {
		t.Fatal("cannot make a zip", err)
	}
	return data.String()
}

func TestNamesWhatAFileIsInOneLine(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		kind  Kind
		want  string
		texts []string
	}{
		{Empty, "the input is empty", []string{"", " \n", "\ufeff"}},
		{Prose, "no numbers", []string{"Dear judges,\nhello", "Limits: 2 seconds", "# x y o", "Read x, y\nand so on"}},
		{Program, "a program's source code", []string{
			"#include <cstdio>\n1 2 3 4 5", "#!/bin/sh\ngen 1 2 3", "import sys", "from sys import stdin", "using System;",
			"package main", "def solve():", "fn solve() {", "main = interact f", "int main() {", "n = int(input())",
			"n = gets.to_i", "while (cin >> n) {", "console.log(1)",
		}},
		{Foreign, "JSON", []string{`{"n": 3}`, "[\n {\"x\": 0, \"y\": 0, \"o\": 0}]", "{'n': 3}"}},
		{Foreign, "HTML or XML", []string{"<?xml version=\"1.0\"?>", "<!DOCTYPE html>", "<table>\n1 2 3"}},
		{Foreign, "a PDF", []string{"%PDF-1.7"}},
		{Foreign, "word processor", []string{`{\rtf1`, zipOf(t, "word/document.xml")}},
		{Foreign, "save the sheet as CSV", []string{"\xd0\xcf\x11\xe0", zipOf(t, "xl/workbook.xml"), zipOf(t, "content.xml")}},
		{Foreign, "a picture", []string{"\x89PNG\r\n", "\xff\xd8\xff", "GIF89a", "RIFF\n\xff..WEBP", "BM\xe0\x01..\x00\x00\x00\x00"}},
		{Archive, "archive; unpack it", []string{
			"\x1f\x8b", "7z\xbc\xaf", "Rar!\x1a", "\xfd7zXZ", "BZh91AY", "\x28\xb5\x2f\xfd",
			strings.Repeat("\x00", 257) + "ustar\x00", zipOf(t, "../1.in"), "PK\x05\x06" + strings.Repeat("\x00", 18),
		}},
		{Archive, "damaged zip", []string{"PK\x03\x04 and no more"}},
		{Foreign, "NumPy", []string{"\x93NUMPY"}},
		{Foreign, "not a text file", []string{"1 1 1 1\n\x00\x000 0 0"}},
		{Faulty, "orientation", []string{"[[0, 0, 45]]", "# print(towers)\n0 0 45"}},
	} {
		for _, text := range c.texts {
			_, err := Read([]byte(text), constants)
			got, ok := errors.AsType[*Error](err)
			if !ok || got.Kind != c.kind || len(got.Problems) != 1 || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%q: got %#v, want kind %d and %q", text, err, c.kind, c.want)
			}
		}
	}
}

func TestOpensOnlyAZipOfFiles(t *testing.T) {
	t.Setenv("GODEBUG", "zipinsecurepath=0")
	for text, want := range map[string]bool{
		zipOf(t, "../1.in"): true, zipOf(t, "xl/workbook.xml"): false, "PK\x03\x04": false, clean + zipOf(t, "1.in"): false,
	} {
		if got := packing.HoldsFiles([]byte(text)); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
