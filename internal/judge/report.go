package judge

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"energygen/internal/english"
	"energygen/internal/judge/runner"
	"energygen/internal/solver"
	"energygen/internal/solver/textbook"
)

// MostShown is the most towers of a failure that a report prints whole.
const MostShown = 12

// Report returns the result for a person to read: the failing case, the leads from
// the surest down, and then how the right answer comes about.
func (r Result) Report() string { return r.report(MostShown) }

// FullReport is Report with the failing input, however long that is.
func (r Result) FullReport() string { return r.report(solver.ContestTowers) }

func (r Result) report(mostTowers int) string {
	t := r.Failure
	if t == nil {
		return paragraphs(r.passed(), r.finding())
	}
	input := "Input:\n" + string(t.Input())
	if n := len(t.Instance.Towers); n > mostTowers {
		input = wrap(fmt.Sprintf("The input is too long to show: it has %d towers and %s, with R = %d, G = %d and P = %d.",
			n, english.Count(t.Solution.Pairs, "pair"), t.Instance.R, t.Instance.G, t.Instance.P))
	}
	leads := []string{r.certainty(), r.cause(), r.location(), r.unsteadiness(), r.finding()}
	if r.findingOnFailure() {
		leads = []string{r.finding(), r.certainty(), r.cause(), r.location(), r.unsteadiness()}
	}
	report := paragraphs(r.headline(), input, t.outputs(), paragraphs(leads...))
	if !r.NeedsWorking() {
		return report
	}
	return paragraphs(report, t.side(), t.working(), t.sum())
}

// NeedsWorking reports whether it helps to see how the right answer comes about.
// It does not if the program gave no answer, or went wrong before it weighed any turn.
func (r Result) NeedsWorking() bool {
	return r.Verdict() == WrongAnswer && !r.SameOutput && r.Place != Setup && r.Place != Size
}

// paragraphs puts an empty line between those that are not empty. Each ends its last line.
func paragraphs(all ...string) string {
	return strings.Join(slices.DeleteFunc(all, func(p string) bool { return p == "" }), "\n")
}

func (r Result) passed() string {
	what := english.Count(r.Passed, "case")
	if r.SetSize > 0 {
		what = fmt.Sprintf("the set's %s, and then %s", english.Count(r.SetSize, "test"), what)
	}
	return fmt.Sprintf("Passed %s with seed %d.\nThat is no proof: another -seed, or more -tests, may yet find a failure.\n", what, r.Seed)
}

func (r Result) headline() string {
	headline := fmt.Sprintf("%s on case %d with seed %d", r.Failure.Verdict, r.Passed+1, r.Seed)
	if r.FailedTest != "" {
		headline = fmt.Sprintf("%s on test %s", r.Failure.Verdict, Printable(r.FailedTest))
	}
	if n := len(r.Failure.Instance.Towers); n < r.FoundWith {
		headline += fmt.Sprintf(", shrunk from %d towers to %d", r.FoundWith, n)
	} else if r.FailedTest != "" {
		headline += ", or on a simpler case that was made from it"
	}
	return headline + ".\n"
}

func (r Result) unsteadiness() string {
	if !r.Unsteady {
		return ""
	}
	return wrap("Given this input again, your program did something else, so the input alone does not decide its output.")
}

// finding shows the sanitizers' report.
func (r Result) finding() string {
	f := r.Finding
	if f == nil {
		return ""
	}
	lead := "A build with sanitizers stops on this input:"
	switch towers := english.Count(len(r.FindingOn.Towers), "tower"); {
	case r.Failure == nil:
		lead = "Warning: every answer was right, but the program has undefined behaviour, and may fail with another compiler. " +
			"A build with sanitizers stops on a case of " + towers + ":"
	case !r.findingOnFailure():
		lead = "A build with sanitizers stops on another case, of " + towers + ":"
	}
	return fmt.Sprintf("%s  %s:%d: %s\n    %s\n", wrap(lead), Printable(f.Path), f.Line, Printable(f.What), Printable(f.Source))
}

// location says what the experiments showed.
func (r Result) location() string {
	if len(r.Facts) == 0 {
		return ""
	}
	var b strings.Builder
	if r.Place == "" {
		b.WriteString("Experiments do not decide where the fault lies. They show this:\n")
	} else {
		fmt.Fprintf(&b, "Look at: %s\n%s", r.Place, wrap(meanings[r.Place]))
	}
	for _, fact := range r.Facts {
		b.WriteString(wrapAfter("  - ", fact))
	}
	return b.String()
}

func (r Result) cause() string {
	if r.Cause == nil {
		return ""
	}
	return fmt.Sprintf("Likely cause: %s.\n%sThat mistake predicts your output in all %s.\n",
		r.Cause.Title, wrap(r.Cause.Lesson), english.Count(r.Runs, "run"))
}

