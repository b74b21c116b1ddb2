package plc

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/softsensor/softsensor/internal/server/station"
	"github.com/softsensor/softsensor/models/sensor"
)

// The layout, in addresses from 0. Target k has its block at k·BlockSize, and
// scalar channel i its two registers at FirstReading + 2i.
const (
	BlockSize    = 100
	FirstReading = 1000
	MaxTargets   = FirstReading / BlockSize
)

const (
	noClass = math.MaxUint16
	noAge   = math.MaxInt32 // large also for a PLC that reads it with a sign
)

// The bits of the flags register.
const (
	flagStale = 1 << iota
	flagDrifting
	flagWet
	flagProvisional
)

// statusCodes has invalid as 0, so that a PLC's cleared memory does not read as a good estimate.
var statusCodes = map[sensor.Status]uint32{sensor.Invalid: 0, sensor.OK: 1, sensor.WarmingUp: 2, sensor.OutOfDomain: 3, sensor.Degraded: 4}

// outputs is what a target's block shows.
type outputs struct {
	station.Answer
	limit  float64
	uptime time.Duration
}

// field is a value in a block. The fields follow one another without a gap.
type field struct {
	name, kind string
	bits       func(outputs) uint32
}

func (f field) width() int {
	if f.kind == "uint16" {
		return 1
	}
	return 2
}

var block = []field{
	{"estimate", "float32", func(o outputs) uint32 { return floatBits(o.Value) }},
	{"lower", "float32", func(o outputs) uint32 { return floatBits(o.Lower) }},
	{"upper", "float32", func(o outputs) uint32 { return floatBits(o.Upper) }},
	{"status", "uint16", func(o outputs) uint32 { return statusCodes[o.Status] }},
	{"heartbeat", "uint16", func(o outputs) uint32 { return uint32(o.uptime / time.Second) }},
	{"age", "uint32", outputs.age},
	{"load", "float32", func(o outputs) uint32 { return floatBits(o.Load) }},
	{"p_above_limit", "float32", func(o outputs) uint32 { return floatBits(o.ProbabilityAbove(o.limit)) }},
	{"class", "uint16", outputs.class},
	{"flags", "uint16", outputs.flags},
}

func floatBits(value float64) uint32 { return math.Float32bits(float32(value)) }

func (o outputs) age() uint32 {
	if o.Age < 0 {
		return noAge
	}
	return uint32(min(o.Age/time.Second, noAge))
}

func (o outputs) class() uint32 {
	if o.Status == sensor.Invalid {
		return noClass
	}
	return uint32(o.Class)
}

func (o outputs) flags() (bits uint32) {
	for bit, set := range map[uint32]bool{flagStale: o.Stale, flagDrifting: o.Drifting, flagWet: o.Wet, flagProvisional: o.Provisional} {
		if set {
			bits |= bit
		}
	}
	return bits
}

func (s *Server) split(bits uint32) [2]uint16 {
	if s.settings.LowWordFirst {
		return [2]uint16{uint16(bits), uint16(bits >> 16)}
	}
	return [2]uint16{uint16(bits >> 16), uint16(bits)}
}

// join returns the shortest decimal that the float stands for, so that 7.1 is the 7.1 of a logger's file.
func (s *Server) join(words [2]uint16) float64 {
	if s.settings.LowWordFirst {
		words[0], words[1] = words[1], words[0]
	}
	exact := float64(math.Float32frombits(uint32(words[0])<<16 | uint32(words[1])))
	value, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'g', -1, 32), 64)
	return value
}

func (s *Server) scalars() (scalars []station.Channel) {
	for _, channel := range s.station.Channels() {
		if !channel.Spectrum {
			scalars = append(scalars, channel)
		}
	}
	return scalars
}

// Map says in a line each where the targets and the readings are.
func (s *Server) Map() (lines []string) {
	for k, target := range s.station.Targets() {
		lines = append(lines, fmt.Sprintf("read  %4d  %s", k*BlockSize, target))
	}
	for i, channel := range s.scalars() {
		line := fmt.Sprintf("write %4d  %s", FirstReading+2*i, channel.Name)
		if channel.Unit != "" {
			line += " [" + channel.Unit + "]"
		}
		lines = append(lines, line)
	}
	return lines
}

func (s *Server) read(address, count int) ([]uint16, error) {
	if address >= FirstReading {
		return s.readBack(address-FirstReading, count)
	}
	targets, offset := s.station.Targets(), address%BlockSize
	if address/BlockSize >= len(targets) || offset+count > BlockSize {
		return nil, except(illegalAddress, "registers %d to %d are not within a target's block", address, address+count-1)
	}
	target := targets[address/BlockSize]
	answer, err := s.station.Estimate(target, station.Now)
	if err != nil {
		return nil, err
	}
	o := outputs{answer, s.station.Limit(target), time.Since(s.started)}
	registers := make([]uint16, 0, BlockSize)
	for _, f := range block {
		if bits := f.bits(o); f.width() == 1 {
			registers = append(registers, uint16(bits))
		} else {
			words := s.split(bits)
			registers = append(registers, words[:]...)
		}
	}
	return registers[offset : offset+count], nil
}

// readBack returns what was last written to the readings, or NaN.
func (s *Server) readBack(offset, count int) (registers []uint16, err error) {
	if n := len(s.scalars()); offset+count > 2*n {
		return nil, except(illegalAddress, "there are %d readings, of two registers each, from %d on", n, FirstReading)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i := offset; i < offset+count; i++ {
		words, written := s.written[i/2]
		if !written {
			words = s.split(floatBits(math.NaN()))
		}
		registers = append(registers, words[i%2])
	}
	return registers, nil
}

// write takes whole values as readings of now.
func (s *Server) write(address int, registers []uint16) error {
	scalars, offset := s.scalars(), address-FirstReading
	if offset < 0 || offset%2 != 0 || len(registers)%2 != 0 || offset+len(registers) > 2*len(scalars) {
		return except(illegalAddress, "registers %d to %d are not whole readings; there are %d, of two registers each, from %d on",
			address, address+len(registers)-1, len(scalars), FirstReading)
	}
	batch := make([]station.Series, len(registers)/2)
	for i := range batch {
		batch[i].Name = scalars[offset/2+i].Name
		batch[i].Add(time.Time{}, s.join([2]uint16(registers[2*i:])))
	}
	if _, err := s.station.Add(station.Batch{Series: batch}); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i := range batch {
		s.written[offset/2+i] = [2]uint16(registers[2*i:])
	}
	return nil
}
