package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"io"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"strings"
	"time"
)

const (
	smallBody      = 1 << 20
	maxLargeBodies = 2
	largeBodyWait  = 20 * time.Second
)

var crossOrigin http.CrossOriginProtection

// authorise checks the token. Without one, it keeps out the web pages that a
// browser on this machine may have open, which can reach loopback too.
func (a *api) authorise(w http.ResponseWriter, request *http.Request) error {
	if a.Token != "" {
		scheme, given, _ := strings.Cut(request.Header.Get("Authorization"), " ")
		got, want := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(a.Token))
		if subtle.ConstantTimeCompare(got[:], want[:]) == 0 || !strings.EqualFold(scheme, "Bearer") {
			w.Header().Set("WWW-Authenticate", "Bearer")
			return fail(http.StatusUnauthorized, `the token is missing or wrong; send the header "Authorization: Bearer TOKEN"`)
		}
		return nil
	}
	if host := (&url.URL{Host: request.Host}).Hostname(); host != "" && !IsLoopback(host) {
		return fail(http.StatusForbidden, "without a token, the server answers only to localhost and loopback addresses, not to %.100q", host)
	}
	if crossOrigin.Check(request) != nil {
		return fail(http.StatusForbidden, "without a token, the server takes no posts from other web pages")
	}
	return nil
}

// IsLoopback reports whether a host is this machine alone, without asking a name server.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.Unmap().IsLoopback()
}

// withBody calls use with the request's body. Large ones take turns, which bounds the memory.
func (a *api) withBody(w http.ResponseWriter, request *http.Request, use func([]byte) error) error {
	if request.ContentLength > a.MaxBody {
		return a.bodyError(new(http.MaxBytesError))
	}
	reader := http.MaxBytesReader(w, request.Body, a.MaxBody)
	body, err := io.ReadAll(io.LimitReader(reader, smallBody))
	if err == nil && len(body) == smallBody {
		select {
		case a.large <- struct{}{}:
			defer func() { <-a.large }()
		case <-time.After(largeBodyWait):
			return fail(http.StatusServiceUnavailable, "the server is busy with other large requests; try again")
		}
		var rest []byte
		rest, err = io.ReadAll(reader)
		body = append(body, rest...)
	}
	if err != nil {
		return a.bodyError(err)
	}
	return use(body)
}

func (a *api) bodyError(err error) error {
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		return fail(http.StatusRequestEntityTooLarge, "the body is larger than %d bytes; send it in parts, or raise --max-body", a.MaxBody)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fail(http.StatusRequestTimeout, "the body took too long to arrive; send it in parts, or raise --timeout")
	}
	return fail(http.StatusBadRequest, "the body cannot be read: %v", err)
}
