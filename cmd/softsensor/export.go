package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/atomicfile"
	"github.com/softsensor/softsensor/internal/onnx"
	"github.com/softsensor/softsensor/models/sensor"
)

func exportCommand() *cobra.Command {
	var out string
	command := &cobra.Command{
		Use:   "export MODEL --out F.onnx",
		Short: "Write a model as ONNX, for other runtimes",
		Long: `Export writes the main model of a model file as an ONNX graph in double
precision, from the cleaned readings to the estimate, its interval and its class.

It prints the graph's inputs and outputs. A graph has no memory, so history,
clock and rain state are inputs, and cleaning, fallbacks and lab feedback stay
outside it.`,
		Example: `  softsensor export run/models/COD.json --out COD.onnx`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkGraphOutput(out, args[0]); err != nil {
				return err
			}
			return export(cmd, args[0], out)
		},
	}
	command.Flags().StringVarP(&out, "out", "o", "", "the `file` to write, ending in .onnx")
	return command
}

func checkGraphOutput(out, modelFile string) error {
	if out == "" {
		return usagef("name the file to write with --out F.onnx")
	}
	existing, _ := os.Stat(out)
	if model, err := os.Stat(modelFile); err == nil && existing != nil && os.SameFile(model, existing) {
		return usagef("%s is the model itself; choose another name for --out", out)
	}
	if !strings.EqualFold(filepath.Ext(out), ".onnx") {
		return usagef("%s does not end in .onnx; choose a name for --out that does", out)
	}
	return nil
}

func export(cmd *cobra.Command, modelFile, out string) error {
	model, err := sensor.Load(modelFile)
	if err != nil {
		return err
	}
	file, err := onnx.Export(model)
	if err != nil {
		return fmt.Errorf("%s: %w", modelFile, err)
	}
	if err := cmd.Context().Err(); err != nil {
		return err
	}
	if err := atomicfile.Write(out, atomicfile.Bytes(file.Data)); err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s: %s", out, file.Description())
	return err
}
