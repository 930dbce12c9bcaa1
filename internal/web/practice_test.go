package web

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"energygen/internal/harness"
)

// contestant is right on the first practice test alone. On each of the next four it fails in another way.
const contestant = `cd "$(dirname "$0")"
echo >>runs
case $(($(wc -l <runs))) in
1) printf ' %s\r\n' "$(cat 001.ans)" ;;
2) echo 1 2 ;;
3) cat 003.ans; exit 3 ;;
4) cat 004.ans; exec sleep 60 ;;
esac
`

func TestThePracticeScriptsRunAProgram(t *testing.T) {
	t.Parallel()
	for script, shell := range map[string]string{"run.sh": "sh", "run.ps1": "pwsh"} {
		t.Run(script, func(t *testing.T) {
			t.Parallel()
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(err) // PowerShell is no package of Debian's
			}
			a, folder := newApp(t), filepath.Join(t.TempDir(), "with a space")
			must(t, os.Mkdir(folder, 0o700))
			files := a.get("/practice.zip").unpack()
			files = slices.Concat(files[:5*4], files[slices.Index(files, "README.txt"):], []string{"contestant.sh", contestant})
			for file := range slices.Chunk(files, 2) {
				must(t, os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600))
			}

			run := exec.CommandContext(t.Context(), shell, filepath.Join(folder, script), harness.Tool(t, "sh"), filepath.Join(folder, "contestant.sh"))
			run.Env = append(os.Environ(), "LIMIT=2")
			said, _ := run.CombinedOutput()
			lines := strings.Split(strings.TrimSpace(string(said)), "\n")
			for i, end := range []string{"got: 1 2", "got: Crash with exit status 3", "got: Time limit exceeded", "got: nothing", "Passed 1 of 5 tests."} {
				if len(lines) != 5 || !strings.HasSuffix(lines[i], end) || run.ProcessState.ExitCode() != 1 {
					t.Fatalf("line %d does not end with %q, or the status %d is not 1:\n%s", i+1, end, run.ProcessState.ExitCode(), said)
				}
			}

			for _, name := range []string{"001.out", "002.out", "003.out", "004.out", "005.out"} {
				output, err := os.ReadFile(filepath.Join(folder, name))
				must(t, err)
				files = append(files, name, string(output))
			}
			a.solved("", pack(files...))
			a.get("/jobs?upload=1").is(http.StatusOK, "Program right on 1 of 5<", "5 of 5 expected answers match")
		})
	}
}

func TestRunShSaysOnceThatItCannotStartAProgram(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for file := range slices.Chunk(newApp(t).get("/practice.zip").unpack(), 2) {
		must(t, os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600))
	}
	must(t, os.WriteFile(filepath.Join(folder, "not-executable.py"), []byte("print(1)\n"), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "no-interpreter.py"), []byte("#!/no/python\n"), 0o700))
	for _, program := range []string{"./not-executable.py", "./no-interpreter.py", "./missing"} {
		run := exec.CommandContext(t.Context(), harness.Tool(t, "sh"), "run.sh", program)
		run.Dir = folder
		said, _ := run.CombinedOutput()
		outputs, err := filepath.Glob(filepath.Join(folder, "*.out"))
		must(t, err)
		if strings.Count(string(said), "sh run.sh python3 solution.py") != 1 || run.ProcessState.ExitCode() != 2 || outputs != nil {
			t.Errorf("%s: status %d, outputs %q, and:\n%s", program, run.ProcessState.ExitCode(), outputs, said)
		}
	}
}
