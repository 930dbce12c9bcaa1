package model

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"energygen/internal/solver"
)

// A Counter counts an upload's jobs, and keeps the counts true as the jobs end.
type Counter struct {
	all          Folder
	folders      []*Folder // in the order of their first jobs
	programs     map[string]*Checks
	pace         Pace
	unfinished   []unfinishedJob // by id
	withoutCurve []Job
}

// An unfinishedJob is what it takes to count a job when it ends.
type unfinishedJob struct {
	id     int64
	folder *Folder // nil once it has ended
	towers int
	curve  bool // it HasCurve
	Reported
}

// NewCounter counts jobs, which must be in the order of their ids.
func NewCounter(jobs []*Job, now time.Time) *Counter {
	c := &Counter{all: Folder{First: jobs[0].ID}, programs: make(map[string]*Checks), pace: newPace(now)}
	depth, folders := folderDepth(jobs), make(map[string]*Folder)
	for _, job := range jobs {
		path := folderOf(job.Name, depth)
		if folders[path] == nil {
			folders[path] = &Folder{Path: path, First: job.ID}
			c.folders = append(c.folders, folders[path])
		}
		c.add(job, folders[path])
	}
	return c
}

func (c *Counter) add(job *Job, folder *Folder) {
	c.all.add(job)
	folder.add(job)
	if c.all.LackCurves > len(c.withoutCurve) && c.all.LackCurves <= FewJobs {
		c.withoutCurve = append(c.withoutCurve, Job{ID: job.ID, Name: job.Name})
	}
	for program := range job.Outputs {
		if c.programs[program] == nil {
			c.programs[program] = new(Checks)
		}
		c.programs[program].Given++
	}
	if job.State.Ended() {
		c.end(job, folder)
	} else {
		c.unfinished = append(c.unfinished, unfinishedJob{job.ID, folder, job.Towers, job.HasCurve(), job.Reported})
		c.pace.expect(job.Towers)
	}
}

// End counts a job as ended, unless it is counted so already.
func (c *Counter) End(id int64, state State, energy int64, now time.Time) {
	i, found := slices.BinarySearchFunc(c.unfinished, id, func(job unfinishedJob, id int64) int { return cmp.Compare(job.id, id) })
	if !found || c.unfinished[i].folder == nil {
		return
	}
	was := &c.unfinished[i]
	c.end(&Job{State: state, Towers: was.towers, TracesCurve: was.curve, Reported: was.Against(energy), Totals: solver.Totals{Energy: energy}}, was.folder)
	c.pace.end(was.towers, now)
	if was.folder = nil; c.all.Unfinished == 0 {
		c.unfinished = nil
	}
}

func (c *Counter) end(job *Job, folder *Folder) {
	c.all.end(job)
	folder.end(job)
	for program, value := range job.Outputs {
		c.programs[program].add(job.verdictOn(true, value))
	}
}

// Summary returns the counts as they stand. It leaves the Upload and the Edition empty.
func (c *Counter) Summary() Summary {
	s := Summary{Tally: c.all.Tally, First: c.all.First, Last: c.all.Last, WithoutCurve: c.withoutCurve}
	if s.Unfinished > 0 {
		s.Pace = c.pace
	}
	if len(c.folders) > 1 {
		for _, folder := range c.folders {
			s.Folders = append(s.Folders, *folder)
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(c.programs), CompareNames) {
		s.Programs = append(s.Programs, Program{name, *c.programs[name]})
	}
	return s
}

// add counts what is known of a job from the start.
func (f *Folder) add(job *Job) {
	f.Last = job.ID
	f.Jobs++
	f.Unfinished++
	countIf(&f.Answers.Given, job.Expected != nil)
	countIf(&f.Outputs.Given, job.HasOutput)
	countIf(&f.Curves, job.HasCurve())
	countIf(&f.LackCurves, job.HasInstance() && !job.HasCurve())
	countIf(&f.Fields, job.Towers > solver.ContestTowers || job.HasInstance() && job.Validity.Status == OtherFormat && job.Expected == nil)
	countIf(&f.CRLF, job.Validity.Status == ValidCRLF)
	countIf(&f.Invalid, job.Validity.Status == Invalid || job.Validity.Status == OtherFormat)
}

// end counts how a job has ended.
func (f *Folder) end(job *Job) {
	f.Unfinished--
	countIf(&f.Failed, job.State == Failed)
	countIf(&f.Cancelled, job.State == Cancelled)
	countIf(&f.DoneCurves, job.HasCurveNow())
	countIf(&f.Retryable, job.State != Done && job.HasInstance())
	f.Answers.add(job.Verdict())
	f.Outputs.add(job.OutputVerdict())
}

func (c *Checks) add(verdict Verdict) {
	countIf(&c.Match, verdict == Match)
	countIf(&c.Mismatch, verdict == Mismatch)
}

func countIf(count *int, condition bool) {
	if condition {
		*count++
	}
}

// MaxFolders is the most that a summary lists. Some judges give every test its own.
const MaxFolders = 60

// folderDepth returns how many levels of folders can be told apart within MaxFolders.
func folderDepth(jobs []*Job) int {
	for depth := 1; ; depth++ {
		paths, deeper := make(map[string]bool), false
		for _, job := range jobs {
			if paths[folderOf(job.Name, depth)] = true; len(paths) > MaxFolders {
				return depth - 1
			}
			deeper = deeper || strings.Count(job.Name, "/") > depth
		}
		if !deeper {
			return depth
		}
	}
}

// folderOf returns the first few folders of a name, such as "a/b/" of "a/b/c/1.in" for a depth of 2.
func folderOf(name string, depth int) string {
	end := 0
	for range depth {
		end += strings.IndexByte(name[end:], '/') + 1
	}
	return name[:end]
}
