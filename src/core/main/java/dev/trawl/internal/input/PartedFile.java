package dev.trawl.internal.input;

import java.io.IOException;

/**
 * A file whose records are not written in lines, and lie in parts that can be decoded at once, such
 * as the row groups of Parquet. It has at least one part. The search closes the file.
 */
public interface PartedFile {
  int parts();

  /** Prepares to read a part. It should be quick, since other threads wait for it. */
  Part open(int part) throws IOException;

  /** Consecutive records. Calls may come on any thread, but never overlap. */
  interface Part {
    /** About how much memory it takes while it is read. */
    long footprint();

    /**
     * Adds the next records to an empty table and its slice, and returns whether more may follow.
     * After a failure, the slice has the records before it.
     */
    boolean read(RecordTable table, Slice slice) throws IOException;

    /** Frees its memory, whether or not it was read to its end. */
    void close();
  }
}
