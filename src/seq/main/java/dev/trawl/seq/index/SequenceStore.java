package dev.trawl.seq.index;

/** Takes sequences one after another, each in any number of pieces. */
public interface SequenceStore {
  /** Says that about this many letters will follow. */
  default void expect(long count) {}

  /** Adds letters to the current sequence. */
  void add(byte[] letters, int from, int to);

  /** Ends the current sequence, which has at least one letter. Its name may be empty. */
  void end(byte[] name, int from, int to);
}
