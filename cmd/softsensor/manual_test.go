package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/softsensor/softsensor/datasets/simulate"
	"github.com/softsensor/softsensor/internal/job"
	"github.com/softsensor/softsensor/internal/recorded"
)

type page struct{ name, text string }

// manual returns the README, and then the pages under docs/.
func manual(t *testing.T) []page {
	t.Helper()
	paths, _ := filepath.Glob("../../docs/*.md")
	var pages []page
	for _, path := range append([]string{"../../README.md"}, paths...) {
		text, err := os.ReadFile(path)
		check(t, err)
		pages = append(pages, page{path, strings.ReplaceAll(string(text), "\r", "")})
	}
	return pages
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (p page) blocks(language string) []string {
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(p.text, -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

func (p page) commands() [][]string {
	var commands [][]string
	for line := range strings.Lines(strings.ReplaceAll(strings.Join(p.blocks("sh"), ""), "\\\n", " ")) {
		line, _, _ = strings.Cut(strings.Replace(line, "go run ./cmd/softsensor", "softsensor", 1), " #")
		if words := strings.Fields(line); len(words) > 0 && words[0] == "softsensor" {
			commands = append(commands, words[1:])
		}
	}
	return commands
}

// plantFiles writes the files that the manual's examples name into the working folder.
func plantFiles(t *testing.T) {
	t.Helper()
	campaign := simulate.Spring()
	campaign.Length, campaign.SpectraInterval, campaign.WavelengthStep = 8*24*time.Hour, 30*time.Minute, 25
	result, err := simulate.Run(campaign)
	check(t, err)
	check(t, result.WriteFiles("."))
	check(t, os.Mkdir("scan", 0o777))
	check(t, os.Rename(simulate.SpectraFile, "scan/march.fp"))
	sheet, err := os.ReadFile("lab.csv")
	check(t, err)
	workbook := excelize.NewFile()
	for i, line := range strings.Split(strings.TrimSpace(string(sheet)), "\n") {
		cell, _ := excelize.CoordinatesToCellName(1, i+1)
		check(t, workbook.SetSheetRow("Sheet1", cell, new(strings.FieldsFunc(line, func(r rune) bool { return r == ',' || r == '\r' }))))
	}
	check(t, workbook.SaveAs("lab.xlsx"))
}

// runLine does what a shell would with patterns and with ">".
func runLine(t *testing.T, where string, words []string) {
	t.Helper()
	var args []string
	output := os.DevNull
	for i, word := range words {
		if word == ">" {
			output = words[i+1]
			break
		}
		if matches, _ := filepath.Glob(word); strings.Contains(word, "*") {
			args = append(args, matches...)
		} else {
			args = append(args, word)
		}
	}
	var stdout, stderr bytes.Buffer
	if status := run(t.Context(), args, &stdout, &stderr); status != 0 {
		t.Errorf("%s: softsensor %s ends with %d:\n%s", where, strings.Join(words, " "), status, stderr.String())
	}
	check(t, os.WriteFile(output, stdout.Bytes(), 0o666))
}

// columnsOf lists each column with its place, since scripts find columns by either.
func columnsOf(t *testing.T, paths ...string) []string {
	t.Helper()
	var lines []string
	for _, path := range paths {
		content, err := os.ReadFile(path)
		check(t, err)
		header, _, _ := strings.Cut(string(content), "\n")
		for i, column := range strings.Split(header, ",") {
			lines = append(lines, fmt.Sprintf("%s %02d %s", path, i+1, column))
		}
	}
	return lines
}

func TestTheManualsCommandsAndJobsRun(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the demo")
	}
	pages := manual(t)
	columns, err := filepath.Abs("testdata/columns.txt")
	check(t, err)
	t.Chdir(t.TempDir())
	plantFiles(t)
	for _, p := range pages {
		for _, words := range p.commands() {
			if words[0] != "serve" {
				runLine(t, p.name, words)
			} else if err := serveCommand().ParseFlags(words[1:]); err != nil { // it would take fixed ports, and never end
				t.Errorf("%s: %v", p.name, err)
			}
		}
		for _, text := range p.blocks("toml") {
			if strings.Contains(text, "[[targets]]") {
				check(t, os.WriteFile("demo/shown.toml", []byte(text), 0o666))
				runLine(t, p.name, []string{"train", "demo/shown.toml", "--out", "shown"})
			} else if _, err := job.Parse(p.name, []byte(text+"\n[[sensors]]\nfiles = ['a']\n[[targets]]\nname = 'COD'\n")); err != nil {
				t.Error(err)
			}
		}
	}
	recorded.Compare(t, columns, columnsOf(t, "run/summary.csv", "run/predictions.csv", "demo/comparison/summary.csv"))
	summary, err := os.ReadFile("demo/summary.csv")
	check(t, err)
	for _, target := range []string{"COD", "NH4-N"} {
		for _, method := range job.DefaultMethods() {
			if !bytes.Contains(summary, []byte("\n"+target+",all,"+method+",")) {
				t.Errorf("the demo has no %s for %s", method, target)
			}
		}
	}
}

func TestTheManualNamesEveryJobKey(t *testing.T) {
	var text strings.Builder
	for _, p := range manual(t) {
		if name := filepath.Base(p.name); name == "job-file.md" || name == "input-formats.md" {
			text.WriteString(p.text)
		}
	}
	for _, key := range job.Keys() {
		if last := key[strings.LastIndex(key, ".")+1:]; last != "*" && !strings.Contains(text.String(), "`"+last) {
			t.Errorf("the manual does not describe %s", key)
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := manual(t)
	for i, p := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`).FindAllStringSubmatch(p.text, -1) {
			target := filepath.Join(filepath.Dir(p.name), link[1])
			content, err := os.ReadFile(target)
			if link[1] == "" {
				content, err = []byte(p.text), nil
			}
			headings := regexp.MustCompile(`(?m)^#+ (.*?)\r?$`).FindAllStringSubmatch(string(content), -1)
			anchored := link[2] == "" || slices.ContainsFunc(headings, func(heading []string) bool {
				return "#"+strings.ReplaceAll(regexp.MustCompile(`[^a-z0-9 -]`).ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-") == link[2]
			})
			if err != nil || !anchored {
				t.Errorf("%s links to %s%s, which is not there", p.name, link[1], link[2])
			}
		}
		if i > 0 && !strings.Contains(pages[0].text, "(docs/"+filepath.Base(p.name)+")") {
			t.Errorf("the README does not list %s", p.name)
		}
	}
}
