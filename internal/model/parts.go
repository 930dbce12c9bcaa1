package model

// FreeCurveTowers is the most towers of a job that has its curve without asking.
// Tracing it takes a moment, so it is done when the curve is wanted: submitting
// pays nothing for it, and it takes no space in the database.
const FreeCurveTowers = 1_000

// HasCurve reports whether the job has a curve, or will have once it is done.
func (j Job) HasCurve() bool { return j.TracesCurve || j.HasInstance() && j.Towers <= FreeCurveTowers }

// HasCurveNow reports whether the job is done, and has a curve.
func (j Job) HasCurveNow() bool { return j.State == Done && j.HasCurve() }

// CheckInstance returns a StateError unless the job has an instance.
func (j Job) CheckInstance() error {
	if !j.HasInstance() {
		return StateError{j, unreadable}
	}
	return nil
}

// CheckResult returns a StateError unless the job has a result.
func (j Job) CheckResult() error {
	if j.State != Done {
		return StateError{j, "only a job that is done has a result"}
	}
	return nil
}

const unreadable = "its file could not be read, so it has no towers; correct the file and submit it again"
