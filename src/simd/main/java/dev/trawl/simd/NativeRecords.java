package dev.trawl.simd;

import static dev.trawl.simd.Bounds.requirePadded;
import static dev.trawl.simd.Bounds.requireRoom;

import dev.trawl.internal.kernel.KeyPaths;
import dev.trawl.internal.kernel.RecordArrays;

/** The calls of the kernels that read tables and JSON Lines. */
final class NativeRecords {
  private NativeRecords() {}

  static int readTable(
      long set,
      byte delimiter,
      boolean skipsComments,
      byte[] wanted,
      byte[] text,
      int from,
      int to,
      RecordArrays into) {
    check(text, from, to, into, wanted.length);
    return Jni.readTable(
        set,
        delimiter,
        skipsComments,
        wanted,
        wanted.length,
        text,
        from,
        to,
        into.values(),
        into.valueEnds(),
        into.valueEnds().length,
        into.records(),
        into.records().length / RecordArrays.RECORD_INTS,
        into.seen(),
        into.counts());
  }

  static int readJson(long set, KeyPaths paths, byte[] text, int from, int to, RecordArrays into) {
    check(text, from, to, into, paths.searched().length);
    return Jni.readJson(
        set,
        paths.root(),
        paths.edges(),
        paths.edges().length / KeyPaths.EDGE_INTS,
        paths.keys(),
        paths.searched(),
        text,
        from,
        to,
        into.values(),
        into.valueEnds(),
        into.valueEnds().length,
        into.records(),
        into.records().length / RecordArrays.RECORD_INTS,
        into.seen(),
        into.counts());
  }

  private static void check(byte[] text, int from, int to, RecordArrays into, int slots) {
    requirePadded(text, from, to);
    if (from < to && text[to - 1] != '\n') {
      throw new IllegalArgumentException("the text does not end with a line feed");
    }
    int values = into.counts()[RecordArrays.VALUES];
    int size = values == 0 ? 0 : into.valueEnds()[values - 1] + 1;
    requirePadded(into.values(), size, size + (to - from));
    requireRoom(slots, into.seen().length);
    requireRoom(RecordArrays.LINES + 1, into.counts().length);
  }
}
