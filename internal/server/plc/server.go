// Package plc serves a station over Modbus TCP.
//
// It frames the requests itself. The server in github.com/simonvetter/modbus opens
// its own socket, so it can neither tell which port it got nor turn a client away
// before that client holds one of its connections.
package plc

import (
	"errors"
	"log/slog"
	"maps"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/softsensor/softsensor/internal/server/station"
)

const (
	maxClients   = 16
	idleTimeout  = 10 * time.Minute
	frameTimeout = 10 * time.Second // for the rest of a request that has begun, and for its answer
	acceptPause  = 100 * time.Millisecond
)

// Settings say whom a server answers, and how.
type Settings struct {
	Allowed      []netip.Prefix // none: loopback only
	LowWordFirst bool           // in values of 32 bits
	Log          *slog.Logger
}

// Server answers Modbus clients.
type Server struct {
	settings Settings
	station  *station.Station
	started  time.Time

	mutex    sync.Mutex
	clients  map[net.Conn]time.Time // when each was last heard
	written  map[int][2]uint16      // by channel
	outcomes map[string]uint64
	noted    time.Time // when a refusal was last logged
}

// New returns a server that does not listen yet.
func New(s *station.Station, settings Settings) *Server {
	return &Server{
		settings: settings, station: s, started: time.Now(),
		clients: map[net.Conn]time.Time{}, written: map[int][2]uint16{}, outcomes: map[string]uint64{},
	}
}

// Outcomes counts the requests that were answered and refused, and the connections that were denied.
func (s *Server) Outcomes() map[string]uint64 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return maps.Clone(s.outcomes)
}

// Serve answers until the listener is closed, and then ends the connections.
func (s *Server) Serve(listener net.Listener) {
	var running sync.WaitGroup
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			break
		} else if err != nil {
			time.Sleep(acceptPause) // out of file descriptors, for one
			continue
		}
		if s.admit(conn) {
			running.Go(func() { s.converse(conn) })
		}
	}
	s.mutex.Lock()
	for conn := range s.clients {
		_ = conn.Close()
	}
	s.mutex.Unlock()
	running.Wait()
}

// admit makes room by dropping the client that has been silent longest: a PLC that restarts leaves its old connection open.
func (s *Server) admit(conn net.Conn) bool {
	if !s.allows(conn.RemoteAddr()) {
		s.note("denied", conn, errors.New("it is not among the allowed clients"))
		_ = conn.Close()
		return false
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.clients) >= maxClients {
		silent := slices.MinFunc(slices.Collect(maps.Keys(s.clients)), func(a, b net.Conn) int { return s.clients[a].Compare(s.clients[b]) })
		delete(s.clients, silent)
		_ = silent.Close()
	}
	s.clients[conn] = time.Now()
	return true
}

func (s *Server) allows(client net.Addr) bool {
	remote, err := netip.ParseAddrPort(client.String())
	address := remote.Addr().Unmap().WithZone("")
	if len(s.settings.Allowed) == 0 {
		return err == nil && address.IsLoopback()
	}
	return err == nil && slices.ContainsFunc(s.settings.Allowed, func(p netip.Prefix) bool { return p.Contains(address) })
}

func (s *Server) converse(conn net.Conn) {
	defer func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		delete(s.clients, conn)
		_ = conn.Close()
	}()
	for {
		request, err := readFrame(conn)
		if err != nil {
			return
		}
		reply, err := s.answer(request.pdu)
		if err != nil {
			s.note("refused", conn, err)
			reply = exceptionReply(request.pdu[0], err)
		} else {
			s.note("answered", conn, nil)
		}
		if request.reply(conn, reply) != nil {
			return
		}
	}
}

// note counts an outcome. An exception code says little, so the log has the reason, at most once a second.
func (s *Server) note(outcome string, conn net.Conn, reason error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.outcomes[outcome]++
	if _, connected := s.clients[conn]; connected {
		s.clients[conn] = time.Now()
	}
	if reason != nil && time.Since(s.noted) >= time.Second {
		s.noted = time.Now()
		s.settings.Log.Warn("a Modbus client was "+outcome, "client", conn.RemoteAddr().String(), "reason", reason)
	}
}
