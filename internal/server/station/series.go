package station

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/cells"
)

// instant is a time in nanoseconds since the Unix epoch.
type instant int64

// never lies before every stamp, but not so far that a difference overflows.
const never instant = -1 << 61

func instantOf(t time.Time) instant { return instant(t.UnixNano()) }

func (t instant) add(d time.Duration) instant { return t + instant(d) }

func (t instant) sub(u instant) time.Duration { return time.Duration(t - u) }

func (t instant) time() time.Time { return time.Unix(0, int64(t)).UTC() }

func (t instant) String() string { return t.time().Format(time.RFC3339) }

// Series holds readings of one scalar channel or one spectrum, in any order.
type Series struct {
	Name        string      `json:"name"`
	Unit        string      `json:"unit,omitempty"`        // empty: the channel's
	Wavelengths []float64   `json:"wavelengths,omitempty"` // of a spectrum
	Times       []time.Time `json:"times"`                 // the zero time stands for now
	Values      Values      `json:"values"`                // for each time one, or one a wavelength; NaN is missing
}

// Add appends a reading.
func (s *Series) Add(t time.Time, values ...float64) {
	s.Times = append(s.Times, t)
	for _, value := range values {
		if cells.IsPlaceholder(value) { // as in files
			value = math.NaN()
		}
		s.Values = append(s.Values, value)
	}
}

func (s *Series) width() int { return max(1, len(s.Wavelengths)) }

func (s *Series) row(i int) []float64 { return s.Values[i*s.width():][:s.width()] }

func (s *Series) channels() []datasets.Channel {
	if len(s.Wavelengths) == 0 {
		return []datasets.Channel{{Name: s.Name, Unit: s.Unit}}
	}
	channels := make([]datasets.Channel, len(s.Wavelengths))
	for i, nm := range s.Wavelengths {
		channels[i] = datasets.Channel{Unit: s.Unit, Spectrum: s.Name, Wavelength: nm}
	}
	return channels
}

// Values are saved by their bits, since JSON has no NaN.
type Values []float64

// MarshalText writes the values as base64.
func (v Values) MarshalText() ([]byte, error) {
	bits, err := binary.Append(nil, binary.LittleEndian, []float64(v))
	return base64.StdEncoding.AppendEncode(nil, bits), err
}

// UnmarshalText reads what MarshalText wrote.
func (v *Values) UnmarshalText(text []byte) error {
	bits, err := base64.StdEncoding.AppendDecode(nil, text)
	*v = make(Values, len(bits)/8)
	_, decodeErr := binary.Decode(bits, binary.LittleEndian, []float64(*v))
	return errors.Join(err, decodeErr)
}
