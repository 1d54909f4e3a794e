/** JMH benchmarks of the library, on one thread. {@code bin/bench jmh} runs them. */
@NullMarked
package dev.trawl.bench.jmh;

import org.jspecify.annotations.NullMarked;
