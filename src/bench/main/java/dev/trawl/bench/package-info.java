/**
 * What {@code bin/bench} runs. {@link dev.trawl.bench.Comparison} times whole processes of Trawl
 * and its peers, {@link dev.trawl.bench.Ideas} times Trawl with each optimisation on and off, and
 * {@link dev.trawl.bench.Microbenchmarks} starts JMH.
 */
@NullMarked
package dev.trawl.bench;

import org.jspecify.annotations.NullMarked;
