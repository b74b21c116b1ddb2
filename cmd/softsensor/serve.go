package main

import (
	"log/slog"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/headings"
	"github.com/softsensor/softsensor/internal/server"
	"github.com/softsensor/softsensor/internal/server/station"
)

type serveFlags struct {
	server.Config
	tokenFile, wordOrder string
	noState              bool
	maxBodyMiB           uint16
	channels, limits     []string
}

func serveCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve MODEL...",
		Short: "Run models as a service, over HTTP and Modbus TCP",
		Long: `Serve takes readings and lab results, and answers with estimates and forecasts.
/openapi.json describes the routes. It takes up a model file that is replaced, and
keeps its state and the serving models in a folder, so that a restart or a crash
changes nothing.

It listens on loopback. Any other address needs a token for HTTP, from
--token-file or ` + server.TokenVariable + `, and --modbus-allow for Modbus.`,
		Example: `  softsensor serve run/models/COD.json run/models/NH4-N.json
  softsensor serve run/models/COD.json --modbus 5020 --limit COD=300`,
		Args: cobra.MinimumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Listen, "listen", "127.0.0.1:8080", "`address` for HTTP: HOST:PORT, or a port on loopback; port 0 takes a free one")
	flags.StringVar(&f.tokenFile, "token-file", "", "`file` with the token that every request must bear")
	flags.StringVar(&f.CertFile, "tls-cert", "", "`file` with the certificate for HTTPS, as PEM")
	flags.StringVar(&f.KeyFile, "tls-key", "", "`file` with its key")
	flags.StringVar(&f.Modbus, "modbus", "", "`address` for Modbus TCP, as for --listen (default: none)")
	flags.StringSliceVar(&f.Allowed, "modbus-allow", nil, "`addresses` or networks of the Modbus clients (default: loopback)")
	flags.StringVar(&f.wordOrder, "word-order", "high-first", "`order` of the two registers of a value: high-first or low-first")
	flags.StringSliceVar(&f.channels, "channels", nil, "`names` in the order of their registers, with the units that clients send, as in \"flow [l/s],pH\"")
	flags.StringArrayVar(&f.limits, "limit", nil, "`TARGET=VALUE` for the probability of passing it (repeatable)")
	flags.StringVar(&f.State, "state", "", "`folder` for the state (default: beside the first model, as COD.state)")
	flags.BoolVar(&f.noState, "no-state", false, "keep nothing when the server ends")
	flags.DurationVar(&f.Wait, "wait", time.Minute, "`time` that a step stays open after its end, for slower loggers")
	flags.DurationVar(&f.StaleAfter, "stale-after", 0, "give no estimate after this `time` without a reading (default: the model steps down)")
	flags.Uint16Var(&f.maxBodyMiB, "max-body", 32, "the largest request, in `MiB`")
	flags.IntVar(&f.MaxConnections, "max-connections", 128, "the `number` of HTTP connections at once; further ones wait")
	flags.DurationVar(&f.Timeout, "timeout", time.Minute, "`time` that a request may take to arrive, and a connection may be idle")
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command, args []string) (err error) {
	f.Models, f.MaxBody, f.LowWordFirst = args, int64(f.maxBodyMiB)<<20, f.wordOrder == "low-first"
	switch {
	case !f.LowWordFirst && f.wordOrder != "high-first":
		return usagef("--word-order is high-first or low-first, not %q", f.wordOrder)
	case f.Wait < 0 || f.StaleAfter < 0:
		return usagef("--wait and --stale-after cannot be negative")
	case f.noState && f.State != "":
		return usagef("give --state or --no-state, not both")
	case !f.noState && f.State == "":
		f.State = strings.TrimSuffix(args[0], filepath.Ext(args[0])) + ".state"
	}
	for _, heading := range f.channels {
		name, unit := headings.Split(heading)
		f.Channels = append(f.Channels, station.Channel{Name: name, Unit: unit})
	}
	if f.Limits, err = parseLimits(f.limits); err != nil {
		return err
	}
	if f.Token, err = server.ReadToken(f.tokenFile); err != nil {
		return err
	}
	if err := f.Check(); err != nil {
		return usageError{err}
	}
	f.Log = slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
	if !f.noState && !cmd.Flags().Changed("state") {
		server.WarnOfOtherState(f.Log, f.State)
	}
	return server.Run(cmd.Context(), f.Config, cmd.OutOrStdout())
}

func parseLimits(settings []string) (map[string]float64, error) {
	limits := map[string]float64{}
	for _, setting := range settings {
		i := strings.LastIndex(setting, "=")
		limit, err := strconv.ParseFloat(setting[i+1:], 64)
		if i < 1 || err != nil || math.IsNaN(limit) || math.IsInf(limit, 0) {
			return nil, usagef("write --limit as in COD=300, not %q", setting)
		}
		limits[setting[:i]] = limit
	}
	return limits, nil
}
