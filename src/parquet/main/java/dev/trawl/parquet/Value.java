package dev.trawl.parquet;

/** A range of bytes, which is set again for each value so that a value costs no object. */
final class Value {
  byte[] bytes = {};
  int from;
  int to;

  void set(byte[] array, int start, int end) {
    bytes = array;
    from = start;
    to = end;
  }

  int length() {
    return to - from;
  }
}
