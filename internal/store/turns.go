package store

import (
	"cmp"
	linked "container/list"
	"slices"
)

// turns is the order in which the queued jobs of one lane will start.
//
// Each upload's jobs stand in a line, by their ids, and the lines stand in a ring.
// The line at the front gives its first job and goes to the back. So the next job is
// always of the upload that has waited longest for a turn. With uploads of 4, 1 and 2
// jobs, the order is a1 b1 c1 a2 c2 a3 a4.
//
// Taking a job costs the same however many are waiting.
type turns struct {
	ring  linked.List               // of *line
	lines map[int64]*linked.Element // by upload
}

func newTurns() *turns { return &turns{lines: make(map[int64]*linked.Element)} }

// A line is never empty while it is in the ring.
type line struct{ jobs []jobKey }

func lineAt(place *linked.Element) *line { return place.Value.(*line) }

// find returns how many of the line's jobs come before a job, and whether that job is there.
func (l *line) find(id int64) (before int, found bool) {
	return slices.BinarySearchFunc(l.jobs, id, func(job jobKey, id int64) int { return cmp.Compare(job.id, id) })
}

// add puts a job in its upload's line. A new line joins the ring at the back.
func (t *turns) add(job jobKey) {
	if t.lines[job.upload] == nil {
		t.lines[job.upload] = t.ring.PushBack(new(line))
	}
	l := lineAt(t.lines[job.upload])
	if i, found := l.find(job.id); !found {
		l.jobs = slices.Insert(l.jobs, i, job)
	}
}

// remove takes a job out of its line, if it is there.
func (t *turns) remove(job jobKey) {
	place := t.lines[job.upload]
	if place == nil {
		return
	}
	l := lineAt(place)
	switch i, found := l.find(job.id); {
	case !found:
	case len(l.jobs) == 1:
		t.ring.Remove(place)
		delete(t.lines, job.upload)
	case i == 0:
		l.jobs = l.jobs[1:] // which, unlike Delete, moves no other job
	default:
		l.jobs = slices.Delete(l.jobs, i, i+1)
	}
}

// take removes the next jobs, as many as fit the batch, and returns them.
func (t *turns) take(b Batch) (jobs []jobKey) {
	for towers := 0; t.ring.Len() > 0 && len(jobs) < b.Jobs; {
		next := lineAt(t.ring.Front()).jobs[0]
		if towers += next.towers; towers > b.Towers && len(jobs) > 0 {
			break
		}
		t.ring.MoveToBack(t.ring.Front())
		t.remove(next)
		jobs = append(jobs, next)
	}
	return jobs
}

// putBack undoes a take.
func (t *turns) putBack(jobs []jobKey) {
	for _, job := range slices.Backward(jobs) {
		t.add(job)
		t.ring.MoveToFront(t.lines[job.upload])
	}
}

// ahead returns how many of the jobs that are waiting now will start before a job.
func (t *turns) ahead(job jobKey) (ahead int) {
	own := t.lines[job.upload]
	if own == nil {
		return 0
	}
	// Every line has one turn for each job that is before this one in its own line.
	// The lines in front of its own have one more.
	before, _ := lineAt(own).find(job.id)
	turnsEach := before + 1
	for place := t.ring.Front(); place != nil; place = place.Next() {
		if place == own {
			turnsEach = before
		}
		ahead += min(len(lineAt(place).jobs), turnsEach)
	}
	return ahead
}
