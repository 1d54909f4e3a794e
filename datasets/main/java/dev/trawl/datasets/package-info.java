/**
 * Seeded generators of the benchmark workloads. {@link dev.trawl.datasets.Dataset} names them, and
 * {@code datasets/README.md} describes their shapes.
 */
@NullMarked
package dev.trawl.datasets;

import org.jspecify.annotations.NullMarked;
