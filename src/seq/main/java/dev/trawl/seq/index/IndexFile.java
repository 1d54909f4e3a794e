package dev.trawl.seq.index;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.store.Magic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open stored index. It holds no file descriptor, and the file may be replaced or deleted. */
public final class IndexFile {
  private final String name;
  private final IndexHeader header;
  private final MappedSections sections;
  private final PackedReference reference;

  private IndexFile(String name, IndexHeader header, MappedSections sections) {
    this.name = name;
    this.header = header;
    this.sections = sections;
    reference =
        new PackedReference(
            sections.get(header.firstPage(), header.pages()),
            sections.get(0),
            sections.get(1),
            sections.get(2),
            sections.get(3));
    if (!reference.isWellFormed()) {
      throw sections.damage("its reference is inconsistent");
    }
  }

  /**
   * Maps and checks an index, or returns null if the file is something else.
   *
   * @throws dev.trawl.TrawlException if it is unreadable, damaged, cut short or of a newer format
   */
  public static @Nullable IndexFile open(Path path, int threads) {
    if (!Files.isRegularFile(path)) {
      return null;
    }
    String name = path.toString();
    try (FileChannel file = FileChannel.open(path)) {
      byte[] head = Channels.newInputStream(file).readNBytes(IndexHeader.BYTES);
      if (Magic.of(head) != Magic.KMER_INDEX) {
        return null;
      }
      IndexHeader header = IndexHeader.read(name, ByteBuffer.wrap(head), file.size());
      return new IndexFile(name, header, new MappedSections(path, file, header, threads));
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  public String name() {
    return name;
  }

  public int k() {
    return header.k();
  }

  /** Whether searches leave out the K-mers with an ambiguous letter. The reference keeps them. */
  public boolean skipsAmbiguous() {
    return header.skipsAmbiguous();
  }

  /** Where the K-mers start that were left out when it was compiled. */
  public Ranges leftOut() {
    if (header.version() == 1 || sections.get(IndexHeader.LEFT_OUT).limit() == 0) {
      return Ranges.NONE;
    }
    LongBuffer words = sections.get(IndexHeader.LEFT_OUT);
    Ranges.Builder ranges = new Ranges.Builder();
    for (int i = 0; i < words.limit(); i++) {
      long start = words.get(i) >>> 32;
      long end = words.get(i) & 0xffffffffL;
      if (start >= end || end > reference.bases()) {
        throw sections.damage("it leaves out K-mers that it does not have");
      }
      ranges.add(start, end);
    }
    return ranges.build(reference.bases());
  }

  /** Gives the store every sequence as it was written, with its name. */
  public void copyTo(SequenceStore store) {
    ReferenceUnpacker.copyAll(reference, store);
    sections.requireUnchanged();
  }

  /** The stored index. If its tables are another release's, it warns and builds new ones. */
  public KmerIndex index(IndexResources resources, Consumer<String> warnings) {
    if (header.layout() != IndexHeader.LAYOUT) {
      warnings.accept(
          name
              + ": building the tables afresh, because they are from another release of Trawl;"
              + " compile it again");
      return KmerIndex.build(reference, k(), resources).storedIn(this).without(leftOut());
    }
    int first = header.firstPage() + header.pages();
    int positionShards = header.positionShards();
    return new KmerIndex(
        reference,
        new Minimizers(k(), header.minimizerLength()),
        new Stretches(reference, k()),
        table(first, positionShards),
        table(first + positionShards, header.repeatShards()),
        null,
        leftOut(),
        resources.kernels(),
        this);
  }

  /** The table of later copies, which is checked only now, or null if the file has none. */
  @Nullable PositionTable laterCopies() {
    int first = header.firstOfLaterCopies();
    if (first == header.sections() || sections.get(first).limit() == 0) {
      return null;
    }
    sections.checkAll();
    return table(first, header.laterShards());
  }

  void requireUnchanged() {
    sections.requireUnchanged();
  }

  private PositionTable table(int firstSection, int count) {
    LongBuffer[] shards = sections.get(firstSection, count);
    for (LongBuffer shard : shards) {
      if (!PositionTable.hasRoomForItsBuckets(shard)) {
        throw sections.damage("a table is inconsistent");
      }
    }
    return new PositionTable(shards);
  }
}
