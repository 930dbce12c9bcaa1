// Web serves Energy Generation: a form, a history and a JSON API, over a queue
// in one SQLite file.
//
// Usage:
//
//	web [-addr 127.0.0.1:8080] [-db energygen.db] [-workers N] [-max-pairs N] [-public]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"energygen/internal/jobs"
	"energygen/internal/store"
	"energygen/internal/store/sqlite"
	"energygen/internal/web"
)

// shutdownGrace is how long requests in flight may go on after a signal.
const shutdownGrace = 700 * time.Millisecond

func main() {
	c, err := parseConfig(os.Args[1:], os.Getenv(passwordVariable), os.Stderr)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return
	case err != nil:
		os.Exit(2)
	}
	c.jobs.Cores = tuneRuntime(c.jobs)

	signal.Ignore(syscall.SIGPIPE) // a log that nobody reads is no reason to stop
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	err = run(ctx, c, os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "web:", err)
		os.Exit(1)
	}
}

// stopSignals lists the signals that ask for a clean stop.
func stopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) { // as nohup leaves it
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// run serves until ctx ends. It prints its URL to stdout, and logs to stderr.
func run(ctx context.Context, c config, stdout, stderr io.Writer) (err error) {
	log := slog.New(slog.NewTextHandler(stderr, nil))
	address, err := c.listenAddress()
	if err != nil {
		return err
	}
	listener, err := net.ListenTCP("tcp", address) // first, so that a busy port leaves no file behind
	if err != nil {
		return fmt.Errorf("%w; choose another address with -addr", err)
	}
	defer listener.Close()
	db, err := store.Open(ctx, c.database)
	if errors.Is(err, sqlite.ErrInUse) || errors.Is(err, sqlite.ErrForeign) || errors.Is(err, sqlite.ErrNewer) {
		return fmt.Errorf("%w; -db chooses another file", err)
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	queue, err := jobs.New(ctx, db, log, c.jobs)
	if err != nil {
		return err
	}
	server := web.NewServer(db, queue, log, web.Config{
		Password:     c.password,
		LoopbackOnly: c.password == "" && address.IP.IsLoopback(),
	})

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	worked, served := make(chan error), make(chan error)
	go func() { worked <- queue.Run(ctx) }()
	go func() {
		err := server.Serve(listener)
		stop()
		served <- err
	}()
	log.Info("started", "address", listener.Addr(), "database", c.database)
	_, _ = fmt.Fprintf(stdout, "Energy Generation is at %s\n", browserURL(listener.Addr()))

	<-ctx.Done()
	log.Info("stopping")
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	if server.Shutdown(grace) != nil {
		_ = server.Close() // cuts off the rest; none of them has been acknowledged
	}
	if err = <-served; errors.Is(err, http.ErrServerClosed) {
		err = nil
	}
	return errors.Join(err, <-worked)
}

// browserURL returns a URL at which this machine reaches the address.
func browserURL(address net.Addr) string {
	if tcp, ok := address.(*net.TCPAddr); ok && tcp.IP.IsUnspecified() {
		return fmt.Sprintf("http://localhost:%d", tcp.Port)
	}
	return "http://" + address.String()
}
