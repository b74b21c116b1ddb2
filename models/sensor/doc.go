// Package sensor runs a trained model on readings as they arrive. It is the only
// package that a control service needs, and it depends on gonum and golang.org/x alone.
//
// # Running a model
//
// A service needs five names, which the example shows:
//
//   - [Load] reads a model file, and [New] starts a [Sensor] on it.
//   - [Sensor.Push] takes a reading.
//   - [Sensor.Estimate] returns an [Estimate]. Look at its [Status] before its value.
//
// One that runs for months adds these:
//
//   - [Sensor.AddLab] corrects the bias with a [LabResult].
//   - [Sensor.Forecast] looks up to a day ahead.
//   - [Sensor.Snapshot] and [Sensor.Restore] bridge a restart, and [Sensor.CarryOver] a change of model.
//   - [Sensor.Signals], [Sensor.Counts] and [Sensor.LabCounts] say how the probes and the lab are doing.
//
// [Sensor.Bind] takes whole rows in other units, and [Replay] whole files.
//
// # The stored types
//
// The rest of the package is the content of a model file, with [Model] at its
// root. A service can pass over it, but for [Target], [Origin] and [Accuracy],
// which say what a model estimates and how well. The others are:
//
//   - how the job read its files: [Source], [Lab];
//   - the main model and each fallback: a [Tier], with its [Interval], [Domain] and
//     [Feedback], and a [Blend] of [Member] models, each with its [Inputs];
//   - the course of a day: [Profile], [Rain], [Forecaster], [Series], [Deviation].
//
// # For training code
//
// A [Predictor], an [Encoder] and a [DomainCheck] apply one of those parts to rows
// that are already clean, so that training computes what a sensor will.
// [Model.Seal] and [Model.Write] turn a model into a file.
package sensor
