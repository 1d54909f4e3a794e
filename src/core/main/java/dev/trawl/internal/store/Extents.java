package dev.trawl.internal.store;

import java.nio.ByteBuffer;

/** A series of extents, left in their stored form because there may be millions. */
record Extents(ByteBuffer bytes) {
  int size() {
    return bytes.limit() / Extent.BYTES;
  }

  Extent get(int index) {
    return Extent.at(bytes, index * Extent.BYTES);
  }
}
