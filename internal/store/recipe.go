package store

import (
	"database/sql/driver"
	"encoding/json"

	"energygen/internal/model"
	"energygen/internal/solver"
	"energygen/internal/solver/generate"
)

// DropTowers has a job stored as its Recipe alone, whether or not its Instance has been
// made. Its towers are then made whenever they are wanted. So thousands of samples
// are submitted at once, and in one small commit.
func (job *NewJob) DropTowers() {
	if job.Instance != nil { // or else Finish adds the extent
		job.extent, job.Instance = job.Instance.Extent(), nil
	}
}

// LikeField is DropTowers for a job that solves a random field again, with other constants.
func (job *NewJob) LikeField(field model.Job, constants solver.Constants) {
	job.extent, job.constants = field.Extent, constants
}

// instanceOf unpacks a job's stored towers, or makes them if they were dropped.
func instanceOf(blob []byte, towers int, constants solver.Constants, recipe *generate.Recipe) (*solver.Instance, error) {
	if len(blob) == 0 && recipe != nil {
		in, err := recipe.Instance()
		if err == nil {
			in.Constants = constants // which differ if the field is being solved again
		}
		return in, err
	}
	unpacked, err := decodeTowers(blob, towers)
	return &solver.Instance{Constants: constants, Towers: unpacked}, err
}

// A jsonColumn reads and writes a pointer as JSON text, with NULL for nil.
type jsonColumn[T any] struct{ pointer **T }

func asJSON[T any](pointer **T) jsonColumn[T] { return jsonColumn[T]{pointer} }

func (c jsonColumn[T]) Value() (driver.Value, error) {
	if *c.pointer == nil {
		return nil, nil
	}
	text, err := json.Marshal(*c.pointer)
	return string(text), err
}

func (c jsonColumn[T]) Scan(value any) error {
	if text, ok := value.(string); ok {
		return json.Unmarshal([]byte(text), c.pointer)
	}
	return nil
}
