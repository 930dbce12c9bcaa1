package testset

import (
	"errors"
	"path"
	"slices"
	"strings"
)

// A link is an entry that stands for another of the same archive. Targets are
// looked up among the archive's names alone, never on a disk.
type link struct {
	target string
	hard   bool // target starts at the archive's top, not at the link's folder
}

// maxHops is how many links one path may lead through, as on Linux.
const maxHops = 40

var (
	errLinkLoop     = errors.New("the file is a link that leads round in a loop")
	errLinkOutside  = errors.New("the file is a link that leads out of the archive; pack the file itself")
	errLinkDangling = errors.New("the file is a link to a file that is not in the archive")
	errLinkToFolder = errors.New("a link to a folder, whose files are read under their own names")
)

// followLinks gives each link the content that it leads to, or an error.
func followLinks(entries []entry, room *room) []entry {
	if !slices.ContainsFunc(entries, func(e entry) bool { return e.link != nil }) {
		return entries
	}
	t := newTree(entries, room)
	followed := slices.Clone(entries)
	for i, e := range entries {
		if e.link != nil {
			followed[i] = t.follow(e)
			followed[i].name = e.name
			followed[i].counted = false // each copy costs as much to read as the first
		}
	}
	return followed
}

// A tree finds an archive's files and folders by their paths.
type tree struct {
	files map[string]*entry
	paths []string // sorted, so that a folder's files are together
	room  *room    // pays for each step, since paths can be made to take very many
}

func newTree(entries []entry, room *room) tree {
	t := tree{files: make(map[string]*entry, len(entries)), room: room}
	for i, e := range entries {
		at := fromTop(e.name)
		t.files[at] = &entries[i]
		t.paths = append(t.paths, at)
	}
	slices.Sort(t.paths)
	return t
}

// fromTop returns a name as a clean path that starts with a slash. One that
// climbs out of the archive keeps its dots, so that no link can reach it.
func fromTop(name string) string { return "/" + strings.TrimPrefix(path.Clean(name), "/") }

// follow walks from a link as a system would, one part of the path at a time,
// since a folder on the way may be a link too.
func (t tree) follow(start entry) entry {
	at, ahead := fromTop(start.name), "" // at is "" at the archive's top
	for here, hops := &start, 0; ; here = t.files[at] {
		if here != nil && here.link != nil {
			switch hops++; {
			case hops > maxHops:
				return entry{err: errLinkLoop}
			case here.link.hard:
				at = ""
			case path.IsAbs(here.link.target):
				return entry{err: errLinkOutside}
			default:
				at = parent(at)
			}
			ahead = here.link.target + "/" + ahead
			t.room.take(len(ahead))
		} else if ahead == "" {
			return t.arrive(at)
		}

		var part string
		switch part, ahead, _ = strings.Cut(ahead, "/"); {
		case !t.room.take(len(at)):
			return entry{err: ErrTooLarge}
		case part == ".." && at == "":
			return entry{err: errLinkOutside}
		case part == "..":
			at = parent(at)
		case part != "" && part != ".":
			at += "/" + part
		}
	}
}

func parent(at string) string { return at[:strings.LastIndexByte(at, '/')] }

// arrive returns what stands at the end of a walk.
func (t tree) arrive(at string) entry {
	if found := t.files[at]; found != nil {
		return *found
	}
	if i, _ := slices.BinarySearch(t.paths, at+"/"); i < len(t.paths) && strings.HasPrefix(t.paths[i], at+"/") {
		return entry{err: errLinkToFolder}
	}
	return entry{err: errLinkDangling}
}