// outputs sets what the program printed beside the right answer.
func (t *Trial) outputs() string {
	const shown = 6 // lines of each stream
	var b strings.Builder
	switch lines := printableLines(t.Stdout); len(lines) {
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
	if lines := printableLines(t.Stderr); len(lines) > 0 && t.Verdict != WrongAnswer && !t.stopped() && !t.Flooded {
		if len(lines) > 2*shown {
			lines = slices.Concat(lines[:shown], []string{"..."}, lines[len(lines)-shown:])
		}
		fmt.Fprintf(&b, "Your stderr:\n  %s\n", strings.Join(lines, "\n  "))
	}
	fmt.Fprintf(&b, "Right answer: %d\n", t.Solution.Energy)
	return b.String()
}

// printableLines splits output into lines that are Printable.
func printableLines(output string) (lines []string) {
	for line := range strings.Lines(strings.TrimSpace(output)) {
		lines = append(lines, Printable(strings.TrimRight(line, "\r\n")))
	}
	return lines
}

// Printable returns text as one short line that is safe to send to a terminal.
func Printable(text string) string {
	const longest = 160
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return r != '\t' && !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// working lists the best orientations, and adds up what they yield.
func (t *Trial) working() string {
	const mostListed = 15 // pairs; more are only counted
	in, best := t.Instance, t.Solution.Towers
	if len(in.Towers) > MostShown {
		return ""
	}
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

// sum gives the right answer as a solution by two minimum cuts computes it, if there are pairs to cut.
func (t *Trial) sum() string {
	if t.Solution.Pairs == 0 {
		return ""
	}
	working := textbook.Solve(t.Instance)
	sum := fmt.Sprintf("The right answer is %s, with M pairs:\n  %s\n", textbook.Formula, working.Sum())
	if working.Cuts[0].Cost != working.Cuts[1].Cost {
		sum += "The first cut is for the bit that is 1 at 180 and 270, the second at 90 and 180.\n"
	}
	return sum
}

func pairYield(in *solver.Instance, quarterTurns int) int64 { return 2 * in.G * int64(1-quarterTurns) }

// certainty says what follows from the runs alone, with no guess.
func (r Result) certainty() string {
	switch {
	case r.FileUse != "":
		return wrap("Your program's output never changes, and it " + r.FileUse + ". It must use no file, but only standard input and output.")
	case r.SameOutput && strings.TrimSpace(r.Failure.Stdout) != "":
		return wrap("Your program printed the same on every input. " + r.Failure.ending())
	}
	return wrap(r.Failure.ending())
}

// decorated matches an integer with a plus sign or leading zeros.
var decorated = regexp.MustCompile(`^\s*[-+]?\d+\s*$`)

// ending says how a run failed, unless it only printed a wrong number.
func (t *Trial) ending() string {
	switch {
	case t.TooSlow:
		return "Your program was still running at the limit, and was stopped. The flag -time sets the limit."
	case t.OutOfMemory:
		return "Your program needed more memory than it may have, counting its stack. The flag -memory sets the limit."
	case t.Crash != "":
		return "Your program ended with " + t.Crash + ". A contest accepts only exit status 0."
	case t.Flooded:
		return fmt.Sprintf("Your program was stopped after it had printed %d KiB.", runner.MaxOutput>>10)
	case strings.TrimSpace(t.Stdout) == "":
		return "Your program printed nothing. The energy must go to standard output."
	case t.Verdict == NotOneInteger && decorated.MatchString(t.Stdout):
		return "The contest compares your output with the answer as text, so print no plus sign, no leading zero and no -0."
	case t.Verdict == NotOneInteger:
		return "Print the energy and nothing else, with no decimal point. Debugging output can go to stderr."
	}
	return ""
}

// side says on which side of the optimum a wrong answer is.
func (t *Trial) side() string {
	if t.excess() > 0 {
		return wrap("Your answer is above the optimum: no orientations yield that much.")
	}
	return wrap("Your answer is below the optimum: your program misses the best orientations, or counts less for them.")
}

// unbreakable matches a word, a quotation, or the like of "G = 1".
var unbreakable = regexp.MustCompile(`"[^"]*"\S*|\S+(?: = \S+)?`)

// wrap breaks a paragraph into lines that fit a terminal, and ends the last.
func wrap(paragraph string) string { return wrapAfter("", paragraph) }

// wrapAfter is wrap with a mark before the first line, and the others indented to match.
func wrapAfter(mark, paragraph string) string {
	width := 80 - len(mark)
	var lines []string
	for _, word := range unbreakable.FindAllString(paragraph, -1) {
		if last := len(lines) - 1; last >= 0 && len([]rune(lines[last]+word)) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	if len(lines) == 0 {
		return ""
	}
	return mark + strings.Join(lines, "\n"+strings.Repeat(" ", len(mark))) + "\n"
}
