package testset

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"energygen/internal/model"
	"energygen/internal/solver"
)

func TestTheFamilyDecidesWhatAFileIs(t *testing.T) {
	const tests = "t/1.in t/2.in t/1.ans=1 t/2.ans=2 "
	checkLayouts(t, []layout{
		{"all empty", tests + "bob/1.txt= bob/2.txt=", "t/1.in=1/! t/2.in=2/!"},
		{"all wordy, beside the tests", tests + "t/1.txt=prose t/2.txt=prose", "t/1.in=1/! t/2.in=2/!"},
		{"rows of numbers, in a class", tests + "al/1.txt=1 al/2.txt=2 bob/1.txt=broken bob/2.txt=source", "t/1.in=1/1/! t/2.in=2/2/!"},
		{"but not by themselves", "a1/1.txt a1/2.txt big/1.txt=broken big/2.txt=broken", "a1/1.txt a1/2.txt big/1.txt! big/2.txt!"},
		{"one output", tests + "bob/2.out=9", "t/1.in=1 t/2.in=2/9"},
		{"one wordy output, in a class", tests + "al/1.txt=1 al/2.txt=2 bob/2.txt=prose", "t/1.in=1/1 t/2.in=2/2/!"},
		{"but not by itself", tests + "bob/2.txt=prose", "t/1.in=1 t/2.in=2 -bob/2.txt"},
		{"nor in another shape", tests + "al/1.txt=1 al/2.txt=2 draft2.txt=prose", "t/1.in=1/1 t/2.in=2/2 -draft2.txt"},
		{"all wrong, in .ans files", tests + "bob/1.ans=5 bob/2.ans=6", "t/1.in=1/5 t/2.in=2/6"},
		{"a student's logs", tests + "bob/1.out=1 bob/2.out=2 bob/1.log=prose bob/2.log=prose", "t/1.in=1/1 t/2.in=2/2 -bob/1.log -bob/2.log"},
		{"sources and documents", tests + "al/1.txt=1 al/2.txt=2 doc/1.md=prose doc/2.md=prose src/1.c=source src/2.c=source t/1.err= t/2.err=",
			"t/1.in=1/1 t/2.in=2/2 -doc/1.md -doc/2.md -src/1.c -src/2.c -t/1.err -t/2.err"},
		{"accents written in two ways", "e\u0301.in \u00e9.ans=1 \u00fc.in u\u0308.in.out=2", "e\u0301.in=1 \u00fc.in=2"},
	})
}

func TestOnlyItsHomeMakesAFamilyTheAnswers(t *testing.T) {
	const tests = "t/1.in t/2.in "
	checkLayouts(t, []layout{
		{"the only one", tests + "bob/1.out=1 bob/2.out=2", "t/1.in=1 t/2.in=2"},
		{"unless it crashed", tests + "bob/1.out=1 bob/2.out=", "t/1.in/1 t/2.in/!"},
		{"not the largest", tests + "al/1.out=1 al/2.out=2 bob/1.out=9", "t/1.in/1/9 t/2.in/2"},
		{"nor one with tests to itself", tests + "al/1.out=1 bob/2.out=9", "t/1.in/1 t/2.in/9"},
		{"nor Sol", tests + "al/1.out=1 al/2.out=2 Sol/1.ans=8 Sol/2.ans=9", "t/1.in/1/8 t/2.in/2/9"},
		{"nor a student's own answers", tests + "t/1.out=1 t/2.out=2 bob/answers/1.out=8 bob/answers/2.out=9", "t/1.in=1/8 t/2.in=2/9"},
		{"a package's folder", tests + "answers/1.txt=1 answers/2.txt=2 al/1.txt=8 al/2.txt=9", "t/1.in=1/8 t/2.in=2/9"},
	})
}

