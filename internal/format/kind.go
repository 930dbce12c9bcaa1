package format

import (
	"errors"

	"golang.org/x/text/encoding/charmap"

	"energygen/internal/format/packing"
)

// A Kind is what a file that was refused turned out to be.
type Kind int

// The kinds of file. For all but Faulty, an Error holds one line that names it.
const (
	Faulty  Kind = iota // an instance, or an attempt at one, with faults
	Empty               // nothing but blanks
	Prose               // text in which no line is a row of numbers
	Program             // source code or a script
	Archive             // a zip, a tar or a compressed file, whole or damaged
	Foreign             // anything else: a workbook, a document, a picture
)

// The ends of messages that several kinds of file share.
const (
	shapes     = `"N R G P" and then "X Y O" for each tower, or a table with the columns x, y and orientation`
	copyThem   = "copy the numbers from it and paste them, or save them as plain text"
	saveAsCSV  = "save the sheet as CSV, or copy its cells and paste them"
	saveAsText = "save the numbers as plain text or CSV"
)

// refuse returns the error for a file that is no instance at all.
func refuse(kind Kind, cause string) *Error {
	return &Error{Kind: kind, Problems: []Problem{{Cause: cause}}}
}

// A signature knows a kind of file by how it starts.
type signature struct {
	kind         Kind
	name, advice string
	start        pattern
}

// binaries match a file's first bytes, each taken as the character of that number.
var binaries = []signature{
	{Foreign, "a PDF", copyThem, newPattern(`^%PDF`)},
	{Foreign, "a word processor's document", copyThem, newPattern(`^\{\\rtf`)},
	{Foreign, "an Excel workbook or another Office file", saveAsCSV, newPattern(`^\xd0\xcf\x11\xe0`)},
	{Foreign, "a picture", "type or paste the numbers as text",
		newPattern(`(?s)^(\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*|BM.{4}\x00{4}|RIFF.{4}WEBP|.{4}ftyp(hei|avif))`)},
	{Archive, "a 7z, RAR, xz, bzip2 or Zstandard archive", "unpack it first, or make a zip or a tar.gz of its files", newPattern(`^(7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)`)},
	{Foreign, "a binary NumPy array", saveAsText, newPattern(`^\x93NUMPY`)},
}

// texts match plain text that has failed to read, so a title cannot make an
// instance pass for one of them.
var texts = []signature{
	{Foreign, "JSON with objects, which is not read", "give the towers as CSV, or as a list such as [[0, 0, 90], [5, 2, 180]]",
		newPattern(`^[\s\[]*\{\s*["'}]`)},
	{Foreign, "HTML or XML", copyThem, newPattern(`^\s*<(\?xml|!|\w+[\s>])`)},
	{Program, "a program's source code", "give the input that it reads: " + shapes, newPattern(`(?m)^[ \t]*(` +
		`#!/|# ?include ?[<"]|(from \S+ )?import [\w.*, ]+;?$|(package|using|use|program) [\w.: ]+;|package main|` +
		`(def|fn|func?|function) \w+ ?\(|main (::|=)|` +
		`[^#\n]*\b((main|input|print\w*|scanf|read[lL]\w*|console\.log)\(|gets\.|cin ?>>))`)},
}

// recognise returns the error for the first signature that matches, or nil.
func recognise(signatures []signature, start string) *Error {
	for _, s := range signatures {
		if s.start().MatchString(start) {
			return refuse(s.kind, "this is "+s.name+"; "+s.advice)
		}
	}
	return nil
}

// notText returns the error for a known kind of binary file, or nil.
func notText(data []byte) *Error {
	switch {
	case packing.LooksZipped(data):
		return refuseZip(data)
	case packing.LooksGzipped(data):
		return refuse(Archive, "this is a gzip archive; unpack it first")
	case packing.LooksTarred(data):
		return refuse(Archive, "this is a tar archive; unpack it first")
	}
	start, _ := charmap.ISO8859_1.NewDecoder().Bytes(data[:min(len(data), 16)]) // which has every byte
	return recognise(binaries, string(start))
}

// refuseZip returns the error for a file that starts as a zip does.
func refuseZip(data []byte) *Error {
	switch _, err := packing.OpenZip(data); {
	case errors.Is(err, packing.ErrWorkbook):
		return refuse(Foreign, err.Error()+"; "+saveAsCSV)
	case errors.Is(err, packing.ErrDocument):
		return refuse(Foreign, err.Error()+"; "+copyThem)
	case err != nil:
		return refuse(Archive, err.Error())
	}
	return refuse(Archive, "this is a zip archive; unpack it, or upload it to the web app, which runs every test in it")
}
