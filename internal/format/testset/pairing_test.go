package testset

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var judgeLayouts = []layout{
	{"Kattis", "data/10.in data/10.ans=10 data/2.in data/2.ans=2 other/2.in", "data/2.in=2 data/10.in=10 other/2.in"},
	{"Polygon", "tests/01 tests/01.a=1 tests/02=broken tests/02.a=2", "tests/01=1 tests/02!=2"},
	{"CMS", "input/input0.txt output/output0.txt=1", "input/input0.txt=1"},
	{"COCI", "e.in.1a e.out.1a=1 e.in.1b e.out.1b=2 e.in.2=prose", "e.in.1a=1 e.in.1b=2 e.in.2!"},
	{"lettered", "e.in.b e.out.b=1 e.in.c e.out.d=2 1.in 1.in.a=3 1.in.bak=prose 2.i 2.o=4 2.c=prose", "1.in=3 2.i=4 e.in.b=1 e.in.c -1.in.bak -2.c -e.out.d ?1"},
	{"numbered extensions", "e.01 e.01.a=1 e.02 e.02.a=2", "e.01=1 e.02=2"},
	{"folders for each side", "in/1.in out/1.out=1 inputs/4.txt answers/4.txt=4 tests/5.in answers/5.ans=5", "in/1.in=1 inputs/4.txt=4 tests/5.in=5"},
	{"a folder for each test", "1/input.txt 1/output.txt=1 2/in 2/expected=2", "1/input.txt=1 2/in=2"},
	{"two extensions", "3.in.txt 3.out.txt=3 4.in 4.in.out=4", "3.in.txt=3 4.in=4"},
	{"any extensions", "1.in 1.sol=1 2.dat 2.res=2", "1.in=1 2.dat=2"},
	{"unknown extensions", "1.vstup 1.vystup=1 2.vstup 2.vystup=2", "1.vstup=1 2.vstup=2"},
	{"any letter case", "A/Max.IN a/max.Ans=1 INPUT2.TXT Output2.txt=2 É.in é.out=3", "A/Max.IN=1 INPUT2.TXT=2 É.in=3"},
	{"names that differ in case alone", "a.in a.ans=1 A.in A.ans=2", "A.in=2 a.in=1"},
	{"camel case", "testInput.txt expectedOutput.txt=1", "testInput.txt=1"},
	{"other punctuation", "test_1.in answer1.txt=1", "test_1.in=1"},
	{"tests that differ in a word for a side", "1.in 1.OUT=1 test1.in test1.out=2 stdin.in stdin.out=3 stdout.in stdout.out=4", "1.in=1 stdin.in=3 stdout.in=4 test1.in=2"},
	{"unknown words", "entradas/entrada1.txt saídas/saída1.txt=1 entradas/entrada2.txt saídas/saída2.txt=2", "entradas/entrada1.txt=1 entradas/entrada2.txt=2"},
	{"unknown folders", "eingabe/max.in ausgabe/max.out=1 eingabe/min.in ausgabe/min.out=2", "eingabe/max.in=1 eingabe/min.in=2"},
	{"an unknown word for one side", "towers1.txt towers2.txt output1.txt=1 output2.txt=2", "towers1.txt=1 towers2.txt=2"},
	{"unknown words for one test", "ввод1.txt вывод1.txt=1", "ввод1.txt=1"},
	{"the nearest name", "In1.txt Out1.txt=1 test1.txt", "In1.txt=1 test1.txt"},
	{"two scripts", "测试in.txt 测试out.txt=1", "测试in.txt=1"},
	{"tests named for in and out", "range-in.in range-in.ans=1 range-out.in range-out.ans=2", "range-in.in=1 range-out.in=2"},
	{"the same in folders", "in/range-in in/range-out out/range-in=1 out/range-out=2", "in/range-in=1 in/range-out=2"},
	{"the same with two extensions", "x-in.in.txt x-in.out.txt=1 x-out.in.txt x-out.out.txt=2", "x-in.in.txt=1 x-out.in.txt=2"},
	{"the same with a fault", "range-in.txt range-in.a=1 range-out.txt=broken range-out.a=2", "range-in.txt=1 range-out.txt!=2"},
	{"problems and solutions", "problems/1.in problems/2.in solutions/1.out=1 solutions/2.out=2", "problems/1.in=1 problems/2.in=2"},
	{"initials", "i/1.txt i/2.txt o/1.txt=1 o/2.txt=2", "i/1.txt=1 i/2.txt=2"},
	{"named by the extension", "in.max in.min out.max=1 out.min=2", "in.max=1 in.min=2"},
	{"Chinese, without spaces", "输入一.txt 输入二.txt 输出一.txt=1 输出二.txt=2", "输入一.txt=1 输入二.txt=2"},
	{"a word in both name and extension", "vstup1.in vstup2.in vystup1.out=1 vystup2.out=2", "vstup1.in=1 vstup2.in=2"},
	{"leading zeros", "in/01 in/02 out/1=1 out/2=2", "in/01=1 in/02=2"},
	{"case and zeros that tell tests apart", "in/a in/A in/01 in/1 out/a=1 out/A=2 out/01=3 out/1=4", "in/01=3 in/1=4 in/A=2 in/a=1"},
	{"groups flattened", "a/x/1.in a/y/1.in out/x_1.out=1 out/y_1.out=2", "a/x/1.in=1 a/y/1.in=2"},
	{"the group that is whole", "sample/1.in secret/1.in secret/2.in out/1.out=1 out/2.out=2", "sample/1.in secret/1.in=1 secret/2.in=2"},
	{"one test outside the folder", "tiny.in tests/1.in tests/2.in out/tiny.out=3 out/1.out=1 out/2.out=2", "tests/1.in=1 tests/2.in=2 tiny.in=3"},
	{"one answer among unknown words", "输入/1.txt 输入/2.txt 输出/2.txt=2", "输入/1.txt 输入/2.txt=2"},
	{"gzipped names", "1.in.gz 1.ans.GZ=1", "1.in.gz=1"},
}

