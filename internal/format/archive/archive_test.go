package archive

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestNames(t *testing.T) {
	t.Setenv("GODEBUG", "tarinsecurepath=0,zipinsecurepath=0")
	for _, packer := range packers {
		packed := packer("data/", "", `data\3.in`, "a", "./data/3.ans", "b", "caf\x82.txt", "c", "../up", "d")
		expect(t, unpack(t, File{Data: packed}), "data/3.in=a", "data/3.ans=b", "café.txt=c", "../up=d")
	}
	expect(t, unpack(t, File{Data: zipOf(`data\`, "", "1.in", "a")}), "1.in=a")
	expect(t, unpack(t, File{Name: "a.zip", Data: zipOf("1.in", "a")}, File{Name: `b\1.in`, Data: []byte("b")}), "a.zip/1.in=a", "b/1.in=b")
}

func TestASecondByteIsNoBackslash(t *testing.T) {
	t.Parallel()
	const shiftJIS, big5 = "\x95\x5c", "\xa5\x5c" // 表 and 功
	for _, packer := range packers {
		packed := packer("1"+shiftJIS, "a", big5+".in", "b", `d\`+shiftJIS+`\1.in`, "c")
		expect(t, unpack(t, File{Data: packed}), `1ò\=a`, `Ñ\.in=b`, `d/ò\/1.in=c`)
	}
}

func TestAZipMayStartWithASpanningMarker(t *testing.T) {
	t.Parallel()
	for _, marker := range []string{"PK\x07\x08", "PK00"} {
		expect(t, unpack(t, File{Data: append([]byte(marker), zipOf("1.in", "a")...)}), "1.in=a")

		counted := bytes.NewBufferString(marker) // as zip -s writes it: the offsets count the marker
		archive := zip.NewWriter(counted)
		archive.SetOffset(int64(len(marker)))
		_, err := archive.Create("1.in")
		must(err)
		must(archive.Close())
		expect(t, unpack(t, File{Data: counted.Bytes()}), "1.in=")
	}
	expect(t, unpack(t, File{Name: "a", Data: []byte("PK00 survey")}), "a=PK00 survey")
}

// rawZip stores "text" under each header, as it is.
func rawZip(headers ...zip.FileHeader) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, header := range headers {
		header.CompressedSize64 = 4
		w, err := archive.CreateRaw(&header)
		must(err)
		_, err = io.WriteString(w, "text")
		must(err)
	}
	must(archive.Close())
	return packed.Bytes()
}

func TestTheUnicodePathFieldGivesTheName(t *testing.T) {
	t.Parallel()
	const local, name = "\xe2\xa5\xe1\xe2", "тест"
	extra := []byte{0x55, 0x54, 1, 0, 0, 0x75, 0x70, byte(5 + len(name)), 0, 1} // after another field
	extra = append(binary.LittleEndian.AppendUint32(extra, crc32.ChecksumIEEE([]byte(local))), name...)
	packed := rawZip(
		zip.FileHeader{Name: local, Extra: extra, UncompressedSize64: 4},
		zip.FileHeader{Name: "renamed", Extra: extra, UncompressedSize64: 4},
		zip.FileHeader{Name: "short", Extra: extra[:11], UncompressedSize64: 4})
	expect(t, unpack(t, File{Data: packed}), "тест=text", "renamed=text", "short=text")
}

func TestAZipsBadMemberFailsByItself(t *testing.T) {
	t.Parallel()
	packed := rawZip(
		zip.FileHeader{Name: "huge", UncompressedSize64: 1 << 40},
		zip.FileHeader{Name: "tiny", UncompressedSize64: 1},
		zip.FileHeader{Name: "locked", UncompressedSize64: 4, Flags: 1},
		zip.FileHeader{Name: "lzma", UncompressedSize64: 4, Method: 14},
		zip.FileHeader{Name: "folder", ExternalAttrs: 0x10},
		zip.FileHeader{Name: "good", UncompressedSize64: 4})
	expect(t, unpack(t, File{Data: packed}), "huge!cannot be unpacked", "tiny!cannot be unpacked", "locked!password", "lzma!Deflate", "good=text")
}

func TestGzips(t *testing.T) {
	t.Parallel()
	for want, packed := range map[string][]byte{
		"a.gz=text":           gzipOf([]byte("text")),
		"a.gz=one two":        append(gzipOf([]byte("one ")), gzipOf("two")...),
		"a.gz!gzipped twice":  gzipOf(gzipOf([]byte("text"))),
		"1.in=in a zip":       gzipOf(zipOf("1.in", "in a zip")),
		"1.in=before zeros":   append(tgzOf("1.in", "before zeros"), make([]byte, 10240)...),
		"a.gz!the zip itself": gzipOf(append([]byte("PK\x03\x04"), make([]byte, 8<<20)...)),
	} {
		expect(t, unpack(t, File{Name: "a.gz", Data: packed}), want)
	}
	for _, packer := range packers {
		packed := packer("1.gz", gzipOf("text"), "2.gz", gzipOf("text")[:20], "3.zip", string(zipOf("1.in", "a")))
		expect(t, unpack(t, File{Data: packed}), "1.gz=text", "2.gz!damaged gzip", "3.zip="+string(zipOf("1.in", "a")))
	}
}

// Half an archive must not pass for all of it.
func TestADamagedTarIsOneError(t *testing.T) {
	t.Parallel()
	files := []string{"1.in", "a", "2.in", "bbbbbbbb"}
	wrongSum := tgzOf(files...)
	wrongSum[len(wrongSum)-6]++
	for _, packed := range [][]byte{tgzOf(files...)[:50], tarOf(files...)[:1100], tarOf(files...)[:1540], wrongSum} {
		expect(t, unpack(t, File{Name: "a", Data: slices.Clip(packed)}), "a!damaged")
	}
}

func TestTheLastMemberOfANameWinsInATar(t *testing.T) {
	t.Parallel()
	packed := tarOf("1.ans", "36", "copy", hardLink+"1.ans", "link", symlink+"1.ans", "./1.ans", "35", "1.ans", hardLink+"1.ans")
	expect(t, unpack(t, File{Data: packed}), "1.ans=35", "copy=36", "link=35")
}

// A sparse file claims more bytes than the tar holds.
func TestASparseFileFailsByItself(t *testing.T) {
	t.Parallel()
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	// The writer drops the records of sparse files, so they are renamed afterwards.
	must(archive.WriteHeader(&tar.Header{Name: "holes.in", PAXRecords: map[string]string{
		"XXX.sparse.size": "1000000000000", "XXX.sparse.numblocks": "1", "XXX.sparse.map": "0,0",
	}}))
	must(archive.WriteHeader(&tar.Header{Name: "old.in", Typeflag: tar.TypeGNUSparse, Format: tar.FormatGNU}))
	must(archive.Flush())
	sparse := bytes.ReplaceAll(packed.Bytes(), []byte("XXX"), []byte("GNU"))
	expect(t, unpack(t, File{Data: append(sparse, tarOf("1.in", "a")...)}), "holes.in!holes", "old.in!holes", "1.in=a")
}

var linked = []string{
	"data/small/1", "a", "data/all/1", symlink + "..//small/./1", "chain", symlink + "data/all/1",
	"short", symlink + "data/small", "through", symlink + "short/../all/1",
	"self", symlink + "self", "ping", symlink + "pong", "pong", symlink + "ping",
	"up", symlink + "../data/small/1", "root", symlink + "/data/small/1", "gone", symlink + "data/smal",
}

func TestLinks(t *testing.T) {
	t.Parallel()
	for _, packer := range packers {
		expect(t, unpack(t, File{Data: packer(linked...)}), "data/small/1=a", "data/all/1=a", "chain=a", "short!a folder", "through=a",
			"self!loop", "ping!loop", "pong!loop", "up!out of the archive", "root!out of the archive", "gone!not in the archive")
	}
	expect(t, unpack(t, File{Data: tgzOf("./a/1", "a", "./b/1", hardLink+"./a/1", "/c", "c", "/d", hardLink+"/c", "e", hardLink+"f")}),
		"a/1=a", "b/1=a", "/c=c", "/d=c", "e!not in the archive")
	expect(t, unpack(t, File{Name: "a", Data: zipOf("1", "a")}, File{Name: "b", Data: zipOf("1", symlink+"../a/1")}),
		"a/1=a", "b/1!out of the archive")
}

// What the first pass could only measure comes out whole in the second.
func TestAnArchiveThatPacksVeryWell(t *testing.T) {
	t.Parallel()
	large := strings.Repeat("0 0 0\n", 1<<20)
	for _, packer := range []func(...string) []byte{zipOf, tgzOf} {
		expect(t, unpack(t, File{Data: packer("1", "a", "2", large, "3", "c", "4", symlink+"3")}), "1=a", "2="+large, "3=c", "4=c")
	}
}

func FuzzUnpack(f *testing.F) {
	for _, packer := range packers {
		f.Add(packer(linked...))
		f.Add(packer("1.gz", gzipOf("a"), "2", ""))
	}
	f.Add(tarOf("a", "a", "b", hardLink+"a"))
	f.Fuzz(func(t *testing.T, data []byte) {
		const limit = 1 << 20
		unpacked, _ := Unpack(t.Context(), []File{{Data: data}}, options(limit))
		size := 0
		for _, f := range unpacked {
			size += len(f.Data)
		}
		if size > limit+len(data) {
			t.Errorf("%d bytes came out", size)
		}
	})
}
