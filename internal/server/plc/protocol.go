package plc

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"time"
)

const (
	readHolding   = 3
	readInput     = 4
	writeSingle   = 6
	writeMultiple = 16

	headerLength = 7 // transaction, protocol, length of the rest, unit
	maxPDU       = 253
	maxRead      = 125 // registers
	maxWrite     = 123
)

// The exception codes.
const (
	illegalFunction = 1
	illegalAddress  = 2
	illegalValue    = 3
	deviceFailure   = 4
)

type exception struct {
	code byte
	error
}

func except(code byte, format string, args ...any) error {
	return exception{code, fmt.Errorf(format, args...)}
}

func exceptionReply(function byte, err error) []byte {
	code := byte(deviceFailure)
	if e, found := errors.AsType[exception](err); found {
		code = e.code
	}
	return []byte{function | 0x80, code}
}

type frame struct {
	header [headerLength]byte
	pdu    []byte // the function code, and then its data
}

// readFrame fails for anything that is not Modbus TCP, since the next frame cannot be found after it.
func readFrame(conn net.Conn) (f frame, err error) {
	read := func(into []byte, timeout time.Duration) error {
		if err := conn.SetReadDeadline(time.Now().Add(timeout)); err != nil {
			return err
		}
		_, err := io.ReadFull(conn, into)
		return err
	}
	if err := read(f.header[:1], idleTimeout); err != nil {
		return f, err
	}
	if err := read(f.header[1:], frameTimeout); err != nil {
		return f, err
	}
	protocol, length := word(f.header[2:]), word(f.header[4:])-1
	if protocol != 0 || length < 1 || length > maxPDU {
		return f, errors.New("this is not Modbus TCP")
	}
	f.pdu = make([]byte, length)
	return f, read(f.pdu, frameTimeout)
}

// reply echoes the transaction and the unit, so every unit number is answered.
func (f frame) reply(conn net.Conn, pdu []byte) error {
	binary.BigEndian.PutUint16(f.header[4:], uint16(1+len(pdu)))
	if err := conn.SetWriteDeadline(time.Now().Add(frameTimeout)); err != nil {
		return err
	}
	_, err := conn.Write(append(f.header[:], pdu...))
	return err
}

func word(bytes []byte) int { return int(binary.BigEndian.Uint16(bytes)) }

func (s *Server) answer(pdu []byte) ([]byte, error) {
	switch function := pdu[0]; function {
	case readHolding, readInput:
		if len(pdu) != 5 || word(pdu[3:]) < 1 || word(pdu[3:]) > maxRead {
			return nil, except(illegalValue, "a read takes 1 to %d registers", maxRead)
		}
		registers, err := s.read(word(pdu[1:]), word(pdu[3:]))
		if err != nil {
			return nil, err
		}
		return binary.Append([]byte{function, byte(2 * len(registers))}, binary.BigEndian, registers)
	case writeMultiple:
		if len(pdu) < 8 || word(pdu[3:]) > maxWrite || int(pdu[5]) != 2*word(pdu[3:]) || len(pdu) != 6+int(pdu[5]) {
			return nil, except(illegalValue, "a write takes 1 to %d registers, and as many values", maxWrite)
		}
		registers := make([]uint16, word(pdu[3:]))
		if _, err := binary.Decode(pdu[6:], binary.BigEndian, registers); err != nil {
			return nil, err
		}
		return pdu[:5], s.write(word(pdu[1:]), registers)
	case writeSingle:
		return nil, except(illegalFunction, "function 6 writes half a value; write both registers with function 16")
	default:
		return nil, except(illegalFunction, "function %d is not served; use 3 or 4 to read, and 16 to write", function)
	}
}
