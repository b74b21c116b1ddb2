package main

import "github.com/spf13/cobra"

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "softsensor",
		Short:         "Estimate COD and NH4-N at a plant's inflow from the signals it already has",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		demoCommand(),
		initCommand(),
		prepareCommand(),
		inspectCommand(),
		convertCommand(),
		trainCommand(),
		compareCommand(),
		predictCommand(),
		exportCommand(),
		serveCommand(),
	)
	return root
}
