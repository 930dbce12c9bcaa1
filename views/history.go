package views

import (
	"slices"

	"energygen/internal/english"
	"energygen/internal/model"
	"energygen/views/link"
)

// History is one page of the history. A job whose upload is among Uploads stands
// for that whole upload.
type History struct {
	model.Overview
	Filter model.Filter
	Upload *Upload // set if the filter names one
	Report link.Report
}

func reportText(r link.Report) string {
	if r.Jobs == 0 {
		return "No job was left to be " + string(r.Action) + "."
	}
	return english.Capital(string(r.Action)) + " " + english.Count(r.Jobs, "job") + "."
}

func (h History) title() string {
	if h.Upload == nil {
		return "History"
	}
	return h.Upload.Title()
}

// firstPage returns the filter without the key of its page.
func (h History) firstPage() model.Filter {
	h.Filter.After, h.Filter.Before = 0, 0
	return h.Filter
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
func (h History) listsUploads() bool { return h.firstPage() == model.Filter{} }
