// Package class reads a class's submissions as a coach downloads them. It goes
// in three steps, and writes nothing to the disk:
//
//	Files          the files of a folder, a zip or a tar     files.go
//	Students       whose each file is                        students.go
//	Student.Open   the programs among a student's files      work.go
package class

import (
	"archive/tar"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"energygen/internal/format/archive"
	"energygen/internal/format/packing"
	"energygen/internal/format/testset"
	"energygen/internal/model"
)

// A File is a file that has not been read yet, or a folder. Folders are listed so
// that a student who sent an empty one is still counted.
type File struct {
	Name string // a path with slashes; a folder's ends in one
	Read func() ([]byte, error)
}

// IsFolder reports whether f is a folder, which has no Read.
func (f File) IsFolder() bool { return strings.HasSuffix(f.Name, "/") }

// The errors of reading a File.
var (
	ErrIrregular = errors.New("it is not a regular file")
	errTooLarge  = fmt.Errorf("it passes the limit of %d MiB", testset.MaxUnpacked>>20)
)

var (
	archiveName = regexp.MustCompile(`(?i)\.(zip|tar|tgz|tar\.gz)$`)
	// hidden matches a path from its first hidden part on.
	hidden = regexp.MustCompile(`(?s)(^|/)(\.|__MACOSX(/|$)).*`)
)

// IsArchive reports whether a name is that of a zip or a tar.
func IsArchive(name string) bool { return archiveName.MatchString(name) }

// Files lists all that is not hidden in a folder, a zip or a tar, in natural order.
func Files(ctx context.Context, source string) ([]File, error) {
	if info, err := os.Stat(source); err == nil && info.IsDir() {
		return inFolder(source)
	}
	data, err := os.ReadFile(source)
	if err != nil {
		return nil, err
	}
	files, _, err := inArchive(ctx, data, testset.MaxUnpacked)
	if errors.Is(err, errTooLarge) || errors.Is(err, archive.ErrTooMany) {
		err = fmt.Errorf("%w; unpack it, and give the folder", err)
	}
	if err != nil {
		return nil, fmt.Errorf("read %s: %w", source, err)
	}
	return files, nil
}

func inFolder(folder string) (files []File, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, d fs.DirEntry, err error) error {
		switch {
		case name == "." && err != nil:
			return fmt.Errorf("read %s: %w", folder, err)
		case name == ".":
		case err != nil: // one student's folder must not keep the others from being read
			files = append(files, File{name, func() ([]byte, error) { return nil, err }})
		case hidden.MatchString(name) && d.IsDir():
			return fs.SkipDir
		case d.IsDir():
			files = append(files, File{Name: name + "/"})
		case !hidden.MatchString(name):
			files = append(files, onDisk(name, filepath.Join(folder, name)))
		}
		return nil
	})
	return sorted(files), err
}

// onDisk returns the file at a path, under a name. It follows a link to a file.
func onDisk(name, path string) File {
	return File{name, func() ([]byte, error) {
		switch info, err := os.Stat(path); {
		case err != nil || !info.Mode().IsRegular():
			return nil, ErrIrregular
		case info.Size() > testset.MaxUnpacked:
			return nil, errTooLarge
		}
		return os.ReadFile(path)
	}}
}

// inArchive unpacks at most limit bytes, and returns how many it keeps. Of the
// large files, it keeps only code and further archives.
func inArchive(ctx context.Context, data []byte, limit int64) (files []File, size int64, err error) {
	members, err := archive.Unpack(ctx, []archive.File{{Data: data}}, archive.Options{
		Limit: limit, Cores: 1,
		Wanted: func(name string, _ []byte) bool {
			return !hidden.MatchString(inside(name)) && (codeName(name) != "" || IsArchive(name))
		},
	})
	switch {
	case errors.Is(err, archive.ErrTooLarge):
		return nil, limit, errTooLarge
	case err != nil:
		return nil, 0, err
	case len(members) == 1 && !members[0].Member:
		return nil, 0, cmp.Or(members[0].Err, errors.New("it is not a zip or a tar, or it is damaged"))
	}
	for _, m := range members {
		size += int64(len(m.Data))
		files = append(files, File{inside(m.Name), func() ([]byte, error) { return m.Data, m.Err }})
	}
	for _, folder := range foldersIn(data) {
		if utf8.ValidString(folder) { // or it would not match the names that Unpack has decoded
			files = append(files, File{Name: inside(folder) + "/"})
		}
	}
	for i, f := range files { // what is hidden leaves only the folder that it is in
		if hidden.MatchString(f.Name) {
			files[i] = File{Name: hidden.ReplaceAllString(f.Name, "/")}
		}
	}
	return sorted(slices.DeleteFunc(files, func(f File) bool { return f.Name == "/" })), size, nil
}

// inside returns a member's name as a path that cannot lead out of its archive.
func inside(name string) string { return path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:] }

// foldersIn returns the folders that a zip or a tar lists, which Unpack leaves out.
func foldersIn(data []byte) (folders []string) {
	if zipped, err := packing.OpenZip(data); err == nil {
		for _, member := range zipped.File {
			if member.Mode().IsDir() {
				folders = append(folders, member.Name)
			}
		}
		return folders
	}
	var content io.Reader = bytes.NewReader(data)
	if packing.LooksGzipped(data) {
		content = packing.Gunzip(content)
	}
	for members := tar.NewReader(content); ; {
		header, err := members.Next()
		if err != nil {
			return folders
		}
		if header.Typeflag == tar.TypeDir {
			folders = append(folders, header.Name)
		}
	}
}

func sorted(files []File) []File {
	slices.SortStableFunc(files, func(a, b File) int { return model.CompareNames(a.Name, b.Name) })
	return files
}