func TestTestsThatAreSentBack(t *testing.T) {
	const bobs = "bob/1.in bob/2.in bob/1.out=8 bob/2.out=9 "
	checkLayouts(t, []layout{
		{"with outputs", bobs + "tests/1.in tests/2.in", "tests/1.in=8 tests/2.in=9 -bob/1.in -bob/2.in"},
		{"to tests with .out files", bobs + "tests/1.in tests/2.in tests/1.out=1 tests/2.out=2", "tests/1.in=1/8 tests/2.in=2/9 -bob/1.in -bob/2.in"},
		{"with their answers", bobs + "bob/1.ans=7 t/1.in t/2.in t/1.ans=1 t/2.ans=2", "t/1.in=1/8 t/2.in=2/9 -bob/1.ans -bob/1.in -bob/2.in"},
		{"by everyone", bobs + "al/1.in al/2.in al/1.out=1 al/2.out=2", "al/1.in/1/8 al/2.in/2/9 -bob/1.in -bob/2.in"},
		{"but not other tests", bobs + "bob/3.in t/1.in t/2.in", "bob/1.in=8 bob/2.in=9 bob/3.in t/1.in t/2.in"},
		{"nor a group", "all/1.in all/2.in subtask1/1.in subtask1/2.in subtask1/1.out=1", "all/1.in all/2.in subtask1/1.in=1 subtask1/2.in"},
	})
}

func TestNumbersForOtherConstantsArePassedOver(t *testing.T) {
	t.Parallel()
	files := layout{files: "1.in 1.ans=5 1.out=5 2.ans=6 2.out=6 3.ans=6 3.out=7"}.loose()
	files = append(files, File{Name: "2.in", Data: []byte("1 1 1 6\n0 0 0\n")}, File{Name: "3.csv", Data: []byte("R=1\nG=1\n0,0,0\n")})
	typed := solver.Constants{P: 6}
	set, err := Read(t.Context(), files, Options{Given: typed})
	expect(t, set, "1.in 2.in=6/6 3.csv=6/7 -1.ans -1.out")
	expectCause(t, set, "1.ans", "others were typed")
	want := model.Reading{Files: 9, Tests: 3, Answers: 2, Outputs: 2, PassedOver: 2, AnswersFrom: []string{"*.ans"}, Overridden: 1, Typed: typed}
	if err != nil || !reflect.DeepEqual(set.Reading, want) {
		t.Errorf("got %+v, %v", set.Reading, err)
	}
}

func TestProgramLimit(t *testing.T) {
	t.Parallel()
	files := layout{files: "1.in 1.ans=5"}.loose()
	for i := range MaxPrograms + 1 {
		files = append(files, File{Name: fmt.Sprintf("student%d/1.out", i), Data: []byte("5")})
	}
	if got := len(read(t, files[:len(files)-1]...).Tests[0].Outputs); got != MaxPrograms {
		t.Errorf("at the limit: got %d programs", got)
	}
	if _, err := Read(t.Context(), files, Options{}); !errors.Is(err, ErrTooManyPrograms) {
		t.Errorf("past the limit: got %v", err)
	}
}

// The names are made up. Many are, or contain, a word that means something in a package.
var studentNames = []string{
	"alice", "Bob", "Zoë Ünal", "Sol", "Judge", "Ok", "Ref", "Kim Ji-in", "In-su", "Max", "Max Points", "Gen", "Log", "Jan Out", "Test Tom", "Ann Data",
	"student1", "student2", "student 3", "team-10", "20231", "20232", "7", "A", "B", "c++", "o'neil", "j.smith", "李明", "李华", "Иван", "mine", "wrong_answer",
}

