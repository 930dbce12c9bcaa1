package format

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"strings"
)

// A Kind is what a file that was refused turned out to be.
type Kind int

// The kinds of file. For all but Faulty, an Error holds one line that names it.
const (
	Faulty   Kind = iota // an instance, or an attempt at one, with faults
	Empty                // nothing but blanks
	Prose                // text in which no line is a row of numbers
	Program              // source code or a script
	JSON                 // with objects; plain lists of numbers are read
	Archive              // a zip, a tar or a compressed file, whole or damaged
	Workbook             // a spreadsheet's own format
	Document             // a PDF, a word processor's file, HTML or XML
	Picture
	Binary // anything else that is not text
)

const shapes = `"N R G P" and then "X Y O" for each tower, or a table with the columns x, y and orientation`

// advice says what to do with each kind of file.
var advice = map[Kind]string{
	Empty:    "an instance is " + shapes,
	Prose:    "it should be " + shapes,
	Program:  "give the input that it reads: " + shapes,
	JSON:     "give the towers as CSV, or as a list such as [[0, 0, 90], [5, 2, 180]]",
	Archive:  "unpack it first",
	Workbook: "save the sheet as CSV, or copy its cells and paste them",
	Document: "copy the numbers from it and paste them, or save them as plain text",
	Picture:  "type or paste the numbers as text",
	Binary:   "save the numbers as plain text or CSV",
}

// refuse returns the error for a file that is no instance at all.
func refuse(kind Kind, what string) *Error {
	return &Error{Kind: kind, Problems: []Problem{{Cause: what + "; " + advice[kind]}}}
}

// A signature knows a kind of file by how it starts.
type signature struct {
	kind  Kind
	name  string
	start pattern
}

// binaries match a file's first bytes, each taken as the character of that number.
var binaries = []signature{
	{Document, "a PDF", newPattern(`^%PDF`)},
	{Document, "a word processor's document", newPattern(`^\{\\rtf`)},
	{Workbook, "an Excel workbook or another Office file", newPattern(`^\xd0\xcf\x11\xe0`)},
	{Picture, "a picture", newPattern(`(?s)^(\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*|BM.{4}\x00{4}|RIFF.{4}WEBP|.{4}ftyp(hei|avif))`)},
	{Archive, "a 7z, RAR, xz, bzip2 or Zstandard archive", newPattern(`^(7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)`)},
	{Binary, "a binary NumPy array", newPattern(`^\x93NUMPY`)},
}

// texts match plain text that has failed to read, so a title cannot make an
// instance pass for one of them.
var texts = []signature{
	{JSON, "JSON with objects, which is not read", newPattern(`^[\s\[]*\{\s*["'}]`)},
	{Document, "HTML or XML", newPattern(`^\s*<(\?xml|!|\w+[\s>])`)},
	{Program, "a program's source code", newPattern(`(?m)^[ \t]*(` +
		`#!/|# ?include ?[<"]|(from \S+ )?import [\w.*, ]+;?$|(package|using|use|program) [\w.: ]+;|package main|` +
		`(def|fn|func?|function) \w+ ?\(|main (::|=)|` +
		`[^#\n]*\b((main|input|print\w*|scanf|read[lL]\w*|console\.log)\(|gets\.|cin ?>>))`)},
}

// recognise returns the error for the first signature that matches, or nil.
func recognise(signatures []signature, start string) *Error {
	for _, s := range signatures {
		if s.start().MatchString(start) {
			return refuse(s.kind, "this is "+s.name)
		}
	}
	return nil
}

// notText returns the error for a known kind of binary file, or nil.
func notText(data []byte) *Error {
	switch {
	case LooksZipped(data):
		_, err := openZip(data)
		return cmp.Or(err, fileError(Archive, "this is a zip archive; unpack it, or upload it to the web app, which runs every test in it"))
	case LooksGzipped(data):
		return refuse(Archive, "this is a gzip archive")
	case LooksTarred(data):
		return refuse(Archive, "this is a tar archive")
	}
	var start strings.Builder
	for _, b := range data[:min(len(data), 16)] {
		start.WriteRune(rune(b))
	}
	return recognise(binaries, start.String())
}

// openZip refuses a damaged zip, and the office formats, which are zips inside.
func openZip(data []byte) (*zip.Reader, *Error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // names are only ever shown, never used as paths
		return nil, fileError(Archive, "this is a damaged zip ("+err.Error()+"); make it again")
	}
	for _, f := range archive.File {
		switch f.Name {
		case "xl/workbook.xml", "xl/workbook.bin", "content.xml", "Index/Document.iwa":
			return nil, refuse(Workbook, "this is a spreadsheet workbook")
		case "word/document.xml":
			return nil, refuse(Document, "this is a word processor's document")
		}
	}
	return archive, nil
}
