package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// By default Go lets the heap double between collections. A large heap here is
// readings, which hold no pointers and are quick to collect, so it needs far less room.
const (
	usualPercent = 100
	leastPercent = 12
	garbageRoom  = 96 << 20 // bytes
)

// paceCollector adapts the collector to the live heap, unless the user has set it.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		paceUntilNextCollection(struct{}{})
	}
}

func paceUntilNextCollection(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(growthPercent(live[0].Value.Uint64()))
	runtime.AddCleanup(new(*byte), paceUntilNextCollection, struct{}{}) // garbage, which the next collection finds
}

// growthPercent returns by how much a live heap of that many bytes may grow.
func growthPercent(live uint64) int {
	return int(min(max(100*garbageRoom/max(live, 1), leastPercent), usualPercent))
}
