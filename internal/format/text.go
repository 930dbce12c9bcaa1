package format

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var utf8BOM = []byte("\xef\xbb\xbf")

// widestGap is what is kept of a run of spaces, so that a row's start shows its cells.
const widestGap = "        "

// plainText decodes a file, and reduces its line ends, spaces, minus signs,
// digits and quotes to those of ASCII.
func plainText(data []byte) (string, *Error) {
	if err := notText(data); err != nil {
		return "", err
	}
	if wide := wideEncoding(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // which replaces what it cannot decode
	}
	data = bytes.TrimRight(data, "\x00\x1a\x04\r\n")
	if bytes.IndexByte(data, 0) >= 0 {
		return "", refuse(Foreign, "this is not a text file, or it mixes two encodings; "+saveAsText)
	}

	var text strings.Builder
	text.Grow(len(data))
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		switch r {
		case utf8.RuneError:
			r = legacyRune(data[at])
		case '\r': // Python's csv module on Windows ends lines with \r\r\n
			if bytes.HasPrefix(data[at:], []byte("\r\n")) || bytes.HasPrefix(data[at:], []byte("\r\r\n")) {
				r = -1
			}
		}
		if r = plainRune(r); r >= 0 && (r != ' ' || !strings.HasSuffix(text.String(), widestGap)) {
			text.WriteRune(r)
		}
		at += size
	}
	return text.String(), nil
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and UTF-16 without
// one by the zero bytes of its first two characters.
func wideEncoding(data []byte) encoding.Encoding {
	start := string(data[:min(len(data), 4)]) + "    "
	switch {
	case start[:4] == "\xff\xfe\x00\x00", start[:4] == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe", start[:2] == "\xfe\xff", start[1]|start[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case start[0]|start[2] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// legacyRune decodes a byte that is not UTF-8 as Windows-1252. The true code
// page does not matter in titles and names, which are not kept, and all of them
// agree on digits and separators. Only the degree sign needs more care.
func legacyRune(b byte) rune {
	const macDegree, dosDegree = 0xa1, 0xf8
	if b == macDegree || b == dosDegree {
		return '°'
	}
	return charmap.Windows1252.DecodeByte(b)
}

// plainRune returns the ASCII character that r stands for, r itself if there
// is none, or -1 if r cannot be seen.
func plainRune(r rune) rune {
	switch r {
	case '\r', '\u0085', '\u2028', '\u2029':
		return '\n'
	case '\f', '\v', '\x1a', '\x04':
		return ' '
	case '−', '‐', '‑', '‒', '–', '—', '﹣':
		return '-'
	case '“', '”':
		return '"'
	case 'º', '˚', '◦':
		return '°'
	case '\ufeff', '\u200b', '\u200c', '\u200d', '\u200e', '\u200f', '\u202a', '\u202c', '\u2060':
		return -1
	}
	switch {
	case r < utf8.RuneSelf:
		return r
	case '！' <= r && r <= '～': // the full-width copy of ASCII
		return r - '！' + '!'
	case unicode.Is(unicode.Zs, r):
		return ' '
	}
	return r
}
