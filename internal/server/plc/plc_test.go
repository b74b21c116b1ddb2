package plc

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"math"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/simonvetter/modbus"

	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

var check = servertest.Check

// rig is a server on loopback for COD and for TSS, which is twice the turbidity.
type rig struct {
	*Server
	t       *testing.T
	address string
	elapsed atomic.Int64 // on the station's clock
}

func newRig(t *testing.T, settings Settings) *rig {
	t.Helper()
	r := &rig{t: t}
	r.elapsed.Store(int64(time.Second))
	solids := servertest.Model()
	solids.Target.Name, solids.Tiers[0] = "TSS", servertest.Tier(0, []string{"turbidity"}, 2)
	s, err := station.Open(station.Settings{
		Models: []string{servertest.Write(t, servertest.Model()), servertest.Write(t, solids)}, Limits: map[string]float64{"COD": 220},
		Now: func() time.Time { return servertest.Monday.Add(time.Duration(r.elapsed.Load())) },
	})
	check(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	settings.Log = slog.New(slog.DiscardHandler)
	r.Server, r.address = New(s, settings), listener.Addr().String()
	r.started = r.started.Add(-70_000 * time.Second) // the heartbeat has wrapped
	done := make(chan struct{})
	go func() { r.Serve(listener); close(done) }()
	t.Cleanup(func() { _ = listener.Close(); <-done })
	return r
}

func (r *rig) client() *modbus.ModbusClient {
	client, err := modbus.NewClient(&modbus.ClientConfiguration{URL: "tcp://" + r.address, Timeout: time.Minute})
	check(r.t, err)
	check(r.t, client.Open())
	r.t.Cleanup(func() { _ = client.Close() })
	return client
}

func (r *rig) dial() net.Conn {
	conn, err := net.Dial("tcp", r.address)
	check(r.t, err)
	check(r.t, conn.SetDeadline(time.Now().Add(time.Minute)))
	r.t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func hungUp(conn net.Conn) bool {
	n, err := conn.Read(make([]byte, 1))
	return n == 0 && !errors.Is(err, os.ErrDeadlineExceeded)
}

func TestTheRegistersAreThoseOnRecord(t *testing.T) {
	var got strings.Builder
	manual, err := os.ReadFile("../../../docs/serve.md")
	check(t, err)
	address := 0
	for _, f := range block {
		if row := fmt.Sprintf("| %d | `%s` | %s |", address, f.name, f.kind); !bytes.Contains(manual, []byte(row)) {
			t.Errorf("the manual lacks %s", row)
		}
		fmt.Fprintln(&got, address, f.name, f.kind)
		address += f.width()
	}
	for _, status := range slices.SortedFunc(maps.Keys(statusCodes), func(a, b sensor.Status) int { return int(statusCodes[a]) - int(statusCodes[b]) }) {
		fmt.Fprintln(&got, "status", statusCodes[status], status)
	}
	fmt.Fprintf(&got, "flags: stale %d, drifting %d, wet %d, provisional %d\n", flagStale, flagDrifting, flagWet, flagProvisional)
	fmt.Fprintf(&got, "none: class %d, age %d\n%s\n", noClass, noAge, strings.Join(newRig(t, Settings{}).Map(), "\n"))
	recorded, err := os.ReadFile("../testdata/registers.txt")
	check(t, err)
	if got.String() != string(recorded) {
		t.Errorf("PLCs rely on ../testdata/registers.txt, so only add to it. The registers are now:\n%s", &got)
	}
}

func TestWithMbpoll(t *testing.T) {
	if _, err := exec.LookPath("mbpoll"); err != nil {
		t.Skip("mbpoll is not installed; Debian has it under that name")
	}
	for name, order := range map[string][]string{"high word first": {"-B"}, "low word first": nil} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, Settings{LowWordFirst: order == nil})
			host, port, _ := net.SplitHostPort(r.address)
			poll := func(options, values, want string) {
				t.Helper()
				arguments := slices.Concat([]string{"-0", "-1", "-q", "-o", "10", "-p", port}, order, strings.Fields(options), []string{host}, strings.Fields(values))
				out, _ := exec.Command("mbpoll", arguments...).CombinedOutput()
				if !strings.Contains(strings.Join(strings.Fields(string(out)), " ")+" ", want+" ") {
					t.Errorf("mbpoll %v: %s; want %s", arguments, out, want)
				}
			}
			poll("-t 3 -r 6", "", "[6]: 0")
			poll("-t 3:int -r 8", "", "[8]: 2147483647")
			poll("-t 4:float -r 1000", "60.1 400 360", "Written 3 references.")
			poll("-t 3:float -r 0 -c 3", "", "[0]: 200.3 [2]: 180.3 [4]: 220.3")
			poll("-t 4:float -r 100", "", "[100]: 120.2")
			poll("-t 3 -r 6", "", "[6]: 1")
			poll("-t 4 -r 1000", "60", "Illegal function")
			r.elapsed.Add(int64(20 * time.Hour))
			poll("-t 3 -r 6", "", "[6]: 4")
			poll("-t 3:int -r 8", "", "[8]: 72000")
		})
	}
}

