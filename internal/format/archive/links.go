package archive

import (
	"errors"
	"maps"
	"path"
	"slices"
	"strings"
)

// maxHops is how many links one path may lead through, as on Linux.
const maxHops = 40

// ErrLinkToFolder is the Err of a File that is a link to a folder.
var ErrLinkToFolder = errors.New("a link to a folder, whose files are read under their own names")

var (
	errLinkLoop     = errors.New("the file is a link that leads round in a loop")
	errLinkOutside  = errors.New("the file is a link that leads out of the archive; pack the file itself")
	errLinkDangling = errors.New("the file is a link to a file that is not in the archive")
)

// followLinks completes the members of one archive: it gives each symbolic link
// the content that it leads to, or an error.
func (p *pass) followLinks(entries []entry) []entry {
	var t tree
	for i, e := range entries {
		if e.link != "" {
			if t.files == nil {
				t = newTree(entries)
			}
			found, err := p.follow(t, e)
			if err != nil {
				found.Err = err
			}
			entries[i].Data, entries[i].Err = found.Data, found.Err
			p.unpacked.Add(int64(found.size)) // each copy costs as much to read as the first
		}
		entries[i].Member = true
	}
	return entries
}

// A tree finds an archive's files and folders by their paths.
type tree struct {
	files map[string]*entry
	paths []string // sorted, so that a folder's files are together
}

func newTree(entries []entry) tree {
	files := make(map[string]*entry, len(entries))
	for i, e := range entries {
		files["/"+cleanPath(e.Name)] = &entries[i]
	}
	return tree{files, slices.Sorted(maps.Keys(files))}
}

// cleanPath returns a name as a path from the archive's top. One that climbs out
// of the archive keeps its dots, so that no link can reach it.
func cleanPath(name string) string { return strings.TrimPrefix(path.Clean(name), "/") }

// follow walks from a link as a system would, one part of the path at a time,
// since a folder on the way may be a link too. The steps count against the limit,
// because a path can be made to take very many.
func (p *pass) follow(t tree, start entry) (entry, error) {
	at, ahead := "/"+cleanPath(start.Name), "" // at is "" at the archive's top
	for here, hops := &start, 0; ; here = t.files[at] {
		if here != nil && here.link != "" {
			if hops++; hops > maxHops {
				return entry{}, errLinkLoop
			} else if path.IsAbs(here.link) {
				return entry{}, errLinkOutside
			}
			at, ahead = parent(at), here.link+"/"+ahead
			p.unpacked.Add(int64(len(ahead)))
		} else if ahead == "" {
			return t.arrive(at)
		}
		if err := p.spend(len(at)); err != nil {
			return entry{}, err
		}

		var part string
		switch part, ahead, _ = strings.Cut(ahead, "/"); {
		case part == ".." && at == "":
			return entry{}, errLinkOutside
		case part == "..":
			at = parent(at)
		case part != "" && part != ".":
			at += "/" + part
		}
	}
}

func parent(at string) string { return at[:strings.LastIndexByte(at, '/')] }

// arrive returns what stands at the end of a walk.
func (t tree) arrive(at string) (entry, error) {
	if found := t.files[at]; found != nil {
		return *found, nil
	}
	if i, _ := slices.BinarySearch(t.paths, at+"/"); i < len(t.paths) && strings.HasPrefix(t.paths[i], at+"/") {
		return entry{}, ErrLinkToFolder
	}
	return entry{}, errLinkDangling
}
