package dev.trawl.formats;

import dev.trawl.internal.input.Content;
import dev.trawl.internal.text.ByteOrderMark;
import dev.trawl.internal.warning.Utf8Check;
import java.io.IOException;
import java.util.Arrays;

/**
 * Follows the headers of a tar that is searched without unpacking, and reports the first member
 * that is compressed or encoded, or else a cut. It stops after the first block of any other file.
 */
final class RawTarInspector implements Content.Observer {
  private static final long DONE = Long.MAX_VALUE;

  private final boolean expectsUtf8;
  private final UndecodedListener listener;
  private final byte[] block = new byte[TarHeader.BYTES];

  /** The offset of the next block to look at. */
  private long nextOffset;

  private byte[] name = {};

  /** The size of the member at {@link #nextOffset}, or 0 if a header is expected there. */
  private long size;

  /** The headers so far promise this many bytes: their data, and a header or an end mark. */
  private long promised;

  /** How many bytes of a stream it has seen. */
  private long position;

  RawTarInspector(boolean expectsUtf8, UndecodedListener listener) {
    this.expectsUtf8 = expectsUtf8;
    this.listener = listener;
  }

  /** Reads only the headers of a file, and the block after each. */
  static void inspect(Content.Seekable file, UndecodedListener listener) throws IOException {
    RawTarInspector inspector = new RawTarInspector(true, listener);
    while (inspector.nextOffset <= file.size() - TarHeader.BYTES) {
      file.storage()
          .read(file.origin() + inspector.nextOffset, inspector.block, 0, TarHeader.BYTES);
      inspector.inspectBlock();
    }
    inspector.endAt(file.size());
  }

  /** A stream is inspected as it passes, so that nothing waits for a whole block. */
  @Override
  public void saw(byte[] bytes, int offset, int length) throws IOException {
    long start = position;
    position += length;
    while (nextOffset < position) {
      long from = Math.max(start, nextOffset);
      int filled = (int) (from - nextOffset);
      int more = (int) Math.min(TarHeader.BYTES - filled, position - from);
      System.arraycopy(bytes, offset + (int) (from - start), block, filled, more);
      if (filled + more < TarHeader.BYTES) {
        break;
      }
      inspectBlock();
    }
  }

  @Override
  public void ended() throws IOException {
    endAt(position);
  }

  private void inspectBlock() throws IOException {
    if (TarHeader.isAt(block, 0)) {
      // A header in place of a member's data starts a nested tar, which is followed too.
      name = TarHeader.name(block);
      size = TarHeader.hasData(block) ? TarHeader.size(block) : 0;
      nextOffset += TarHeader.BYTES;
      promised = Math.max(promised, nextOffset + TarHeader.padded(size) + TarHeader.BYTES);
      if (TarHeader.holdsMetadata(block)) {
        skipMember();
      }
    } else if (nextOffset == 0) {
      nextOffset = DONE;
    } else if (size == 0) {
      nextOffset += TarHeader.BYTES;
    } else if (needsDecoding((int) Math.min(size, block.length))) {
      nextOffset = DONE;
      listener.undecoded(
          "a tar that holds compressed or encoded members, such as "
              + Archive.printable(name)
              + ", is not decoded: search it with --archives, or unpack it");
    } else {
      skipMember();
    }
  }

  private void endAt(long length) throws IOException {
    if (nextOffset != DONE && length < promised) {
      nextOffset = DONE;
      listener.undecoded("the tar data is cut short");
    }
  }

  private void skipMember() {
    nextOffset += TarHeader.padded(size);
    size = 0;
  }

  private boolean needsDecoding(int length) {
    Lookahead head = new Lookahead(Arrays.copyOf(block, length));
    if (MacMetadata.startsAt(head)) {
      return false;
    }
    ByteOrderMark mark = ByteOrderMark.at(head);
    return head.compression() != null
        || ZipArchive.startsAt(head)
        || UnsupportedFormat.at(head) != null
        || (mark != null && mark != ByteOrderMark.UTF_8)
        || (expectsUtf8 && Utf8Check.startsWide(block, 0, length));
  }
}
