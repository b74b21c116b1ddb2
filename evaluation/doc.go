// Package evaluation tunes methods and compares them, on splits that respect time.
//
// A [Table] holds the samples of one target, and a [Splitter] divides its rows. A
// [Bench] fits a [Trial] (a method, a [Recipe] and settings) to a [Set] of inputs.
// A [Search] finds the best trial of a method on consecutive folds, and
// [Bench.MonteCarlo] scores it on splits that all candidates share. [Paired] says
// whether two candidates differ, and [Judge] what the better one is good for.
//
// [ErrorsOf], [ConfusionOf] and [CheckResiduals] score any estimates, without a table.
package evaluation
