// Release builds an archive of the static programs for each system, in dist/.
//
// Usage, from the root of the repository:
//
//	go run ./release [OS/ARCH...]
package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

var everyTarget = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}

func main() {
	targets := os.Args[1:]
	if len(targets) == 0 {
		targets = everyTarget
	}
	for _, target := range targets {
		archive, err := release(context.Background(), target)
		if err != nil {
			fmt.Fprintf(os.Stderr, "release: %s: %v\n", target, err)
			os.Exit(1)
		}
		fmt.Println(archive)
	}
}

func release(ctx context.Context, target string) (archive string, err error) {
	system, processor, _ := strings.Cut(target, "/")
	stage, err := os.MkdirTemp("", "energygen-release")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(stage)
	name := "energygen-" + system + "-" + processor
	if err := assemble(ctx, filepath.Join(stage, name), system, processor); err != nil {
		return "", err
	}

	archive, pack := filepath.Join("dist", name+".tar.gz"), packTar
	if system == "windows" {
		archive, pack = filepath.Join("dist", name+".zip"), packZip
	}
	if err := os.MkdirAll("dist", 0o755); err != nil {
		return "", err
	}
	file, err := os.Create(archive)
	if err != nil {
		return "", err
	}
	return archive, errors.Join(pack(file, os.DirFS(stage)), file.Close())
}

// assemble fills dir with the programs, the manual and the licences.
func assemble(ctx context.Context, dir, system, processor string) error {
	goTool := func(args ...string) ([]byte, error) {
		cmd := exec.CommandContext(ctx, "go", args...)
		cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
		cmd.Stderr = os.Stderr
		return cmd.Output()
	}
	if _, err := goTool("build", "-trimpath", "-ldflags=-s -w", "-o", dir+"/", "./cmd/..."); err != nil {
		return err
	}
	modules, err := goTool("list", "-deps", "-f",
		`{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}go {{.Root}}{{end}}`, "./cmd/...")
	if err != nil {
		return err
	}
	copies := map[string]string{"README.md": "README.md", "LICENSE": "LICENSE"}
	for _, line := range slices.Compact(strings.Split(strings.TrimSpace(string(modules)), "\n")) {
		module, source, _ := strings.Cut(line, " ")
		licences, _ := filepath.Glob(filepath.Join(source, "LICENSE*")) // the pattern is well formed
		for _, licence := range licences {
			copies[filepath.Join("licenses", module, filepath.Base(licence))] = licence
		}
	}
	for to, from := range copies {
		if err := copyFile(filepath.Join(dir, to), from); err != nil {
			return err
		}
	}
	return os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs"))
}

func copyFile(to, from string) error {
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Dir(to), 0o755), os.WriteFile(to, content, 0o644))
}

func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}