func TestAWriteIsAReadingAndABlockIsItsEstimate(t *testing.T) {
	r := newRig(t, Settings{})
	client := r.client()
	read := func(address, count uint16) []uint16 {
		registers, err := client.ReadRegisters(address, count, modbus.INPUT_REGISTER)
		check(t, err)
		return registers
	}
	if block := read(0, BlockSize); !math.IsNaN(r.join([2]uint16(block))) || block[14] != noClass || block[15] != flagStale || slices.Max(block[16:]) != 0 {
		t.Errorf("before any reading: %v", block)
	}
	check(t, client.WriteFloat32s(FirstReading, []float32{60, 400, float32(math.NaN())}))
	check(t, client.WriteFloat32(FirstReading+4, 360))
	block := read(0, 16)
	value := func(address int) float64 { return r.join([2]uint16(block[address:])) }
	if value(0) != 200 || value(10) != 1728 || value(12) != 0.05 || block[14] != 2 || block[15] != flagProvisional {
		t.Errorf("%v mg/l, %v kg/d, probability %v, class %d, flags %d", value(0), value(10), value(12), block[14], block[15])
	}
	if heartbeat := block[7]; heartbeat < 70_000-65_536 || heartbeat > 70_000-65_536+600 {
		t.Errorf("the heartbeat is %d", heartbeat)
	}
	if back, err := client.ReadFloat32s(FirstReading, 3, modbus.HOLDING_REGISTER); err != nil || !slices.Equal(back, []float32{60, 400, 360}) {
		t.Error(back, err)
	}

	r.elapsed.Store(int64(2 * servertest.Step))
	check(t, client.WriteFloat32(FirstReading, 7.1))
	if answer, err := r.station.Estimate("TSS", station.Now); err != nil || answer.Value != 14.2 {
		t.Errorf("twice 7.1 is %v (%v)", answer.Value, err)
	}
}

func TestBadRequestsGetTheirExceptionAndChangeNothing(t *testing.T) {
	r := newRig(t, Settings{})
	conn := r.dial()
	for pdu, want := range map[string]string{
		"01 0000 0001":                      "8101", // coils
		"06 03e8 0001":                      "8601", // half a value
		"04 0000 0000":                      "8403",
		"03 0000 007e":                      "8303",
		"03 00":                             "8303",
		"04 00c8 0001":                      "8402", // there is no third target
		"04 0063 0002":                      "8402",
		"03 03e8 0007":                      "8302",
		"03 ffff 007d":                      "8302",
		"10 0000 0002 04 4270 0000":         "9002", // the estimate
		"10 03e9 0002 04 4270 0000":         "9002", // across two readings
		"10 03e8 0001 02 4270":              "9002",
		"10 03ec 0004 08 42700000 42700000": "9002", // past the last
		"10 03e8 0002 04 4270":              "9003",
		"10 03e8 0000 00":                   "9003",
	} {
		request, err := hex.DecodeString(strings.ReplaceAll(pdu, " ", ""))
		check(t, err)
		_, err = conn.Write(append([]byte{0xab, 0xcd, 0, 0, 0, byte(1 + len(request)), 17}, request...))
		check(t, err)
		reply := make([]byte, headerLength+2)
		_, err = io.ReadFull(conn, reply)
		if got := hex.EncodeToString(reply); err != nil || got != "abcd0000000311"+want {
			t.Errorf("%s: %s (%v), want %s", pdu, got, err, want)
		}
	}
	if overview, err := r.station.Overview(); err != nil || overview.Targets[0].Tally != (station.Tally{}) {
		t.Error(overview.Targets[0].Tally, err)
	}
	_, err := io.Copy(conn, bytes.NewBufferString("GET / HTTP/1.0\r\n\r\n"))
	if check(t, err); !hungUp(conn) {
		t.Error("a client that speaks no Modbus stays connected")
	}
}

func TestOnlyAllowedClientsGetIn(t *testing.T) {
	listed := Settings{Allowed: []netip.Prefix{netip.MustParsePrefix("192.0.2.0/24")}}
	for client, want := range map[string][2]bool{
		"127.0.0.1:1": {true, false}, "[::1]:1": {true, false},
		"192.0.2.7:1": {false, true}, "[::ffff:192.0.2.7]:1": {false, true}, "198.51.100.7:1": {false, false},
	} {
		address := net.TCPAddrFromAddrPort(netip.MustParseAddrPort(client))
		if got := [2]bool{New(nil, Settings{}).allows(address), New(nil, listed).allows(address)}; got != want {
			t.Errorf("%s without and with the list: %v", client, got)
		}
	}
	if r := newRig(t, listed); !hungUp(r.dial()) || r.Outcomes()["denied"] != 1 {
		t.Errorf("a client that is not listed: %v", r.Outcomes())
	}
}

func TestAFullServerDropsTheClientThatWasSilentLongest(t *testing.T) {
	r := newRig(t, Settings{})
	forgotten := r.dial()
	for range maxClients {
		_, err := r.client().ReadRegister(6, modbus.INPUT_REGISTER)
		check(t, err)
	}
	if !hungUp(forgotten) {
		t.Error("it is still connected")
	}
}
