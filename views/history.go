package views

import (
	"slices"

	"energygen/internal/model"
	"energygen/views/link"
)

// History is one page of the history. A job whose upload is among Uploads stands
// for that whole upload.
type History struct {
	model.Overview
	Filter    model.Filter
	Upload    *Upload         // set if the filter names one
	Found     model.Overview  // the uploads that a search finds by their own names
	Selection model.Selection // the jobs on all the pages of the list
	Report    link.Report
}

func (h History) title() string {
	if h.Upload == nil {
		return "History"
	}
	return h.Upload.Title()
}

// pageWords names the first page and the next.
func (h History) pageWords() (first, next string) {
	if h.Upload != nil {
		return "First", "Next"
	}
	return "Newest", "Older"
}

// busy reports whether something on the page is still to end.
func (h History) busy() bool {
	return h.Upload != nil && h.Upload.busy() ||
		slices.ContainsFunc(h.Jobs, func(j model.Job) bool { return !j.State.Ended() || h.Uploads[j.Upload].Unfinished > 0 })
}

// refresh returns the milliseconds between the script's updates.
func (h History) refresh() int {
	if h.busy() {
		return 700
	}
	return 3000
}

// listsUploads reports whether each row stands for a whole upload, as it does without a filter.
func (h History) listsUploads() bool { return h.Filter.AllPages() == model.Filter{} }

// list returns the page's own place.
func (h History) list() link.List {
	if h.Upload == nil {
		return link.List{Filter: h.Filter}
	}
	return link.List{Filter: h.Filter, View: h.Upload.View}
}

// marksInvalid reports whether a job's row says that it is not a valid test.
func (h History) marksInvalid(job model.Job) bool {
	return showsInvalid(job, h.Filter.Valid == "false" || h.Upload != nil && h.Upload.IsTestSet())
}

// An activeFilter is one part of the filter, in words, and the filter without it.
type activeFilter struct {
	text    string
	without model.Filter
}

func (h History) activeFilters() (active []activeFilter) {
	add := func(text string, remove func(*model.Filter)) {
		without := h.Filter.AllPages()
		if remove(&without); without != h.Filter.AllPages() {
			active = append(active, activeFilter{text, without})
		}
	}
	f := h.Filter
	add("Name has “"+f.Name+"”", func(f *model.Filter) { f.Name = "" })
	add("In "+f.Folder, func(f *model.Filter) { f.Folder = "" })
	add("State: "+string(f.State), func(f *model.Filter) { f.State = "" })
	add("Expected answer: "+string(f.Verdict), func(f *model.Filter) { f.Verdict = "" })
	add("Program: "+f.Program, func(f *model.Filter) { f.Program = "" })
	add("Output: "+string(f.OutputVerdict), func(f *model.Filter) { f.OutputVerdict = "" })
	add("Valid test: "+f.Valid, func(f *model.Filter) { f.Valid = "" })
	return active
}