func TestJudgesLayouts(t *testing.T) { checkLayouts(t, judgeLayouts) }

func TestAnswersAreNotGuessed(t *testing.T) {
	checkLayouts(t, []layout{
		{"by order", "1.in 2.in 3.ans=1 4.ans=2", "1.in 2.in -3.ans -4.ans ?2"},
		{"across numbers", "a/11.in a/12.in b/11.ans=1 c/13.in c/14.ans=2", "a/11.in a/12.in c/13.in -b/11.ans -c/14.ans ?2"},
		{"across long numbers", "10/1.in 10/2.in 20/1.ans=1 20/2.ans=2", "10/1.in 10/2.in -20/1.ans -20/2.ans ?2"},
		{"across problems", "a/1.in a/2.in b/1.ans=1 b/2.ans=2", "a/1.in a/2.in -b/1.ans -b/2.ans ?2"},
		{"across groups", "sample/1.in sample/2.in secret/1.ans=1 secret/2.ans=2", "sample/1.in sample/2.in -secret/1.ans -secret/2.ans ?2"},
		{"by adding a number", "1.in 2.in 1_3.ans=1 2_3.ans=2", "1.in 2.in -1_3.ans -2_3.ans ?2"},
		{"by dropping a number", "1_3.in 2_3.in 1.ans=1 2.ans=2", "1_3.in 2_3.in -1.ans -2.ans ?2"},
		{"from another problem", "fib/input1.txt=5 fib/output1.txt=7 fib/input2.txt=5 fib/output2.txt=7 e/input1.txt e/input2.txt",
			"e/input1.txt e/input2.txt -fib/input1.txt -fib/input2.txt -fib/output1.txt -fib/output2.txt ?2"},
		{"when its own test is lost", "sample/3.in in/1 in/2 out/1=1 out/2=2 out/3=3", "in/1=1 in/2=2 sample/3.in -out/3 ?1"},
		{"by a word that both sides use", "grid/1.in grid/2.in ring/1.ans=1 ring/2.ans=2 ring/3.in", "grid/1.in grid/2.in ring/3.in -ring/1.ans -ring/2.ans ?2"},
		{"from one case", "grid/1.txt grid/2.txt ring/1.ans=1", "grid/1.txt grid/2.txt -ring/1.ans ?1"},
		{"without a number", "towers.txt year.txt=1980", "towers.txt -year.txt ?1"},
		{"between two tests", "1.txt 1.csv 1.ans=1", "1.csv 1.txt -1.ans ?1"},
		{"between two folders", "one/1.in one/2.in two/1.in two/2.in key/1.ans=1 key/2.ans=2", "one/1.in one/2.in two/1.in two/2.in -key/1.ans -key/2.ans ?2"},
		{"from a statement", "1.in 2.in statement/1.ans=1 statement/2.ans=2", "1.in 2.in -statement/1.ans -statement/2.ans"},
		{"but .in comes first, then text", "1.in 1.txt 1.ans=1 2.md 2.txt 2.ans=2", "1.in=1 1.txt 2.md 2.txt=2"},
	})
}

