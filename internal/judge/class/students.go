package class

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A Student is one entry of an export, or the several that Moodle or Canvas gave one person.
type Student struct {
	Name string
	// Key is the name with whatever tells it from another student's of the same name.
	Key   string
	files []handedIn
}

// A handedIn is a file under the name that the student gave it.
type handedIn struct {
	File
	origin string // its path in the export
}

// These match the name of an entry. The groups are the student's name and number,
// and the name of their file if the entry is one.
var (
	// Ada Lovelace_101_assignsubmission_file
	moodle = regexp.MustCompile(`^(.+)_(\d+)_assignsubmission_[a-z]+_?(.*)$`)
	// lovelaceada_12_501_main.cpp, lovelaceada_LATE_12_501_main.cpp or lovelaceada_12_text.html
	canvas = regexp.MustCompile(`^(.+?)_(?:LATE_)?(\d+)_(?:\d+_(.+)|(?:text|link)\.html)$`)
)

// Students divides the Files of an export among the students.
func Students(files []File) (students []Student) {
	wrapping := wrappingOf(files)
	fromCanvas := isCanvas(files, wrapping)
	places := map[string]int{} // in students, by key
	for _, f := range files {
		below, isBelow := strings.CutPrefix(f.Name, wrapping)
		if !isBelow || below == "" {
			continue
		}
		entry, within, inFolder := strings.Cut(below, "/")
		parts := moodle.FindStringSubmatch(entry)
		if parts == nil && fromCanvas && !inFolder {
			parts = canvas.FindStringSubmatch(entry)
		}
		s, own := Student{Name: entry, Key: entry}, entry
		if parts != nil {
			s, own = Student{Name: parts[1], Key: parts[1] + "_" + parts[2]}, cmp.Or(parts[3], entry)
		} else if !inFolder {
			s.Name = withoutExtension(entry)
		}
		if inFolder {
			own = cmp.Or(within, "/")
		}
		if _, known := places[s.Key]; !known {
			places[s.Key], students = len(students), append(students, s)
		}
		owner := &students[places[s.Key]]
		owner.files = append(owner.files, handedIn{File{own, f.Read}, below})
	}
	return students
}

// wrappingOf returns the path of the lone folders that enclose all the entries.
// One of Moodle's folders is a student's, even if they alone have handed in.
func wrappingOf(files []File) (wrapping string) {
	for {
		files = slices.DeleteFunc(slices.Clone(files), func(f File) bool { return f.Name == wrapping })
		if len(files) == 0 {
			return wrapping
		}
		entry, _, _ := strings.Cut(files[0].Name[len(wrapping):], "/")
		deeper := wrapping + entry + "/"
		if moodle.MatchString(entry) || slices.ContainsFunc(files, func(f File) bool { return !strings.HasPrefix(f.Name, deeper) }) {
			return wrapping
		}
		wrapping = deeper
	}
}

// isCanvas reports whether names of Canvas's form are Canvas's. It gives each file
// a number of its own, so hw_3_1_ada.cpp and hw_3_1_bo.cpp are two students.
func isCanvas(files []File, wrapping string) bool {
	seen := map[string]bool{}
	for _, f := range files {
		entry := strings.TrimPrefix(f.Name, wrapping)
		if parts := canvas.FindStringSubmatch(entry); parts != nil && !strings.Contains(entry, "/") {
			numbered := strings.TrimSuffix(entry, parts[3])
			if seen[numbered] {
				return false
			}
			seen[numbered] = true
		}
	}
	return true
}

// withoutExtension returns "ada" for ada.cpp, ada.cpp.txt and ada.tar.gz.
func withoutExtension(name string) string {
	if IsArchive(name) {
		return archiveName.ReplaceAllString(name, "")
	}
	name = cmp.Or(codeName(name), name)
	return strings.TrimSuffix(name, path.Ext(name))
}
