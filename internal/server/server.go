package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/netutil"

	"github.com/softsensor/softsensor/internal/server/plc"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/internal/server/web"
)

const (
	headerTimeout = 10 * time.Second
	maxHeader     = 16 << 10
	shutdownWait  = 10 * time.Second
)

// maintainEvery is a variable for the tests.
var maintainEvery = time.Second

// server has its sockets open, and answers once it runs.
type server struct {
	config      Config
	station     *station.Station
	plc         *plc.Server
	web, modbus net.Listener
	scheme      string
}

// Run serves until the context ends, and then saves the state. Once it answers, it tells out where.
func Run(ctx context.Context, config Config, out io.Writer) (err error) {
	if err := config.Check(); err != nil {
		return err
	}
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	s := &server{config: config, scheme: "http"}
	if s.station, err = station.Open(config.Settings); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.station.Close()) }()
	defer s.closeListeners()
	if err := s.listen(); err != nil {
		return err
	}
	allowed, _ := config.allowed() // checked above
	s.plc = plc.New(s.station, plc.Settings{Allowed: allowed, LowWordFirst: config.LowWordFirst, Log: config.Log})
	s.announce(out)
	return s.serve(ctx)
}

func (s *server) listen() error {
	secure, err := s.config.tlsConfig()
	if err != nil {
		return err
	}
	listener, err := listen(s.config.Listen, "--listen")
	if err != nil {
		return err
	}
	if s.web = netutil.LimitListener(listener, s.config.MaxConnections); secure != nil {
		s.web, s.scheme = tls.NewListener(s.web, secure), "https"
	} else if _, local, _ := address(s.config.Listen); !local {
		s.config.Log.Warn("the token crosses the network in clear; --tls-cert and --tls-key encrypt it")
	}
	if s.config.Modbus != "" {
		s.modbus, err = listen(s.config.Modbus, "--modbus")
	}
	return err
}

func listen(text, flag string) (net.Listener, error) {
	hostPort, _, err := address(text)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", hostPort)
	if err != nil {
		return nil, fmt.Errorf("%w; name another address with %s, or 0 for any free port", err, flag)
	}
	return listener, nil
}

func (s *server) closeListeners() {
	for _, listener := range []net.Listener{s.web, s.modbus} {
		if listener != nil {
			_ = listener.Close() // it may be closed already
		}
	}
}

// announce ends with the HTTP address, so that a script can wait for that line.
func (s *server) announce(out io.Writer) {
	fmt.Fprintln(out, "Targets:", strings.Join(s.station.Targets(), ", "))
	fmt.Fprintln(out, "State:", cmp.Or(s.config.State, "not kept"))
	if s.modbus != nil {
		fmt.Fprintln(out, "Modbus:", s.modbus.Addr())
		for _, line := range s.plc.Map() {
			fmt.Fprintln(out, " ", line)
		}
	}
	fmt.Fprintf(out, "Listening on %s://%s\n", s.scheme, s.web.Addr())
}

func (s *server) serve(ctx context.Context) error {
	c := s.config
	httpServer := &http.Server{
		Handler:           web.Handler(s.station, web.Settings{Token: c.Token, MaxBody: c.MaxBody, Log: c.Log}, s.plc.Outcomes),
		ReadHeaderTimeout: min(headerTimeout, c.Timeout), ReadTimeout: c.Timeout, WriteTimeout: 2 * c.Timeout, IdleTimeout: c.Timeout,
		MaxHeaderBytes: maxHeader, ErrorLog: slog.NewLogLogger(c.Log.Handler(), slog.LevelWarn),
	}
	ctx, stop := context.WithCancel(ctx)
	var running sync.WaitGroup
	var failure error
	running.Go(func() {
		defer stop()
		if err := httpServer.Serve(s.web); !errors.Is(err, http.ErrServerClosed) {
			failure = err
		}
	})
	if s.modbus != nil {
		running.Go(func() { s.plc.Serve(s.modbus) })
	}
	for tick := time.Tick(maintainEvery); ctx.Err() == nil; {
		select {
		case <-tick:
			s.station.Maintain()
		case <-ctx.Done():
		}
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownWait)
	defer cancel()
	if httpServer.Shutdown(grace) != nil {
		_ = httpServer.Close() // those requests get no answer, so their clients send them again
	}
	s.closeListeners()
	running.Wait()
	return failure
}
