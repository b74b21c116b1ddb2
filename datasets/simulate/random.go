package simulate

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
	"time"

	"github.com/softsensor/softsensor/datasets"
)

// stream returns the random numbers of one effect, independent of all others.
func (c Campaign) stream(effect string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(effect))
	mixer := rand.NewPCG(c.Seed, hash.Sum64())
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}

// spread returns periods that start a whole number of units into the campaign. Each
// lies at random in its own equal part of it, so that they never overlap and
// every stretch, a test period too, gets its share.
func (c Campaign) spread(random *rand.Rand, perWeek float64, length, unit time.Duration) []datasets.Period {
	units, needed := int64(c.Length/unit), max(1, int64((length+unit-1)/unit))
	count := min(int64(math.Round(perWeek*c.Length.Hours()/week.Hours())), units/needed)
	periods := make([]datasets.Period, count)
	for i := range count {
		first, end := i*units/count, (i+1)*units/count
		start := c.Start.Add(time.Duration(first+random.Int64N(end-first-needed+1)) * unit)
		periods[i] = datasets.Period{Start: start, End: start.Add(length)}
	}
	return periods
}

// logNormal returns a factor with mean 1 whose logarithm has standard deviation sd.
func logNormal(random *rand.Rand, sd float64) float64 {
	return math.Exp(sd*random.NormFloat64() - sd*sd/2)
}

// wander is a Gaussian AR(1) process, smoothed by a short lag as mixing in a sewer smooths a load.
type wander struct {
	random      *rand.Rand
	sd, keep    float64
	raw, smooth float64
}

const mixingMinutes = 10

func (c Campaign) wander(effect string, sd float64, memory time.Duration) *wander {
	w := &wander{random: c.stream(effect), sd: sd, keep: math.Exp(-1 / memory.Minutes())}
	w.raw = sd * w.random.NormFloat64()
	w.smooth = w.raw
	return w
}

// next advances by a minute.
func (w *wander) next() float64 {
	w.raw = w.keep*w.raw + w.sd*math.Sqrt(1-w.keep*w.keep)*w.random.NormFloat64()
	w.smooth += (w.raw - w.smooth) / mixingMinutes
	return w.smooth
}

// factor advances by a minute, and returns a factor with a mean near 1.
func (w *wander) factor() float64 { return math.Exp(w.next() - w.sd*w.sd/2) }
