package testset

import (
	"strings"
	"testing"
)

func TestContentDecides(t *testing.T) {
	checkLayouts(t, []layout{
		{"an instance by any name", "a.xyz layout.txt gen/1.txt", "a.xyz gen/1.txt layout.txt"},
		{"an instance named as an answer", "output/1.txt out/input2.txt out/expected2.txt=2", "out/input2.txt=2 output/1.txt"},
		{"an answer in the folder of inputs", "input/1.txt input/1_result.txt=1", "input/1.txt=1"},
		{"prose that holds an instance", "README.md notes.txt problem.txt problem.ans=1", "problem.txt=1 -notes.txt -README.md"},
		{"prose that is the only test", "README.md=prose problem.txt solution.txt=1", "problem.txt=1 -README.md"},
		{"prose beside an answer", "problem.txt=prose answer.txt=1", "-answer.txt -problem.txt ?1"},
		{"a statement's examples", "statements/en/example.01 statements/en/example.01.a=1 statement/output.txt statement/2=2 statement/2.a=2",
			"-statement/2 -statement/2.a -statement/output.txt -statements/en/example.01 -statements/en/example.01.a"},
		{"plain tests among programs", "solutions/1.in solutions/1.ans=1", "solutions/1.in=1"},
		{"plain tests fail aloud", "1.in=prose 2.INP= 5.in=elf", "1.in! 2.INP! 5.in!"},
		{"one integer is never a test", "1.in 3.in=3 3.ans=3 input5.txt=5 07=7 07.a=1", "1.in -3.ans -3.in -07 -07.a -input5.txt ?3"},
		{"but it may be an answer", "in/1.in in/2.in out/1.in=1 out/2.in=2", "in/1.in=1 in/2.in=2"},
		{"likely tests fail aloud", "1.in 1.ans=1 2.txt=broken 3=broken 4.csv=masts", "1.in=1 2.txt! 3! 4.csv!"},
		{"a file with an answer fails aloud", "2.txt=prose 2.ans=2 3.xyz=broken 3.sol=3 4.txt=masts 4.ans=4", "2.txt!=2 3.xyz!=3 4.txt!=4"},
		{"but not a program or a note", "main.cpp=source main.out=1 2.desc=masts 2.ans=2 3.xyz=3 3.ans=3", "-2.ans -2.desc -3.ans -3.xyz -main.cpp -main.out ?4"},
		{"scripts and settings", "1.in 1.ans=1 gen/GEN=params gen/list=params scores.csv=params doall=script run=source README=broken timelimit=2 tags=2 a.log=broken",
			"1.in=1 -a.log -doall -gen/GEN -gen/list -README -run -scores.csv -tags -timelimit"},
		{"without answers, any text with numbers fails aloud", "1.txt=masts 2.txt= 3.txt=prose input4.txt=prose run=source a.log=broken output.txt=prose", "1.txt! 2.txt! -3.txt -a.log -input4.txt -output.txt -run"},
		{"answers without a test", "1.in 2.ans=2 3.txt=3 max.out= output/4.txt=prose answer.txt=5 output_format.txt=prose 6.res=",
			"1.in -2.ans -3.txt -6.res -answer.txt -max.out -output/4.txt -output_format.txt ?5"},
	})
}

func TestReservedFolders(t *testing.T) {
	checkLayouts(t, []layout{
		{"Kattis", "e/Data/bad/1.in e/Data/bad/1.out=9 e/Data/invalid_tests/2.in invalid_inputs/3.in invalid_answer/4.in valid_output/5.in",
			"-e/Data/bad/1.in -e/Data/bad/1.out -e/Data/invalid_tests/2.in -invalid_answer/4.in -invalid_inputs/3.in -valid_output/5.in"},
		{"Kattis without its data folder", "a/secret/1.in a/bad/2.in b/sample/1.in b/bad/2.in", "a/secret/1.in b/sample/1.in -a/bad/2.in -b/bad/2.in"},
		{"the same names elsewhere", "bad/1.in data/secret/bad/2.in invalid_moves/3.in", "bad/1.in data/secret/bad/2.in invalid_moves/3.in"},
		{"Polygon", "files/tests/validator-tests/01 files/tests/checker-tests/01", "-files/tests/checker-tests/01 -files/tests/validator-tests/01"},
		{"Kattis's side files", "1.in 1.ans=1 1.in.statement 1.ans.statement=5 1.hint=50 1.desc=2", "1.in=1 -1.ans.statement -1.desc -1.hint -1.in.statement"},
		{"backups", "1.in 1.in~ 1.in.bak 1.in.copy #1.in# 1.ans=1 1.ans~=2 1.ans.orig=3", "1.in=1 -#1.in# -1.ans.orig -1.ans~ -1.in.bak -1.in.copy -1.in~"},
		{"litter", "../up.in a/./1.in .git/1.in __MACOSX/1.in ._2.in ~$3.csv Thumbs.db desktop.ini",
			"../up.in a/./1.in -._2.in -.git/1.in -__MACOSX/1.in -desktop.ini -Thumbs.db -~$3.csv"},
	})
}

func TestSkippedFilesSayWhy(t *testing.T) {
	t.Parallel()
	set := read(t, layout{files: `1.in 1.ans=1 1.a=1 1.in~ 2.in 2.sol=  3.ans=3 4.txt 4.dat 4.ans=4 a.py=source
		data/bad/1.in checker-tests/01 .hidden GEN=params masts.txt=masts thanks.txt=prose`}.loose()...)
	for name, want := range map[string]string{
		"1.in~": "backup", "2.sol": "one integer",
		"3.ans": "exactly one test", "4.ans": "exactly one test", "a.py": "not a test", "data/bad/1.in": "invalid", "checker-tests/01": "checker",
		".hidden": "hidden", "GEN": "not a test", "masts.txt": "not a test: ", "thanks.txt": "not a test",
	} {
		expectCause(t, set, name, want)
	}
}

func TestALongAnswerIsReadIfItIsNamedAsOne(t *testing.T) {
	t.Parallel()
	padded := "1" + strings.Repeat(" ", 1000)
	expect(t, read(t, File{Data: zipOf("1.in", one, "1.ans", padded, "2.in", one, "2.xyz", padded)}), "1.in=1 2.in -2.xyz")
}

func TestRowsOfNumbers(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]bool{
		"1 2": true, "1e+03 9E1": true, "e 1 2": false, "1x 2x": false, "x y\n1,2\nend": true, "x\r1 2\r": true, "1\x00 \x002\x00": true,
		"12\n34": false, "1\x002\x00": false, "gen 1 2\ngen 3 4": false,
	} {
		if got := hasRowOfNumbers([]byte(text)); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
