package testset

import (
	"cmp"
	"hash/maphash"
	"maps"
	"path"
	"slices"
	"strings"
)

var digestSeed = maphash.MakeSeed()

// markCopies finds the students who sent the tests back with their outputs. Such a
// folder has a name of its own, outputs beside its tests, and only tests that
// another folder has too. Its outputs then go to the originals, under that name.
func markCopies(files []*file) {
	folders, outputs, hasOutputs := make(map[string][]*file), make(map[string]int), make(map[string]int)
	for _, f := range filter(files, func(f *file) bool { return f.kind == sureResult && !f.isAnswer() }) {
		outputs[f.stem] = 1
	}
	for _, f := range filter(files, func(f *file) bool { return f.kind == sureTest }) {
		folder := path.Dir(f.stem)
		folders[folder], hasOutputs[folder] = append(folders[folder], f), max(hasOutputs[folder], outputs[f.stem])
	}
	originals := make(map[uint64]*file)
	for _, folder := range slices.SortedFunc(maps.Keys(folders), func(a, b string) int { // the likeliest original first
		return cmp.Or(hasOutputs[a]-hasOutputs[b], len(folders[b])-len(folders[a]), len(ownWords(a))-len(ownWords(b)), cmp.Compare(a, b))
	}) {
		tests := folders[folder]
		addsNone := !slices.ContainsFunc(tests, func(f *file) bool { return originals[f.digest] == nil })
		for _, f := range tests {
			old := cmp.Or(originals[f.digest], f)
			originals[f.digest] = old
			if there := path.Dir(old.stem); addsNone && hasOutputs[folder] > 0 && len(tests) > 1 && senderOf(folder, there) != "" {
				f.original, f.sender, old.sender = old, senderOf(folder, there), senderOf(there, folder)
			}
		}
	}
	for _, f := range files { // the answers that came back must not take the place of the originals'
		if tests := folders[path.Dir(f.stem)]; f.isAnswer() && tests != nil && tests[0].original != nil {
			f.kind, f.reason = ignored, reasonCopy
		}
	}
}

// senderOf returns the name that one folder's path adds to another's, if any.
func senderOf(folder, other string) string {
	if name := foldersOnlyIn(folder, other); len(ownWords(name)) > 0 {
		return name
	}
	return ""
}

// ownWords leaves out such as "sample" and "subtask2", since groups often repeat each other's tests.
func ownWords(folder string) []token {
	return filter(split(folder), func(t token) bool { return !t.isShortNumber() && !slices.Contains(groupWords, t.text) })
}

// foldersOnlyIn returns a folder's path without the folders that another path has too.
func foldersOnlyIn(folder, other string) string {
	shared := strings.Split(strings.ToLower(other)+"/.", "/")
	return strings.Join(filter(strings.Split(folder, "/"), func(name string) bool { return !slices.Contains(shared, strings.ToLower(name)) }), "/")
}
