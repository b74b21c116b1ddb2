package simulate

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/softsensor/softsensor/datasets"
	"github.com/softsensor/softsensor/internal/csvout"
)

// WriteFiles writes spectra.fp, scada.csv, electrodes.csv and lab.csv as a plant
// would have them: in wall-clock time of Zone, with no offset. Each says in its first
// line that it is simulated. It makes dir where needed, replaces files of those
// names, and writes none for a part that is nil.
func (r *Result) WriteFiles(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for _, file := range []struct {
		name, title string
		present     bool
		write       func(io.Writer) error
	}{
		{SpectraFile, "spectrometer", r.Spectra != nil, func(w io.Writer) error { return writeSpectra(w, r.Spectra) }},
		{SCADAFile, "SCADA export", r.SCADA != nil, func(w io.Writer) error { return writeReadings(w, r.SCADA) }},
		{ElectrodesFile, "electrode log", r.Electrodes != nil, func(w io.Writer) error { return writeReadings(w, r.Electrodes) }},
		{LabFile, "lab sheet", r.Lab != nil, func(w io.Writer) error { return writeLab(w, r.Lab) }},
	} {
		if !file.present {
			continue
		}
		if err := writeFile(filepath.Join(dir, file.name), file.title, file.write); err != nil {
			return err
		}
	}
	return nil
}

func writeFile(path, title string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if _, err = fmt.Fprintf(file, "Simulated %s - not measured at any plant\n", title); err == nil {
		err = write(file)
	}
	return errors.Join(err, file.Close())
}

// writeSpectra follows the fingerprint files of s::can spectrometers.
func writeSpectra(w io.Writer, spectra *datasets.Readings) error {
	out := bufio.NewWriterSize(w, 1<<16) // it keeps the first error for Flush
	fmt.Fprint(out, "Date/Time\tStatus_0")
	for _, c := range spectra.Channels {
		fmt.Fprintf(out, "\t%.2f", c.Wavelength)
	}
	fmt.Fprintln(out)
	var line []byte
	for i, row := range spectra.Rows {
		line = append(spectra.Times[i].AppendFormat(line[:0], "2006.01.02  15:04:05"), "\tOk"...)
		for _, value := range row {
			line = strconv.AppendFloat(append(line, '\t'), value, 'f', 2, 64)
		}
		line = append(line, '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeReadings(w io.Writer, readings *datasets.Readings) error {
	out := csvout.New(w)
	if err := out.Header(headings(readings.Channels, "time")...); err != nil {
		return err
	}
	for i, row := range readings.Rows {
		out.Text(readings.Times[i].Format(time.DateTime))
		out.Float(row...)
		if err := out.EndRow(); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeLab(w io.Writer, lab *datasets.Lab) error {
	stamps := []string{"start", "end"}
	if len(lab.Samples) > 0 && !lab.Samples[0].Reported.IsZero() {
		stamps = append(stamps, "reported")
	}
	out := csvout.New(w)
	if err := out.Header(headings(lab.Columns, stamps...)...); err != nil {
		return err
	}
	for _, sample := range lab.Samples {
		for _, t := range []time.Time{sample.Start, sample.End, sample.Reported}[:len(stamps)] {
			out.Text(t.Format("2006-01-02 15:04"))
		}
		for _, result := range sample.Results {
			out.Float(result.Value)
		}
		if err := out.EndRow(); err != nil {
			return err
		}
	}
	return out.Flush()
}

func headings(channels []datasets.Channel, first ...string) []string {
	for _, c := range channels {
		if c.Unit != "" {
			c.Name += " [" + c.Unit + "]"
		}
		first = append(first, c.Name)
	}
	return first
}
