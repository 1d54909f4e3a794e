/**
 * Finds patterns with substitutions or edits, on packed bases.
 *
 * <p>If 20 bases differ from a guide in at most three, one of their halves differs in at most one.
 * So the index holds each half and its 30 neighbours, and one lookup at each position of the text
 * finds every match. Four exact pieces of five bases would do too, but would occur by chance 70
 * times as often. {@link dev.trawl.seq.mismatch.Pieces} makes that choice by cost.
 */
@NullMarked
package dev.trawl.seq.mismatch;

import org.jspecify.annotations.NullMarked;
