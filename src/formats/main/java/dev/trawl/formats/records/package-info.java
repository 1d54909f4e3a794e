/**
 * FASTA and FASTQ, read a bufferful at a time: no object is made for a record, and a chromosome
 * takes no more memory than a read.
 *
 * <pre>{@code
 * RecordReader reader = new RecordReader("reads.fq", stream, bufferBytes, true);
 * for (Step step; (step = reader.step(sequence, null)) != Step.ENDED; ) {
 *   if (step.endsRecord()) {
 *     use(sequence);
 *     sequence.resize(0);
 *   }
 * }
 * }</pre>
 */
@NullMarked
package dev.trawl.formats.records;

import org.jspecify.annotations.NullMarked;
