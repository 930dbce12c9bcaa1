package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"net"

	"energygen/internal/jobs"
	"energygen/internal/solver"
)

const (
	passwordVariable = "ENERGYGEN_PASSWORD"
	maxWorkers       = 64
)

const usage = `usage: web [-addr 127.0.0.1:8080] [-db energygen.db] [-workers N] [-max-pairs N] [-public]

Serves Energy Generation. Set ` + passwordVariable + ` to ask for a password.

`

type config struct {
	address, database string
	password          string
	public            bool
	jobs              jobs.Config
}

// parseConfig reads the command line. It has explained any error on stderr.
func parseConfig(args []string, password string, stderr io.Writer) (config, error) {
	c := config{password: password}
	flags := flag.NewFlagSet("web", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		_, _ = io.WriteString(stderr, usage)
		flags.PrintDefaults()
	}
	flags.StringVar(&c.address, "addr", "127.0.0.1:8080", "the `address` to listen on; port 0 picks a free one")
	flags.StringVar(&c.database, "db", "energygen.db", "the SQLite `file`, which is created if it is missing")
	flags.IntVar(&c.jobs.Workers, "workers", jobs.DefaultWorkers, "run up to `N` large jobs at once")
	flags.Int64Var(&c.jobs.MaxPairs, "max-pairs", solver.DefaultMaxPairs, "refuse an instance with more than `N` pairs")
	flags.BoolVar(&c.public, "public", false, "allow an address other than loopback without a password")
	if err := flags.Parse(args); err != nil {
		return c, err
	}
	err := solver.ValidateMaxPairs("-max-pairs", c.jobs.MaxPairs)
	if c.jobs.Workers < 1 || c.jobs.Workers > maxWorkers {
		err = errors.Join(err, fmt.Errorf("-workers is %d, but must be from 1 to %d", c.jobs.Workers, maxWorkers))
	}
	if flags.NArg() > 0 {
		err = errors.Join(err, fmt.Errorf("unexpected %q: web takes only flags", flags.Arg(0)))
	}
	if err != nil {
		_, _ = fmt.Fprintln(stderr, "web:", err)
	}
	return c, err
}

// listenAddress resolves -addr, and refuses to open the server to a network by accident.
func (c config) listenAddress() (*net.TCPAddr, error) {
	address, err := net.ResolveTCPAddr("tcp", c.address)
	if err != nil {
		return nil, fmt.Errorf("-addr: %w", err)
	}
	if !address.IP.IsLoopback() && c.password == "" && !c.public {
		return nil, fmt.Errorf("%s can be reached from other machines; set %s, or give -public to let anyone in", c.address, passwordVariable)
	}
	return address, nil
}
