package main

import (
	"context"
	"fmt"
	"slices"
)

// sweep times the two million-tower fields from one large domain to many small ones.
func (b *bench) sweep(ctx context.Context) error {
	return b.timeEach(ctx, slices.Concat(fullGrid.at(3, 7, 9, 11, 13, 17, 23), sparse.at(3, 7, 13, 19, 47)))
}

// againstBaseline times the other fields, if there is a build to compare with.
func (b *bench) againstBaseline(ctx context.Context) error {
	if b.baseline("solve") == "" {
		fmt.Println("This section needs -baseline.")
		return nil
	}
	return b.timeEach(ctx, slices.Concat(workloads, weak.at(121), shapes))
}

// timeEach times solve on each workload, in turns with the baseline's if there is one.
func (b *bench) timeEach(ctx context.Context, all []workload) error {
	columns, baseline := []string{"workload", "wall", "CPU", "memory"}, b.baseline("solve")
	if baseline != "" {
		columns = append(columns, "baseline wall", "wall ratio", "memory ratio")
	}
	heading(columns...)
	for _, w := range chosen(all) {
		ours, err := b.solving("workload", w.instance(1))
		if err != nil {
			return err
		}
		trials := []trial{ours}
		if baseline != "" {
			trials = append(trials, trial{ours.input, []string{baseline}})
		}
		used, err := b.compare(ctx, trials...)
		if err != nil {
			return err
		}
		us := used[0]
		cells := []string{w.name, seconds(us.wall), seconds(us.cpu), us.mebibytes()}
		for _, other := range used[1:] {
			if other.stdout != us.stdout {
				return fmt.Errorf("on %s, solve says %s and the baseline says %s", w.name, us.stdout, other.stdout)
			}
			cells = append(cells, seconds(other.wall), ratio(us.wall, other.wall), ratio(us.peakKiB, other.peakKiB))
		}
		row(cells...)
	}
	return nil
}
