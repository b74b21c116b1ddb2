package server

import (
	"bufio"
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/server/servertest"
)

var check = servertest.Check

func TestMain(m *testing.M) {
	maintainEvery = 2 * time.Millisecond
	m.Run()
}

// running is a server on loopback.
type running struct {
	url, modbus string
	client      *http.Client
	token       string
	stop        func()
}

func start(t *testing.T, config Config) *running {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	printed, out := io.Pipe()
	ended := make(chan error, 1)
	go func() { ended <- errors.Join(Run(ctx, config, out), out.Close()) }()
	r := &running{client: &http.Client{Transport: new(http.Transport)}, token: config.Token}
	r.stop = sync.OnceFunc(func() {
		r.client.CloseIdleConnections()
		cancel()
		check(t, <-ended)
	})
	t.Cleanup(r.stop)
	for lines := bufio.NewScanner(printed); r.url == "" && lines.Scan(); {
		if address, found := strings.CutPrefix(lines.Text(), "Modbus: "); found {
			r.modbus = address
		} else if url, found := strings.CutPrefix(lines.Text(), "Listening on "); found {
			r.url = url
		}
	}
	if r.url == "" {
		r.stop()
	}
	return r
}

// call posts a body, or gets where there is none. A failure has status 0.
func (r *running) call(path, body string) (status int, answer string) {
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequest(method, r.url+path, strings.NewReader(body))
	if err != nil {
		return 0, err.Error()
	}
	request.Header.Set("Authorization", "Bearer "+r.token)
	response, err := r.client.Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(text)
}

// certify writes a new certificate for loopback, and returns a client that trusts only that.
func certify(t *testing.T, config Config) *http.Client {
	public, private, err := ed25519.GenerateKey(rand.Reader)
	check(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	encoded := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})
	check(t, os.WriteFile(config.CertFile, encoded, 0o600))
	check(t, os.WriteFile(config.KeyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	trusted := x509.NewCertPool()
	trusted.AppendCertsFromPEM(encoded)
	return &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: trusted}, DisableKeepAlives: true}}
}

func TestTLSWithATokenAndARenewedCertificate(t *testing.T) {
	config := plainConfig(servertest.Write(t, servertest.Model()))
	config.Token, config.CertFile, config.KeyFile = token, filepath.Join(t.TempDir(), "cert"), filepath.Join(t.TempDir(), "key")
	first := certify(t, config)
	r := start(t, config)
	r.client = first
	if status, answer := r.call("/health", ""); status != http.StatusOK || !strings.HasPrefix(r.url, "https://127.0.0.1:") {
		t.Error(r.url, status, answer)
	}
	r.client, r.token = certify(t, config), "another"
	if status, answer := r.call("/health", ""); status != http.StatusUnauthorized {
		t.Error(status, answer)
	}
}

func TestAClientThatStallsIsToldSoAndGivesUpItsConnection(t *testing.T) {
	config := plainConfig(servertest.Write(t, servertest.Model()))
	config.MaxConnections, config.Timeout = 1, 500*time.Millisecond
	r := start(t, config)
	stalled, err := net.Dial("tcp", strings.TrimPrefix(r.url, "http://"))
	check(t, err)
	defer stalled.Close()
	_, err = io.WriteString(stalled, "POST /v1/readings HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n{")
	check(t, err)
	// Only a request that had to wait for the other's connection can see its end.
	if _, metrics := r.call("/metrics", ""); !strings.Contains(metrics, `softsensor_http_requests_total{code="408",route="/v1/readings"} 1`) {
		t.Errorf("metrics: %.200s", metrics)
	}
}

func TestAFailedStartSaysWhy(t *testing.T) {
	config := plainConfig(servertest.Write(t, servertest.Model()))
	config.State = t.TempDir()
	taken := strings.TrimPrefix(start(t, config).url, "http://")
	for want, change := range map[string]func(*Config){
		"another server is using it":    func(*Config) {},
		"another address with --listen": func(c *Config) { c.State, c.Listen = "", taken },
		"both estimate COD":             func(c *Config) { c.State, c.Models = "", append(c.Models, c.Models[0]) },
		`no model estimates "BOD"`:      func(c *Config) { c.State, c.Limits = "", map[string]float64{"BOD": 1} },
		"for TLS":                       func(c *Config) { c.State, c.CertFile, c.KeyFile = "", c.Models[0], c.Models[0] },
	} {
		second := config
		change(&second)
		ended, cancel := context.WithCancel(context.Background())
		cancel()
		if err := Run(ended, second, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v; want %q", err, want)
		}
	}
}
