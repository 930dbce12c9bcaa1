package class

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A tree gives the content of each file by its path. A folder's path ends in a slash.
type tree map[string]string

const program = "int main() {}"

func (files tree) zip(t *testing.T) string {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		member, err := w.Create(name)
		if err == nil {
			_, err = io.WriteString(member, files[name])
		}
		must(t, err)
	}
	must(t, w.Close())
	return packed.String()
}

func (files tree) tarGz(t *testing.T) string {
	t.Helper()
	var packed bytes.Buffer
	gzipped := gzip.NewWriter(&packed)
	w := tar.NewWriter(gzipped)
	for name, content := range files {
		must(t, w.WriteHeader(&tar.Header{Name: "./" + name, Size: int64(len(content))}))
		_, err := io.WriteString(w, content)
		must(t, err)
	}
	must(t, errors.Join(w.Close(), gzipped.Close()))
	return packed.String()
}

func (files tree) folder(t *testing.T) string {
	t.Helper()
	root := t.TempDir()
	for name, content := range files {
		folder, file := filepath.Split(name)
		must(t, os.MkdirAll(filepath.Join(root, folder), 0o755))
		if file != "" {
			must(t, os.WriteFile(filepath.Join(root, name), []byte(content), 0o644))
		}
	}
	return root
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func studentsAt(t *testing.T, export string) []Student {
	t.Helper()
	files, err := Files(t.Context(), export)
	must(t, err)
	return Students(files)
}

// describe lists each student's programs, and after a bar all else that they handed in.
func describe(t *testing.T, export string) (lines []string) {
	t.Helper()
	for _, s := range studentsAt(t, export) {
		work, words := s.Open(t.Context()), []string{s.Name + ":"}
		for _, p := range work.Programs {
			words = append(words, p.Main.Name)
		}
		if len(work.Others) > 0 {
			words = append(append(words, "|"), work.Others...)
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

func TestEachStudentIsFoundInAFolderAZipAndATar(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		files tree
		want  []string
	}{
		"Moodle": {tree{
			"Zoë Ü_1_assignsubmission_file/a.cpp": program, "Zoë Ü_1_assignsubmission_onlinetext/onlinetext.html": "",
			"Zoë Ü_2_assignsubmission_file_/b.cpp.txt": program, "Flat_3_assignsubmission_file_c.py": "",
		}, []string{"Flat: c.py", "Zoë Ü: a.cpp | onlinetext.html", "Zoë Ü: b.cpp"}},
		"Moodle, with one student": {tree{"hw/Ada_1_assignsubmission_file/a.c": program, "hw/Ada_1_assignsubmission_file/a.h": ""}, []string{"Ada: a.c | a.h"}},
		"Canvas": {tree{
			"ada_1_50_main-1.cpp": `#include "flow.h"` + "\n" + program, "ada_1_51_flow-1.h": "",
			"bo_LATE_2_52_my_main.py": "", "cy_3_text.html": "", "cy_4_53_a.c": program,
		}, []string{"ada: main-1.cpp | flow.h", "bo: my_main.py", "cy: | cy_3_text.html", "cy: a.c"}},
		"only like Canvas": {tree{"hw_3_1_ada.c": program, "hw_3_1_bo.c": program}, []string{"hw_3_1_ada: hw_3_1_ada.c", "hw_3_1_bo: hw_3_1_bo.c"}},
		"wrapped": {tree{
			".DS_Store": "", "__MACOSX/x/._a": "", "x/": "", "x/build/empty/": "", "x/build/hidden/.git/a.py": "",
			"x/build/j.doe/build/a.c": program, "x/build/j.doe/build/b.c": program, "x/build/out/.a.c": program, "x/build/out/a.c": program,
		}, []string{"empty:", "hidden:", "j.doe: | build/", "out: a.c"}},
		"archives": {tree{
			"ada.tar.gz": tree{"hw/in.zip": tree{"a.c": program}.zip(t), "hw/.git/b.c": program}.tarGz(t),
			"bo.zip":     tree{"../../up.c": program, "/etc/root.c": program}.zip(t),
			"cy.zip":     "PK\x03\x04 cut short", "di.rar": "Rar!",
		}, []string{"ada: ada.tar.gz/hw/in.zip/a.c", "bo: bo.zip/etc/root.c bo.zip/up.c", "cy: | cy.zip (it is not a zip or a tar, or it is damaged)", "di: | di.rar"}},
		"several programs": {tree{
			"ada/a_gen.py": "print(1)", "ada/flow.c": "int flow;", "ada/hw.py": "input()", "ada/main.c": program, "bo/flow.c": "int flow;",
		}, []string{"ada: main.c hw.py a_gen.py | flow.c", "bo: flow.c"}},
	} {
		packed := tree{"a.zip": c.files.zip(t), "a.tgz": c.files.tarGz(t)}.folder(t)
		for _, export := range []string{c.files.folder(t), filepath.Join(packed, "a.zip"), filepath.Join(packed, "a.tgz")} {
			if got := describe(t, export); !slices.Equal(got, c.want) {
				t.Errorf("%s, as %s:\n got %q\nwant %q", name, filepath.Base(export), got, c.want)
			}
		}
	}
}

func TestUTF16IsRead(t *testing.T) {
	t.Parallel()
	export := tree{"a.py": "\xff\xfe1\x00\xe9\x00", "b.py": "\xfe\xff\x001\x00\xe9", "c.py": "\ufeff1é", "d.py": "1é"}.folder(t)
	for _, s := range studentsAt(t, export) {
		if got := string(s.Open(t.Context()).Programs[0].Main.Text); got != "1é" {
			t.Errorf("%s: got %q", s.Name, got)
		}
	}
}

func TestAStudentsArchivesStayWithinTheLimits(t *testing.T) {
	t.Parallel()
	nested := program
	for _, name := range []string{"a.c", "1.zip", "2.zip", "3.zip", "4.zip"} {
		nested = tree{name: nested}.zip(t)
	}
	half := tree{"a.c": strings.Repeat(" ", 600)}.zip(t)
	s := studentsAt(t, tree{"ada/deep.zip": nested, "bo/1.zip": half, "bo/2.zip": half}.folder(t))
	if work := s[0].Open(t.Context()); len(work.Programs) > 0 || !strings.Contains(fmt.Sprint(work.Others), "too many other archives") {
		t.Errorf("nested archives: %v", work.Others)
	}
	work := Work{room: 1000}
	if first, second := work.add(t.Context(), s[1].files[1], 0), work.add(t.Context(), s[1].files[2], 0); first != nil || !errors.Is(second, errTooLarge) {
		t.Errorf("two archives that pass the limit together: %v, %v", first, second)
	}
}
