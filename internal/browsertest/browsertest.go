// Package browsertest checks HTML reports in headless Chromium. Tests that use
// it skip where Chromium is absent.
package browsertest

import (
	"context"
	_ "embed"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// The widths, in pixels, at which a page must be legible.
const (
	Desktop = 1280
	Phone   = 400
)

const (
	fileName     = "report.html"
	screenHeight = 800
	patience     = 5 * time.Minute // for one browser, so that a hung one fails its test
)

//go:embed faults.js
var faultsScript string

// Browser is a Chromium that ends with its test.
type Browser struct{ ctx context.Context }

// Start starts the Chromium on PATH, or the one that SOFTSENSOR_CHROMIUM names.
func Start(t testing.TB) *Browser {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(executable(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium refuses to run as root otherwise
	)
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("starting Chromium: %v", err)
	}
	return &Browser{ctx}
}

func executable(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("SOFTSENSOR_CHROMIUM"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("Chromium is not on PATH; install it, or name it in SOFTSENSOR_CHROMIUM, to check reports in a browser")
	return ""
}

// Page is a tab that shows a file, at first at the width of a desktop.
type Page struct {
	t   testing.TB
	ctx context.Context

	mutex  sync.Mutex
	events []string // requests and console messages
}

// Open shows the HTML from a folder that holds nothing else.
func (b *Browser) Open(t testing.TB, html []byte) *Page {
	t.Helper()
	path := filepath.Join(t.TempDir(), fileName)
	if err := os.WriteFile(path, html, 0o600); err != nil {
		t.Fatal(err)
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	p := &Page{t: t}
	ctx, cancel := chromedp.NewContext(b.ctx, chromedp.WithListener(p.hear))
	t.Cleanup(cancel)
	p.ctx = ctx
	p.must(chromedp.Do(ctx, chromedp.EmulateViewport(Desktop, screenHeight), chromedp.Navigate(address.String())))
	return p
}

func (p *Page) hear(event any) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		itself := e.Type == network.ResourceTypeDocument && strings.HasPrefix(e.Request.URL, "file:") && strings.HasSuffix(e.Request.URL, "/"+fileName)
		if !itself && !strings.HasPrefix(e.Request.URL, "data:") {
			p.events = append(p.events, "request for "+e.Request.URL)
		}
	case *log.EventEntryAdded:
		p.events = append(p.events, "console: "+e.Entry.Text)
	case *runtime.EventConsoleAPICalled:
		p.events = append(p.events, fmt.Sprintf("console: a script called console.%s", e.Type))
	case *runtime.EventExceptionThrown:
		p.events = append(p.events, "console: "+e.ExceptionDetails.Text)
	}
}

func (p *Page) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// Eval returns the value of a JavaScript expression in the page.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	p.must(err)
	return value
}

// Resize gives the window another width.
func (p *Page) Resize(width int) {
	p.t.Helper()
	p.must(chromedp.Do(p.ctx, chromedp.EmulateViewport(int64(width), screenHeight)))
}

// Print lays the page out for paper.
func (p *Page) Print() {
	p.t.Helper()
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	p.must(err)
}

// Faults returns what is wrong with the page, with its folds open, on a desktop
// and on a phone: requests, console messages, scripts, sideways scrolling, empty
// parts, charts without a caption, and labels that overlap or are cut off.
func (p *Page) Faults() []string {
	p.t.Helper()
	var faults []string
	for _, width := range []int{Phone, Desktop} {
		p.Resize(width)
		for _, fault := range Eval[[]string](p, faultsScript) {
			faults = append(faults, fmt.Sprintf("at %d pixels: %s", width, fault))
		}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return append(faults, p.events...)
}

// Check fails the test for each of the page's faults.
func (p *Page) Check() {
	p.t.Helper()
	for _, fault := range p.Faults() {
		p.t.Error(fault)
	}
}
