package main

import (
	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/version"
)

func init() { cobra.EnableCommandSorting = false } // the help lists them in the order of use

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "softsensor",
		Short: "Estimate COD and NH4-N at a plant's inflow from the signals it already has",
		Example: `  softsensor demo
  softsensor init scada.csv lab.csv > job.toml
  softsensor train job.toml --out run
  softsensor predict run/models/COD.json scada.csv`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		demoCommand(),
		inspectCommand(),
		convertCommand(),
		initCommand(),
		prepareCommand(),
		trainCommand(),
		compareCommand(),
		predictCommand(),
		exportCommand(),
		serveCommand(),
	)
	return root
}
