package station

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/server/servertest"
	"github.com/softsensor/softsensor/models/sensor"
)

// eventful has a day of readings, nine days of silence, and two more hours.
func eventful() []*datasets.Readings {
	loggers := servertest.Loggers(20)
	for _, logger := range loggers {
		for i, t := range logger.Times {
			if t.Sub(monday) > 18*time.Hour {
				logger.Times[i] = t.AddDate(0, 0, 9)
			}
		}
	}
	return loggers
}

func TestOldReadingsGiveTheLibrarysStepsInAnyPortions(t *testing.T) {
	for _, grid := range []time.Duration{step, 0} {
		for _, portion := range []int{1, 7, 1 << 20} {
			t.Run(fmt.Sprint(grid, " by ", portion), func(t *testing.T) {
				model := servertest.Model()
				model.Plan.Step = datasets.Duration(grid)
				p := newPlant(t, model, nextYear)
				for i, batch := range slices.Collect(slices.Chunk(singly(eventful()), portion)) {
					slices.Reverse(batch)
					p.add(MoreToCome, batch...)
					if p.now = p.now.Add(time.Hour); i%50 == 0 { // neither a pause nor a look closes a step
						p.expect(Now, sensor.Invalid, nan)
					}
				}
				latest := p.add(Final).Answer
				want := servertest.Replay(t, model, eventful())
				sameEstimates(t, p.steps, want)
				sameEstimates(t, []sensor.Estimate{latest.Estimate}, want[len(want)-1:])
				if !latest.Stale {
					t.Error("last year's estimate is not marked as stale")
				}
			})
		}
	}
}

func TestLiveLoggersWithDelaysGiveTheLibrarysSteps(t *testing.T) {
	type post struct {
		arrives time.Time
		series  Series
	}
	random := rand.New(rand.NewPCG(1, 2))
	var posts []post
	for _, series := range singly(servertest.Loggers(8)) {
		posts = append(posts, post{series.Times[0].Add(time.Duration(random.IntN(115)) * time.Second), series})
	}
	slices.SortStableFunc(posts, func(a, b post) int { return a.arrives.Compare(b.arrives) })
	want := servertest.Replay(t, servertest.Model(), servertest.Loggers(8))

	p := newPlant(t, servertest.Model(), monday, func(s *Settings) { s.Wait = 2 * time.Minute })
	for _, post := range posts {
		p.now = post.arrives
		p.add(MoreToCome, post.series)
		// What a controller sees in between is a step's final estimate too.
		if a, _ := p.Estimate("COD", Now); p.now.Sub(monday) > 2*step {
			i := int(a.Time.Sub(want[0].Time) / step)
			if sameEstimates(t, []sensor.Estimate{a.Estimate}, want[i:i+1]); p.now.Sub(a.Time) > step+2*time.Minute {
				t.Fatalf("at %v the estimate is still that of %v", p.now, a.Time)
			}
		}
	}
	p.now = p.now.Add(step)
	p.add(Final)
	sameEstimates(t, p.steps, want)
}

func TestLabResultsActAsInTheLibrary(t *testing.T) {
	results := []LabResult{composite(monday.Add(2*time.Hour), 230), composite(monday.Add(5*time.Hour), 0.27)}
	results[0].Known, results[1].Unit = monday.Add(4*time.Hour), "g/l"
	p := newPlant(t, servertest.Model(), nextYear)
	_, _, err := p.AddLab(results)
	check(t, err)
	p.add(EndOfFile, singly(servertest.Loggers(8))...)
	results[1].Value = 270
	sameEstimates(t, p.steps, servertest.Replay(t, servertest.Model(), servertest.Loggers(8), results[0].LabResult, results[1].LabResult))
	if last := p.steps[len(p.steps)-1]; last.Bias == 0 {
		t.Error("the lab results moved nothing")
	}
}

func TestEveryReadingIsCounted(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday)
	p.live(time.Hour)
	p.now = p.now.Add(2 * step)
	p.add(MoreToCome, one("flow", p.now, 360)) // closes the step at 65 minutes
	at := func(minutes int) time.Time { return monday.Add(time.Duration(minutes) * time.Minute) }
	got := p.add(MoreToCome,
		one("Trübung", at(70), 60), one("turbidity", at(70), 99), one("flow", at(70), 1), one("LF", at(60), 1),
		one("LF", at(64), 400), one("LF", at(59), 1), one("LF", at(69), -9999), one("flow", at(69), nan),
	)
	if want := (Tally{Accepted: 2, Late: 1, Missing: 2, Repeated: 3, TooLate: 1}); got.Tally != want {
		t.Errorf("%+v, want %+v", got.Tally, want)
	}
	p.now = p.now.Add(time.Minute)
	p.expect(Now, sensor.OK, 200)
}

func TestARefusedRequestChangesNothing(t *testing.T) {
	p := newPlant(t, servertest.Model(), monday, keeping)
	p.live(2 * time.Hour)
	p.now = p.now.Add(step)
	with := func(bad ...Series) func() error {
		return func() error {
			_, err := p.Add(Batch{Series: bad})
			return err
		}
	}
	good := one("turbidity", p.now, 61)
	var years Series
	for day := range 900 {
		years.Add(p.now.AddDate(0, 0, day), 1)
	}
	p.refused(Unusable, "in the future", with(good, one("flow", p.now.Add(time.Hour), 1)))
	p.refused(Unusable, "in the future", with(good, one("flow", time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC), 1)))
	p.refused(Unusable, "before 1960", with(good, one("flow", time.Date(24, 1, 1, 0, 0, 0, 0, time.UTC), 1)))
	p.refused(Unusable, `cannot convert "kg"`, with(good, Series{Name: "flow", Unit: "kg", Times: good.Times, Values: Values{1}}))
	p.refused(Unusable, "single value", with(good, Series{Name: "flow", Wavelengths: []float64{254}, Times: good.Times, Values: Values{1}}))
	p.refused(Unusable, `did you mean "turbidity"`, with(one("turbidty", p.now, 60)))
	p.refused(Untimely, "too old", with(sound(monday.Add(time.Minute))...))

	lab := func(bad LabResult) func() error {
		return func() error {
			_, _, err := p.AddLab([]LabResult{composite(p.now.Add(-time.Hour), 210), bad})
			return err
		}
	}
	p.refused(Unusable, "lab result 2: COD cannot be -5", lab(composite(p.now, -5)))
	p.refused(Unusable, "in the future", lab(composite(p.now.Add(time.Hour), 200)))
	p.refused(Unknown, `the only choice is "COD"`, lab(LabResult{Target: "BOD"}))
	p.live(step)
	p.expect(Now, sensor.OK, 200)

	years.Name, p.now = "flow", p.now.AddDate(3, 0, 0)
	p.refused(TooMuch, "more than 250000 steps", with(years))
}
