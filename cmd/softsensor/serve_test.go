package main

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/softsensor/softsensor/internal/server"
	"github.com/softsensor/softsensor/internal/server/servertest"
)

// service is a serve command in a process of its own.
type service struct {
	*exec.Cmd
	url string
}

func startService(t *testing.T, model string) service {
	t.Helper()
	t.Setenv(server.TokenVariable, "")
	s := service{Cmd: exec.CommandContext(t.Context(), "softsensor", "serve", model, "--listen", "0", "--limit", "COD=220")}
	s.Stderr = os.Stderr
	printed, err := s.StdoutPipe()
	servertest.Check(t, err)
	servertest.Check(t, s.Start())
	t.Cleanup(func() { _ = s.Wait() }) // the test's context has killed it
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if url, found := strings.CutPrefix(lines.Text(), "Listening on "); found {
			s.url = url
			return s
		}
	}
	t.Fatal("the server ended before it listened")
	return s
}

// ask posts a body, or gets where there is none.
func ask[T any](s service, path, body string) (answer T, err error) {
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	if err != nil {
		return answer, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return answer, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		return answer, fmt.Errorf("%s %s: %w", response.Status, text, err)
	}
	return answer, json.Unmarshal(text, &answer)
}

func servedFile() string {
	file, probes := "time,Trübung,LF\n", servertest.Loggers(24)[0]
	for i, at := range probes.Times {
		file += fmt.Sprintf("%s,%.2f,%.1f\n", at.Format(time.DateTime), probes.Rows[i][0], probes.Rows[i][1])
	}
	return file
}

type servedSteps struct {
	Targets []struct{ Steps []map[string]json.RawMessage }
}

func TestServeGivesTheRowsOfPredictAndEndsCleanly(t *testing.T) {
	model, file := servertest.Write(t, servertest.Model()), filepath.Join(t.TempDir(), "probes.csv")
	servertest.Check(t, os.WriteFile(file, []byte(servedFile()), 0o600))
	var printed, warnings bytes.Buffer
	status := run(t.Context(), []string{"predict", model, file, "--limit", "220"}, &printed, &warnings)
	rows, err := csv.NewReader(&printed).ReadAll()
	if status != 0 || err != nil {
		t.Fatal(&warnings, err)
	}

	s := startService(t, model)
	served, err := ask[servedSteps](s, "/v1/readings?steps", servedFile())
	servertest.Check(t, err)
	steps := served.Targets[0].Steps
	if len(steps) != 24*12 || len(rows) != 1+len(steps) {
		t.Fatalf("%d steps, and %d rows from predict", len(steps), len(rows)-1)
	}
	for i, step := range steps {
		for j, column := range rows[0] {
			got, want := strings.Trim(string(step[column]), `"`), rows[i+1][j]
			var a, b float64
			equalNumbers := json.Unmarshal([]byte(got), &a) == nil && json.Unmarshal([]byte(want), &b) == nil && a == b && got != "null"
			if got != want && !equalNumbers && (got != "null" || want != "") {
				t.Fatalf("step %d has %s %q, and predict %q", i, column, got, want)
			}
		}
	}
	if runtime.GOOS != "windows" { // it has no signals to send
		servertest.Check(t, s.Process.Signal(os.Interrupt))
		servertest.Check(t, s.Wait())
	}
}

func TestServeLosesNothingAcknowledgedWhenKilled(t *testing.T) {
	type outcomes struct{ Outcomes []string }
	model := servertest.Write(t, servertest.Model())
	s := startService(t, model)
	_, err := ask[servedSteps](s, "/v1/readings", servedFile())
	servertest.Check(t, err)

	var results, readings []string
	for life, n := 0, 0; life < 4; life++ {
		// The kill comes while further results are being saved.
		for first := n; ; n++ {
			if n == first+5 {
				process := s.Process
				time.AfterFunc(time.Duration(life)*3*time.Millisecond, func() { _ = process.Kill() })
			}
			at := servertest.Monday.Add(time.Duration(n) * time.Second)
			result := fmt.Sprintf(`{"time": %q, "value": 230}`, at.Add(time.Hour).Format(time.RFC3339))
			reading := fmt.Sprintf(`{"time": %q, "values": {"flow": 300}}`, at.Add(24*time.Hour+time.Second).Format(time.RFC3339))
			if _, err = ask[outcomes](s, "/v1/lab", result); err != nil {
				break
			}
			results = append(results, result)
			if _, err = ask[servedSteps](s, "/v1/readings", reading); err != nil {
				break
			}
			readings = append(readings, reading)
		}
		if len(readings) < 5*(life+1) {
			t.Fatal(err)
		}
		_ = s.Wait() // it was killed
		s, n = startService(t, model), n+1
		again, err := ask[outcomes](s, "/v1/lab", "["+strings.Join(results, ",")+"]")
		if servertest.Check(t, err); !slices.Equal(again.Outcomes, slices.Repeat([]string{"repeated"}, len(results))) {
			t.Fatalf("after kill %d, the results that were sent before are %v", life+1, again.Outcomes)
		}
		receipt, err := ask[struct{ Targets []struct{ Repeated int } }](s, "/v1/readings", "["+strings.Join(readings, ",")+"]")
		if servertest.Check(t, err); receipt.Targets[0].Repeated != len(readings) {
			t.Fatalf("after kill %d, it knows %d of %d readings", life+1, receipt.Targets[0].Repeated, len(readings))
		}
	}
	_, err = ask[servedSteps](s, "/v1/readings?final", `{"time": "2024-03-05T00:05:00Z", "values": {"turbidity": 60, "LF": 400, "flow": 300}}`)
	servertest.Check(t, err)
	if estimate, err := ask[struct{ Bias float64 }](s, "/v1/estimates/COD?at=readings", ""); err != nil || estimate.Bias == 0 {
		t.Errorf("the bias is %v (%v)", estimate.Bias, err)
	}
}

// The model does not exist, so no mistake in the checks could open a socket.
func TestServeRefusesWrongUsage(t *testing.T) {
	t.Setenv(server.TokenVariable, "")
	for flags, want := range map[string]string{
		"--listen 192.0.2.1:8080":   "needs a token",
		"--modbus 192.0.2.1:502":    "--modbus-allow",
		"--word-order big":          "high-first or low-first",
		"--limit 300":               "COD=300",
		"--tls-cert cert.pem":       "--tls-key",
		"--no-state --state folder": "not both",
	} {
		var message bytes.Buffer
		arguments := append([]string{"serve", "absent.json"}, strings.Fields(flags)...)
		if status := run(t.Context(), arguments, io.Discard, &message); status != exitUsage || !strings.Contains(message.String(), want) {
			t.Errorf("%s: status %d, %s", flags, status, &message)
		}
	}
}
