package server

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const token = "0123456789abcdef"

func plainConfig(models ...string) Config {
	config := Config{Listen: "0", MaxBody: 1 << 20, MaxConnections: 32, Timeout: time.Minute}
	config.Models = models
	return config
}

// Check opens no socket, so these addresses are only text.
func TestUnsafeSettingsAreRefused(t *testing.T) {
	for _, c := range []struct {
		listen, token, modbus, allowed string
		want                           string
	}{
		{listen: "8080"},
		{listen: "localhost:8080", modbus: "[::1]:502"},
		{listen: ":8080", want: "needs a token"},
		{listen: "0.0.0.0:8080", want: "needs a token"},
		{listen: "[::]:8080", want: "needs a token"},
		{listen: "localhost.example:8080", want: "needs a token"},
		{listen: "192.0.2.1:8080", token: token},
		{listen: "192.0.2.1:8080", token: "secret", want: "at least 16"},
		{listen: "http://localhost:80", want: "write a port"},
		{listen: "70000", want: "write a port"},
		{listen: "", want: "write a port"},
		{listen: "0", token: token, modbus: ":502", want: "--modbus-allow"},
		{listen: "0", modbus: ":502", allowed: "192.0.2.7 2001:db8::/32"},
		{listen: "0", modbus: ":502", allowed: "plc.example", want: "neither an address"},
		{listen: "0", allowed: "192.0.2.7", want: "need --modbus"},
	} {
		config := plainConfig()
		config.Listen, config.Token, config.Modbus, config.Allowed = c.listen, c.token, c.modbus, strings.Fields(c.allowed)
		if err := config.Check(); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestTheTokenComesFromAFileOrTheEnvironment(t *testing.T) {
	t.Setenv(TokenVariable, "from-the-environment")
	file := filepath.Join(t.TempDir(), "token")
	check(t, os.WriteFile(file, []byte("from-the-file\r\n"), 0o600))
	for name, want := range map[string]string{"": "from-the-environment", file: "from-the-file"} {
		if got, err := ReadToken(name); got != want || err != nil {
			t.Errorf("%q, %v; want %q", got, err, want)
		}
	}
	check(t, os.WriteFile(file, []byte("\n"), 0o600))
	if _, err := ReadToken(file); err == nil {
		t.Error("an empty file turns the token off")
	}
}