// A class is an upload that is made at random, and what should be read from it.
type class struct {
	rng     *rand.Rand
	files   []File
	stems   []string // of the tests; test i has the answer 100+i
	outputs map[string]map[int]*int64
	reading model.Reading
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

func (c *class) add(count *int, name, content string) {
	c.files = append(c.files, File{Name: name, Data: []byte(content)})
	c.reading.Files++
	*count++
}

func (c *class) addTests(count *int, folder string) {
	for i, stem := range c.stems {
		c.add(count, folder+stem+".in", fmt.Sprintf("1 5 5 %d\n0 0 0\n", 100+i))
	}
}

// addStudent adds outputs in a layout of the student's own. Each is right, wrong, empty,
// wordy or missing. One student in every class is careful, and prints only integers.
func (c *class) addStudent(top, name string, careful bool) {
	folder := top + pick(c.rng, "", "class/", "runs/2/") + name + pick(c.rng, "/", "/", "/out/", "/answers/", "/my work/tests/")
	extension := pick(c.rng, ".out", ".txt", ".ans", ".res", ".dat", ".xyz", ".in.out", ".OUT", "")
	habits := pick(c.rng, "rrrw", "rwe", "rl-", "e", "l", "d", "r---", "e---", "rwelt-d")
	if careful {
		extension, habits = pick(c.rng, ".out", ".txt"), "rw"
	}
	if extension == ".out" && careful && name != "7" && c.rng.IntN(4) == 0 { // folder 7 would be a group of tests
		c.addTests(&c.reading.PassedOver, folder)
	}
	c.outputs[name] = make(map[int]*int64)
	sure := c.rng.IntN(len(c.stems))
	for i, stem := range c.stems {
		habit := pick(c.rng, []byte(habits)...)
		if habit == '-' && i != sure {
			continue
		}
		text := map[byte]string{'l': "Answer: 35\n", 'd': "1 2\n3 4\n35\n", 't': "Traceback:\n  print(best)\n"}[habit]
		if c.outputs[name][i] = nil; habit == 'r' || habit == 'w' || habit == '-' && habits[0] == 'r' {
			value := int64(100 + i + strings.Count(string(habit), "w"))
			c.outputs[name][i], text = &value, fmt.Sprintln(value)
		}
		c.add(&c.reading.Outputs, folder+stem+extension, text)
	}
}

func newClass(seed uint64) *class {
	c := &class{rng: rand.New(rand.NewPCG(seed, 27)), outputs: make(map[string]map[int]*int64)}
	pattern := pick(c.rng, "%d", "%02d", "test%d", "max-%d", "secret/%d", "g%[1]d_%[1]d")
	for i := range 2 + c.rng.IntN(20) {
		c.stems = append(c.stems, fmt.Sprintf(pattern, i+1))
	}
	top := pick(c.rng, "", "hw1/", "2026/week 2/")
	folder := top + pick(c.rng, "", "tests/", "data/", "in/", "set1/")
	c.addTests(&c.reading.Tests, folder)
	if answers := pick(c.rng, "", folder+"%s.ans", folder+"%s.out", top+"answers/%s.txt"); answers != "" {
		for i, stem := range c.stems {
			c.add(&c.reading.Answers, fmt.Sprintf(answers, stem), fmt.Sprintln(100+i))
		}
	}
	for i, n := range c.rng.Perm(len(studentNames))[:2+c.rng.IntN(6)] {
		c.addStudent(top, studentNames[n], i == 0)
	}
	c.add(&c.reading.PassedOver, top+"README.md", "Thank you all\n")
	c.rng.Shuffle(len(c.files), func(i, j int) { c.files[i], c.files[j] = c.files[j], c.files[i] })
	return c
}

// outputsByStudent gives each program's outputs to the student whose folder is in its name.
func outputsByStudent(set Set) map[string]map[int]*int64 {
	all, programs := make(map[string]map[int]*int64), make(map[string]map[int]*int64)
	for i, test := range set.Tests {
		for program, value := range test.Outputs {
			if programs[program] == nil {
				programs[program] = make(map[int]*int64)
			}
			programs[program][i] = value
		}
	}
	for program, outputs := range programs {
		folders := strings.Split(program, "/")
		if at := slices.IndexFunc(folders, func(name string) bool { return slices.Contains(studentNames, name) }); at >= 0 && all[folders[at]] == nil {
			program = folders[at]
		}
		all[program] = outputs
	}
	return all
}

func TestEveryStudentOfARandomClassHasTheTrueOutputs(t *testing.T) {
	t.Parallel()
	for seed := range uint64(200) {
		c := newClass(seed)
		set := read(t, c.files...)
		got := outputsByStudent(set)
		set.Reading.AnswersFrom = nil
		if !reflect.DeepEqual(got, c.outputs) || !reflect.DeepEqual(set.Reading, c.reading) {
			t.Errorf("seed %d: got %q and %+v\nwant %q and %+v\nskipped %v", seed,
				slices.Sorted(maps.Keys(got)), set.Reading, slices.Sorted(maps.Keys(c.outputs)), c.reading, set.Skipped)
		}
	}
}
