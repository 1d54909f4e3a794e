package dev.trawl.seq.index;

/**
 * Sequences in one padded text, in upper case, with at least one byte that is no base between two.
 */
public interface Reads {
  byte[] text();

  int count();

  /** Where a read ends in the text. */
  int limit(int read);

  /** Whether only its forward strand is searched. */
  boolean isForwardOnly(int read);
}