func TestAnswerAndOutput(t *testing.T) {
	checkLayouts(t, []layout{
		{"both", "1.in 1.ans=1 1.out=9 2.in 2.ans=2 2.out=2", "1.in=1/9 2.in=2/2"},
		{"a sample with its output", "1.txt=pasted 2.in=pasted 2.out=5 3.in=pasted 3.ans=5", "1.txt=5 2.in=5/5 3.in=5"},
		{"a lone output", "1.in 1.out=1", "1.in=1"},
		{"the jury's by any name", "1.in 1.out=9 1.sol=1 2.in 2.out=9 expected/2.out=2 3.in 3.out=9 3_correct.txt=3", "1.in=1/9 2.in=2/9 3.in=3/9"},
		{"a program's by its name", "1.in 1.out=1 1.my.ans=9 2.in 2.out=2 2.my.ans=9", "1.in=1/9 2.in=2/9"},
		{"the nearer of two", "x/1.in x/1.out=1 results/x/1.out=9", "x/1.in=1/9"},
		{"out before res", "1.in 1.out=1 1.in.res=9 2.in 2.res=9 2.in.out=2", "1.in=1/9 2.in=2/9"},
		{"in an unknown folder", "1.in 1.ans=1 2.in 2.ans=2 run/1.out=1 run/2.out=9", "1.in=1/1 2.in=2/9"},
		{"in a folder that says nothing of them", "my/1.in my/1.a=1 my/1.Out=9 my/2.in my/2.out=9 my/2.sol=2", "my/1.in=1/9 my/2.in=2/9"},
		{"a crash", "1.in 1.ans=1 1.out= 2.in 2.ans=2 2.out=prose 3.in 3.ans=3 3.res= 3.err=", "1.in=1/! 2.in=2/! 3.in=3/! -3.err"},
		{"a crash among unknown names", "1.in 2.in 3.in 1.ans=1 2.ans=2 3.ans=3 zoe/1=1 zoe/2=2 zoe/3=prose", "1.in=1/1 2.in=2/2 3.in=3/!"},
		{"outputs by unknown names", "1.in 1.ans=1 1_brute.out=9 2.in 2.ans=2 2_brute.out=2", "1.in=1/9 2.in=2/2"},
		{"outputs by a measure's name", "1.in 1.ans=1 2.in count/1.out=9 count/2.out=2", "1.in=1/9 2.in/2"},
		{"an echo of the input", "1.in 1.ans=1 1.out", "1.in=1/!"},
		{"several", "1.in 1.ans=1 1.out=1 1.res=9", "1.in=1/1/9"},
		{"the jury's twice", "1.in 1.a=1 1.ans=1 2.in 2.a=2 2.ans=9", "1.in=1/1 2.in=2/9"},
		{"a lost answer", "1.in 1.ans=1 1.out=1 2.in 2.ans=2 2.out=2 3.in 3.out=9", "1.in=1/1 2.in=2/2 3.in/9"},
		{"two programs and no jury", "1.in 2.in ann/1.out=1 ann/2.out=2 bob/1.out=3 bob/2.out=", "1.in/1/3 2.in/2/!"},
		{"an unreadable answer", "1.in 1.ans=five 1.out=1 2.in 2.ans=", "1.in/1 2.in -1.ans -2.ans"},
		{"measures", "1.in 1.time=2 2.in 2.ans=2 2.score=10 time/3.in time/3.sol=3", "1.in 2.in=2 time/3.in=3 -1.time -2.score"},
		{"a compiled program", "a.in a.ans=1 a.out=elf b.in b.ans=2 b.out=mach", "a.in=1 b.in=2 -a.out -b.out"},
		{"a source file", "input.txt answer.txt=1 output.cpp=source", "input.txt=1 -output.cpp"},
	})
}

