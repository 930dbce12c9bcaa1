package lesson

import "embed"

//go:embed solutions
var solutions embed.FS

// SolutionNames are the file names of the model solutions.
var SolutionNames = []string{"solution.cpp", "solution.py"}

// Solution returns the source of one of SolutionNames.
func Solution(name string) (string, error) {
	source, err := solutions.ReadFile("solutions/" + name)
	return string(source), err
}
