// Package server is the serve command: it puts a station behind HTTP and Modbus TCP.
package server

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/softsensor/softsensor/internal/server/plc"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/internal/server/web"
)

// TokenVariable is the environment variable that may hold the token.
const TokenVariable = "SOFTSENSOR_TOKEN"

const minTokenLength = 16

// Config is all that a server is told.
type Config struct {
	station.Settings

	Listen            string // HOST:PORT, or PORT on loopback
	Token             string
	CertFile, KeyFile string
	MaxBody           int64 // in bytes
	MaxConnections    int
	Timeout           time.Duration // for a request to arrive, and again for its answer

	Modbus       string   // as Listen; empty: no Modbus
	Allowed      []string // Modbus clients, as addresses or networks
	LowWordFirst bool
}

// ReadToken returns the token in a file, or else that in the environment. No flag
// takes the token itself, since every user of the machine could read it there.
func ReadToken(file string) (string, error) {
	if file == "" {
		return strings.TrimSpace(os.Getenv(TokenVariable)), nil
	}
	content, err := os.ReadFile(file)
	if err != nil {
		return "", fmt.Errorf("cannot read the token: %w", err)
	}
	token := strings.TrimSpace(strings.TrimPrefix(string(content), "\ufeff"))
	if token == "" {
		return "", fmt.Errorf("%s is empty; write the token into it", file)
	}
	return token, nil
}

// Check refuses settings that are wrong or unsafe. It opens nothing.
func (c Config) Check() error {
	_, local, err := address(c.Listen)
	switch {
	case err != nil:
		return fmt.Errorf("--listen: %w", err)
	case !local && c.Token == "":
		return fmt.Errorf("other machines can reach %s, so it needs a token; name a file with --token-file, or set %s", c.Listen, TokenVariable)
	case c.Token != "" && (len(c.Token) < minTokenLength || strings.ContainsFunc(c.Token, func(r rune) bool { return r <= ' ' || r > '~' })):
		return fmt.Errorf("the token needs at least %d ASCII characters and no spaces; openssl rand -hex 16 makes one", minTokenLength)
	case (c.CertFile == "") != (c.KeyFile == ""):
		return errors.New("TLS needs both --tls-cert and --tls-key")
	case c.MaxBody <= 0 || c.MaxConnections <= 0 || c.Timeout <= 0:
		return errors.New("--max-body, --max-connections and --timeout must be more than 0")
	}
	return c.checkModbus()
}

func (c Config) checkModbus() error {
	if c.Modbus == "" {
		if len(c.Allowed) > 0 || c.LowWordFirst {
			return errors.New("--modbus-allow and --word-order need --modbus, as in --modbus 5020")
		}
		return nil
	}
	_, local, err := address(c.Modbus)
	switch {
	case err != nil:
		return fmt.Errorf("--modbus: %w", err)
	case !local && len(c.Allowed) == 0:
		return fmt.Errorf("other machines can reach %s, and Modbus has no password; list the clients, as in --modbus-allow 192.0.2.10", c.Modbus)
	case len(c.Models) > plc.MaxTargets:
		return fmt.Errorf("the Modbus registers have room for %d models, not %d; start a second server", plc.MaxTargets, len(c.Models))
	}
	_, err = c.allowed()
	return err
}

// address returns what to listen on, and whether only this machine can reach it.
func address(text string) (hostPort string, local bool, err error) {
	if !strings.Contains(text, ":") {
		text = "127.0.0.1:" + text
	}
	host, port, err := net.SplitHostPort(text)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return "", false, errors.New("write a port, as in 8080, or a host and a port, as in 192.0.2.1:8080")
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1" // whatever a name server makes of it
	}
	return net.JoinHostPort(host, port), web.IsLoopback(host), nil
}

func (c Config) allowed() (prefixes []netip.Prefix, err error) {
	for _, text := range c.Allowed {
		prefix, err := netip.ParsePrefix(text)
		if client, notOne := netip.ParseAddr(text); notOne == nil {
			prefix, err = client.Unmap().Prefix(client.Unmap().BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("--modbus-allow: %q is neither an address, as 192.0.2.10, nor a network, as 192.0.2.0/24", text)
		}
		prefixes = append(prefixes, prefix)
	}
	return prefixes, nil
}

// tlsConfig returns nil without a certificate.
func (c Config) tlsConfig() (*tls.Config, error) {
	if c.CertFile == "" {
		return nil, nil
	}
	first, err := tls.LoadX509KeyPair(c.CertFile, c.KeyFile)
	if err != nil {
		return nil, fmt.Errorf("cannot use %s and %s for TLS: %w", c.CertFile, c.KeyFile, err)
	}
	// Certificates are renewed more often than the server starts, so each connection looks at the files.
	renewed := func(*tls.ClientHelloInfo) (*tls.Certificate, error) {
		if pair, err := tls.LoadX509KeyPair(c.CertFile, c.KeyFile); err == nil {
			return &pair, nil
		}
		return &first, nil
	}
	return &tls.Config{GetCertificate: renewed, MinVersion: tls.VersionTLS12}, nil
}
