package dev.trawl.seq.index;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.AtomicFile;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.spi.KmerTables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/** Writes an index for {@link IndexFile} to map. */
public final class IndexFileWriter {
  /** Large, aligned writes let the kernel cache the file in huge pages. */
  private static final int BUFFER = 4 * Sizes.MIB;

  private final FileChannel channel;
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(BUFFER).order(ByteOrder.LITTLE_ENDIAN);
  private long written;

  private IndexFileWriter(FileChannel channel) {
    this.channel = channel;
  }

  /** Replaces the file in one step; until then, and after any failure, the old one is whole. */
  public static void write(Path path, KmerIndex index, boolean skipsAmbiguous, Path... sources) {
    try (AtomicFile file = new AtomicFile(path, sources)) {
      new IndexFileWriter(file.channel()).write(index, skipsAmbiguous);
      file.sync();
      file.commit();
    } catch (IOException e) {
      throw Failures.of(path.toString(), e);
    }
  }

  private void write(KmerIndex index, boolean skipsAmbiguous) throws IOException {
    List<LongBuffer> sections = sectionsOf(index);
    ByteBuffer contents = ByteBuffer.allocate(8 * sections.size()).order(ByteOrder.LITTLE_ENDIAN);
    buffer.position(IndexHeader.BYTES + contents.capacity());
    for (LongBuffer section : sections) {
      contents.putInt(section.limit()).putInt(append(section));
    }
    flush();
    IndexHeader header =
        new IndexHeader(
            IndexHeader.LAYOUT,
            written,
            index.k(),
            skipsAmbiguous,
            index.minimizers.length(),
            index.reference().pages.length,
            index.positions.shards.length + index.repeats.shards.length,
            index.positions.shards.length,
            IndexHeader.checksum(contents.flip()));
    written = 0;
    buffer.put(header.toBytes()).put(contents);
    flush();
  }

  private static List<LongBuffer> sectionsOf(KmerIndex index) {
    PackedReference reference = index.reference();
    List<LongBuffer> sections =
        new ArrayList<>(
            List.of(reference.ends, reference.ambiguous, reference.spelling, reference.names));
    sections.addAll(List.of(reference.pages));
    for (PositionTable table : List.of(index.positions, index.repeats)) {
      for (KmerTables.Shard shard : table.shards) {
        sections.add(shard.words());
      }
    }
    return sections;
  }

  /** Returns the section's checksum. */
  private int append(LongBuffer section) throws IOException {
    if (section.limit() > MappedSections.MOST_WORDS) {
      throw new TrawlException(
          "the reference has too many records, ambiguous letters or changes of case; split it");
    }
    CRC32C checksum = new CRC32C();
    for (int done = 0; done < section.limit(); ) {
      int count = Math.min(section.limit() - done, buffer.remaining() / 8);
      buffer.asLongBuffer().put(0, section, done, count);
      checksum.update(buffer.slice(buffer.position(), 8 * count));
      buffer.position(buffer.position() + 8 * count);
      done += count;
      if (!buffer.hasRemaining()) {
        flush();
      }
    }
    return (int) checksum.getValue();
  }

  private void flush() throws IOException {
    buffer.flip();
    while (buffer.hasRemaining()) {
      written += channel.write(buffer, written);
    }
    buffer.clear();
  }
}
