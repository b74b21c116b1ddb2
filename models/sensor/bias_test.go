package sensor

import (
	"testing"
	"time"
)

func TestATypingErrorSentAgainWithAnotherTimeDoesNotVouchForItself(t *testing.T) {
	f, at := Feedback{Noise: 1, Start: 1, Drift: 0.3, Typical: 10}, time.Date(2024, 3, 4, 12, 0, 0, 0, time.UTC)
	for later, confirms := range map[time.Duration]bool{time.Minute: false, 30 * time.Minute: false, 24 * time.Hour: true} {
		var b bias
		first := b.hold(f, finding{Time: at, Estimate: 10, Error: 90})
		if second := b.hold(f, finding{Time: at.Add(later), Estimate: 10, Error: 90}); first || second != confirms {
			t.Errorf("again after %v: taken %v and %v", later, first, second)
		}
	}
}
