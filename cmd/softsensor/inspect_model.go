package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/softsensor/softsensor/internal/predict"
	"github.com/softsensor/softsensor/models/sensor"
)

func inspectModel(cmd *cobra.Command, path string) error {
	model, err := sensor.Load(path)
	if err != nil {
		return err
	}
	text, err := predict.Describe(path, model)
	if err == nil {
		_, err = fmt.Fprint(cmd.OutOrStdout(), text)
	}
	return err
}
