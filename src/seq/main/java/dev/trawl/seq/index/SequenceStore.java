package dev.trawl.seq.index;

/** Takes sequences one after another, each in any number of pieces. */
public interface SequenceStore {
  /** Says that about this many letters will follow. */
  default void expect(long count) {}

  /** Adds letters to the current sequence. */
  void add(byte[] letters, int from, int to);

  /** Ends the current sequence, which has at least one letter. Its name may be empty. */
  void end(byte[] name, int from, int to);

  /** Adds {@code count} whole sequences of one length and without names, laid end to end. */
  default void addEqual(byte[] letters, int from, int length, int count) {
    for (int at = from; at < from + count * length; at += length) {
      add(letters, at, at + length);
      end(letters, 0, 0);
    }
  }
}