func TestEachProgramKeepsItsName(t *testing.T) {
	t.Parallel()
	programs := map[string]string{
		"%d.out": "*.out", "%d.brute": "*.brute", "%d_v2.out": "v2", "alice/%d.in.out": "alice", "runs/Zoë/%d.txt": "runs/Zoë",
		"c++/%d.out": "c++", "c/%d.out": "c", "student1/%d.out": "student1", "student2/%d.out": "student2", "wrong_answer/%d.out": "wrong_answer",
		"bob/%d.out": "bob *.out", "bob/%d.res": "bob *.res", "eve/%d.in": "eve",
	}
	var files []File
	var want []string
	for pattern, name := range programs {
		for n := 1; n <= 3; n++ {
			files = append(files, File{Name: "hw/" + fmt.Sprintf(pattern, n), Data: fmt.Appendf(nil, "%d%02d", n, len(pattern))})
		}
		want = append(want, fmt.Sprintf("%s=N%02d", name, len(pattern)))
	}
	slices.Sort(want)
	set := read(t, append(files, layout{files: "hw/1.in hw/2.in hw/3.in hw/1.ans=1 hw/2.ans=2 hw/3.ans=3"}.loose()...)...)
	for i, test := range set.Tests {
		var got []string
		for program, value := range test.Outputs {
			got = append(got, strings.Replace(fmt.Sprint(program, "=", *value), fmt.Sprint("=", i+1), "=N", 1))
		}
		if slices.Sort(got); len(set.Tests) != 3 || *test.Expected != int64(i+1) || !slices.Equal(got, want) {
			t.Errorf("%s=%d has %q, want %q", test.Name, *test.Expected, got, want)
		}
	}
}

// Among many tests, each word and number of a name is too common to find a test by.
func TestManyTestsWithFewWords(t *testing.T) {
	t.Parallel()
	var files []File
	for i := range 400 {
		files = append(files, File{Name: fmt.Sprintf("g%d/vstup%d", i/20, i%20), Data: []byte(one)}, File{Name: fmt.Sprintf("g%d/vystup%d", i/20, i%20), Data: fmt.Append(nil, i)})
	}
	for i, test := range read(t, files...).Tests {
		if test.Expected == nil || *test.Expected != int64(i) {
			t.Fatalf("%s has the answer %v", test.Name, test.Expected)
		}
	}
}

// Whatever two words a judge has for its sides, and wherever it puts them,
// each test gets its own answer, and an answer whose test is gone is counted.
func TestAnyWordsInAnyPlace(t *testing.T) {
	t.Parallel()
	places := []string{"%s/%d", "%s%d.txt", "e.%s.%d", "%[2]d.%[1]s", "set/%[2]d/%[1]s.dat", "%[1]s/%[1]s_%02[2]d.txt"}
	rng := rand.New(rand.NewPCG(1, 2))
	word := func() string {
		letters := []byte("q")
		for range 2 + rng.IntN(5) {
			letters = append(letters, byte('a'+rng.IntN(26)))
		}
		if rng.IntN(2) == 0 {
			return strings.ToUpper(string(letters))
		}
		return string(letters)
	}
	for i := range 120 {
		place, input, output := places[i%len(places)], word(), word()
		var files, want []string
		for n := 1; n <= 12; n++ {
			name, answer := fmt.Sprintf(place, input, n), fmt.Sprintf(place, output, n)
			if n != 7 {
				files, want = append(files, name, one), append(want, fmt.Sprint(name, "=", n))
			}
			files = append(files, answer, fmt.Sprint(n))
		}
		want = append(want, "-"+fmt.Sprintf(place, output, 7), "?1")
		expect(t, read(t, File{Data: zipOf(files...)}), strings.Join(want, " "))
	}
}
