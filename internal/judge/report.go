package judge

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"energygen/internal/english"
	"energygen/internal/solver"
)

// Report returns the result for a person to read.
func (r Result) Report() string {
	t := r.Failure
	if t == nil {
		return fmt.Sprintf("Passed %s with seed %d.\nThat is no proof: another -seed, or more -tests, may yet find a failure.\n",
			english.Count(r.Passed, "case"), r.Seed)
	}
	headline := fmt.Sprintf("%s on case %d with seed %d", t.Verdict, r.Passed+1, r.Seed)
	if n := len(t.Instance.Towers); n < r.FoundWith {
		headline += fmt.Sprintf(", shrunk from %d towers to %d", r.FoundWith, n)
	}
	paragraphs := []string{headline + ".\n", "Input:\n" + string(t.Input()), t.outputs(), t.working(), t.certainty()}
	if r.Unsteady {
		paragraphs = append(paragraphs, "Given this input again, your program did something else. Look for a variable that\nis never set, an index out of range, or randomness.\n")
	}
	if r.Cause != nil {
		paragraphs = append(paragraphs, fmt.Sprintf("Likely cause: %s.\n%s\nThat mistake predicts your output in all %s.\n",
			r.Cause.Title, wrap(r.Cause.Lesson), english.Count(r.Runs, "run")))
	}
	return strings.Join(paragraphs, "\n")
}

// outputs sets what the program printed beside the right answer.
func (t *Trial) outputs() string {
	const shown = 6 // lines of each stream
	var b strings.Builder
	switch lines := printable(t.Stdout); len(lines) {
	case 0:
		b.WriteString("Your output:  (nothing)\n")
	case 1:
		fmt.Fprintf(&b, "Your output:  %s\n", lines[0])
	default:
		if len(lines) > shown {
			lines = append(lines[:shown], "...")
		}
		fmt.Fprintf(&b, "Your output:\n  %s\n", strings.Join(lines, "\n  "))
	}
	// How far a program had got when it was stopped differs from run to run.
	if lines := printable(t.Stderr); len(lines) > 0 && t.Verdict != WrongAnswer && !t.TooSlow && !t.Flooded {
		if len(lines) > 2*shown {
			lines = slices.Concat(lines[:shown], []string{"..."}, lines[len(lines)-shown:])
		}
		fmt.Fprintf(&b, "Your stderr:\n  %s\n", strings.Join(lines, "\n  "))
	}
	fmt.Fprintf(&b, "Right answer: %d\n", t.Solution.Energy)
	return b.String()
}

// printable splits output into lines that are short, and safe to send to a terminal.
func printable(output string) (lines []string) {
	const longest = 160
	for line := range strings.Lines(strings.TrimSpace(output)) {
		runes := []rune(strings.TrimRight(line, "\r\n"))
		if len(runes) > longest {
			runes = append(runes[:longest], []rune("...")...)
		}
		line = string(runes)
		if slices.ContainsFunc(runes, func(r rune) bool { return r != '\t' && !unicode.IsPrint(r) }) {
			line = strconv.Quote(line)
		}
		lines = append(lines, line)
	}
	return lines
}

// working lists the best orientations, and adds up what they yield.
func (t *Trial) working() string {
	const mostListed = 15 // pairs; more are only counted
	in, best := t.Instance, t.Solution.Towers
	var b strings.Builder
	b.WriteString("The best orientations yield:\n")
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	var sum int64
	row := func(what, how string, energy int64) {
		_, _ = fmt.Fprintf(table, "  %s\t%s\t%7d\n", what, how, energy) // a Builder takes everything
		sum += energy
	}
	for i, tower := range in.Towers {
		how := fmt.Sprintf("stays at %d", tower.Initial.Degrees())
		if best[i].Optimal != tower.Initial {
			how = fmt.Sprintf("turns from %d to %d", tower.Initial.Degrees(), best[i].Optimal.Degrees())
		}
		row(fmt.Sprintf("tower %d", i+1), how, in.Passive(tower.Initial, best[i].Optimal))
	}
	apart := [3]string{"same orientation", "a quarter turn apart", "a half turn apart"}
	var counts [len(apart)]int64
	for i, a := range in.Towers {
		for k := i + 1; k < len(in.Towers); k++ {
			if !in.Paired(a, in.Towers[k]) {
				continue
			}
			turns := best[i].Optimal.QuarterTurns(best[k].Optimal)
			if t.Solution.Pairs <= mostListed {
				row(fmt.Sprintf("pair %d, %d", i+1, k+1), apart[turns], pairYield(in, turns))
			} else {
				counts[turns]++
			}
		}
	}
	for turns, count := range counts {
		if count > 0 {
			row(english.Count(count, "pair"), apart[turns], count*pairYield(in, turns))
		}
	}
	if t.Solution.Pairs == 0 && len(in.Towers) > 1 {
		row("no pairs", "out of range, or share x or y", 0)
	}
	row("total", "", sum)
	_ = table.Flush()
	return b.String()
}

func pairYield(in *solver.Instance, quarterTurns int) int64 { return 2 * in.G * int64(1-quarterTurns) }

// certainty says what follows from the trial alone, with no guess.
func (t *Trial) certainty() string {
	var says string
	switch right := t.Solution.Energy; {
	case t.TooSlow:
		says = "Your program was still running at the limit, and was stopped. The flag -time sets the limit."
	case t.Crash != "":
		says = "Your program ended with " + t.Crash + ". A contest accepts only exit status 0."
	case t.Flooded:
		says = fmt.Sprintf("Your program was stopped after it had printed %d KiB.", maxOutput>>10)
	case t.Verdict == NotOneInteger:
		says = "Print the energy and nothing else, with no decimal point. Debugging output can go to stderr."
	case t.Answer > right:
		says = "Your answer is above the optimum. No orientations reach it, so the fault is in what your program counts, not only in what it tries."
	default:
		says = "Your answer is below the optimum: your program misses these orientations, or counts less for them."
	}
	return wrap(says) + "\n"
}

// wrap breaks a paragraph into lines that fit a terminal.
func wrap(paragraph string) string {
	const width = 80
	var lines []string
	for word := range strings.FieldsSeq(paragraph) {
		if last := len(lines) - 1; last >= 0 && len([]rune(lines[last]+word)) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
