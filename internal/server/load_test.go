package server

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/simonvetter/modbus"

	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

const (
	loadRounds  = 24
	loadWriters = 4
	loadPosts   = 5 // by each writer in a round
)

// load is clients at work on a server whose clock moves on a step each round.
type load struct {
	*running
	t     *testing.T
	round atomic.Int64
}

func (l *load) now() time.Time {
	return servertest.Monday.Add(time.Duration(l.round.Load())*servertest.Step + 4*time.Minute)
}

// generation estimates 3·turbidity plus a thousand times n, which shows who answered.
func generation(n int) *sensor.Model {
	model := servertest.Model()
	model.Tiers[0] = servertest.Tier(1000*float64(n), []string{"turbidity"}, 3)
	return model
}

// The turbidities of a step are powers of two, so their mean tells if any one is lost or taken twice.
func TestUnderLoadNoAcceptedReadingIsLost(t *testing.T) {
	l := &load{t: t}
	config := plainConfig(servertest.Write(t, generation(0)))
	config.State, config.Modbus, config.Now = t.TempDir(), "0", l.now
	l.running = start(t, config)
	generations := map[int]bool{}
	for round := range loadRounds {
		var clients sync.WaitGroup
		for writer := range loadWriters {
			clients.Go(func() { l.post(writer) })
		}
		clients.Go(l.writeOverModbus)
		clients.Go(l.misbehave)
		switch round % 4 {
		case 1:
			check(t, os.WriteFile(config.Models[0], []byte(`{"format": 1, "tiers": [`), 0o600))
			l.await(`softsensor_model_current{target="COD"} 0`)
		case 2:
			servertest.Replace(t, config.Models[0], generation(1+round/4))
			l.await(fmt.Sprintf(`softsensor_model_reloads_total{outcome="taken",target="COD"} %d`, 1+round/4))
		}
		clients.Wait()
		if round == loadRounds-1 {
			l.stop()
			l.running = start(t, config)
		}
		l.round.Add(1)
		const n = loadWriters*loadPosts + 1
		rest := l.estimate() - 3*float64(1<<n-1)/n
		if math.Abs(math.Remainder(rest, 1000)) > 1e-6 {
			t.Fatalf("round %d: the estimate is off by %v", round, math.Remainder(rest, 1000))
		}
		generations[int(math.Round(rest/1000))] = true
	}
	if len(generations) != 1+loadRounds/4 {
		t.Errorf("the models that answered: %v", generations)
	}
}

func (l *load) post(writer int) {
	for i := writer * loadPosts; i < (writer+1)*loadPosts; i++ {
		at := l.now().Add(-time.Duration(i+1) * time.Second).Format(time.RFC3339)
		body := fmt.Sprintf(`{"time": %q, "values": {"turbidity": %d, "LF": 400}}`, at, 2<<i)
		for _, want := range []station.Tally{{Accepted: 2}, {Repeated: 2}} {
			var receipt struct{ Targets []station.Tally }
			if _, answer := l.call("/v1/readings", body); json.Unmarshal([]byte(answer), &receipt) != nil || len(receipt.Targets) != 1 || receipt.Targets[0] != want {
				l.t.Errorf("%s; want %+v", answer, want)
			}
		}
	}
}

func (l *load) writeOverModbus() {
	client, err := modbus.NewClient(&modbus.ClientConfiguration{URL: "tcp://" + l.modbus, Timeout: time.Minute})
	if err == nil {
		err = client.Open()
	}
	if err != nil {
		l.t.Error(err)
		return
	}
	defer client.Close()
	if err := client.WriteFloat32(1000, 1); err != nil {
		l.t.Error(err)
	}
	if client.WriteFloat32(1001, 5) == nil {
		l.t.Error("a write across two readings was taken")
	}
	if status, err := client.ReadRegister(6, modbus.INPUT_REGISTER); status != 1 || err != nil {
		l.t.Errorf("the status register is %d (%v)", status, err)
	}
}

// misbehave sends a good reading with each mistake, which would move the mean if it were taken.
func (l *load) misbehave() {
	good := fmt.Sprintf(`[{"time": %q, "values": {"turbidity": 7}}`, l.now().Add(-time.Minute).Format(time.RFC3339))
	for _, rest := range []string{
		`, {"ti`, `, 7]`, "]" + strings.Repeat(" ", 1<<20),
		`, {"time": "2124-03-04T00:00:00Z", "values": {"flow": 1}}]`,
		`, {"time": "2024-03-04T00:00:00Z", "values": {"flow": 1}, "units": {"flow": "kg"}}]`,
	} {
		// A body that is too large can break the connection before its answer is read.
		if status, answer := l.call("/v1/readings", good+rest); status/100 != 4 && (status != 0 || len(rest) < 1<<20) {
			l.t.Error(status, answer)
		}
	}
	lab := fmt.Sprintf(`{"time": "2020-01-01T00:00:00Z", "value": %d}`, l.round.Load())
	if status, answer := l.call("/v1/lab", lab); status != http.StatusOK {
		l.t.Error(status, answer)
	}
}

func (l *load) await(line string) {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(maintainEvery) {
		if _, metrics := l.call("/metrics", ""); strings.Contains(metrics, line+"\n") {
			return
		}
	}
	l.t.Errorf("the metrics never showed %s", line)
}

func (l *load) estimate() float64 {
	var e struct {
		Estimate float64
		Status   sensor.Status
	}
	if _, answer := l.call("/v1/estimates/COD", ""); json.Unmarshal([]byte(answer), &e) != nil || e.Status != sensor.OK {
		l.t.Error(answer)
	}
	return e.Estimate
}
