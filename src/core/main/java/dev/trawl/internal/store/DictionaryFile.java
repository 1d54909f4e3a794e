package dev.trawl.internal.store;

import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.MemoryBudget;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Spool;
import dev.trawl.internal.base.Storage;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.KeyIndex;
import dev.trawl.internal.pattern.Exclusions;
import dev.trawl.internal.pattern.Labels;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.CompiledPatterns;
import dev.trawl.internal.search.LeftOutNgrams;
import dev.trawl.internal.search.TableDesigner;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Backend;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open dictionary. It holds no file descriptor, and the file may be replaced or deleted. */
public final class DictionaryFile implements AutoCloseable {
  /** A file up to this size is checked whole when it is opened, and a larger as it is used. */
  private static final int CHECKED_AT_ONCE = 4 * Sizes.MIB;

  private final Storage storage;
  private final Settings settings;
  private final boolean onCpu;
  private final DictionaryMetadata metadata;
  private final Patterns patterns;

  /** The file's tables, or null if they do not suit this search. */
  private final @Nullable StoredTables tables;

  private final @Nullable Filter filter;
  private final @Nullable KeyIndex index;

  /**
   * Opens a dictionary for searches with these settings.
   *
   * @param onCpu whether an automaton may take a form that no device reads
   * @param warnings receives the reason, if the tables have to be built again
   * @throws TrawlException if the file is unreadable, damaged, cut short or of a newer format
   */
  public static DictionaryFile open(
      Path path, Settings settings, boolean onCpu, Consumer<String> warnings) {
    String name = path.toString();
    try {
      if (!Files.readAttributes(path, BasicFileAttributes.class).isRegularFile()) {
        throw new IOException("a dictionary must be a regular file, as it is mapped into memory");
      }
      if (!path.getFileSystem().equals(FileSystems.getDefault())) {
        throw new IOException("a file in an archive cannot be mapped; use Dictionary.read");
      }
      try (FileChannel channel = FileChannel.open(path)) {
        long size = channel.size();
        MappedFile mapped = new MappedFile(channel, size, Sizes.GIB);
        try {
          return new DictionaryFile(
              new Chunks(name, mapped, size),
              new Chunks(name, Storage.of(channel), size),
              size <= CHECKED_AT_ONCE,
              settings,
              onCpu,
              warnings);
        } catch (RuntimeException | Error e) {
          mapped.close();
          throw e;
        }
      }
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  /** Copies one dictionary from a stream to the heap, reads no further, and checks all of it. */
  public static DictionaryFile read(
      String name,
      InputStream stream,
      Settings settings,
      boolean onCpu,
      Consumer<String> warnings) {
    Spool bytes = new Spool(Long.MAX_VALUE);
    try {
      copy(stream, bytes, Header.BYTES);
      copy(stream, bytes, Header.parse(new Chunks(name, bytes, bytes.size())).length());
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
    Chunks chunks = new Chunks(name, bytes, bytes.size());
    return new DictionaryFile(chunks, chunks, true, settings, onCpu, warnings);
  }

  /** Memory is taken only for bytes that arrive, whatever size the header claims. */
  private static void copy(InputStream stream, Spool into, long size) throws IOException {
    byte[] buffer = new byte[64 * Sizes.KIB];
    for (int count = 1; count > 0 && into.size() < size; ) {
      Failures.stopIfInterrupted();
      count = stream.readNBytes(buffer, 0, (int) Math.min(buffer.length, size - into.size()));
      into.append(buffer, 0, count);
    }
  }

  /** What goes to the heap is read from {@code unmapped}, so that it is not resident twice. */
  DictionaryFile(
      Chunks mapped,
      Chunks unmapped,
      boolean checksAll,
      Settings settings,
      boolean onCpu,
      Consumer<String> warnings) {
    this.storage = mapped.storage();
    this.settings = settings;
    this.onCpu = onCpu;
    Header header = Header.read(unmapped);
    FieldReader list = new FieldReader(unmapped, "list of blocks", unmapped.read(header.list()));
    byte[] sample = unmapped.read(list.extent());
    StoredBlocks blocks = new StoredBlocks(mapped, list);
    MatchRules rules = header.rules();
    Labels labels = Labels.NONE;
    if (header.version() >= 2) {
      boolean normalize = list.int32(0, 1) == 1;
      int ngrams = list.int32(0, Integer.MAX_VALUE);
      list.require(!(rules.raw() || rules.indicators()) || (!normalize && ngrams == 0));
      rules =
          new MatchRules(
              rules.ignoreCase(),
              rules.boundary(),
              rules.raw(),
              normalize,
              ngrams,
              rules.indicators());
      StoredBlocks labelBlocks = new StoredBlocks(mapped, list);
      if (checksAll) {
        labelBlocks.verify();
      }
      labels = labelBlocks.asLabels();
    }
    boolean excludes = header.version() >= Header.WITH_EXCLUSIONS;
    int mostShared = excludes ? list.int32(0, Integer.MAX_VALUE) : 0;
    Patterns allowed =
        excludes
            ? Patterns.survey(new StoredBlocks(mapped, list), rules, settings.threads())
            : null;
    list.requireEnd();
    if (rules.indicators() && allowed != null && allowed.blocks() == 0) {
      allowed = null;
    }

    StoredTables stored = null;
    String whyUnusable = "they are from another release of Trawl; compile it again";
    // Revision 0 differs only where gaps are collapsed.
    boolean sameRules =
        header.revision() == Header.REVISION || (header.revision() == 0 && !rules.collapsesGaps());
    if (header.layout() == Backend.TABLE_LAYOUT && sameRules) {
      FieldReader fields =
          new FieldReader(unmapped, "list of tables", unmapped.read(header.tables()));
      stored = StoredTables.read(mapped, fields, blocks.blocks(), rules, header);
      whyUnusable = stored.whyUnusable(settings);
      if (checksAll) {
        blocks.verify();
        stored.verify();
      }
    }
    if (whyUnusable != null) {
      warnings.accept(unmapped.name() + ": building the tables afresh, because " + whyUnusable);
    }
    // The stored histogram does not count indicators.
    if (stored != null && stored.foldsAlike() && !rules.indicators()) {
      Labels leftOut = stored.leftOut() == null ? Labels.NONE : stored.leftOut().asLabels();
      patterns =
          blocks
              .surveyed(rules, stored.histogram())
              .with(allowed == null ? null : new Exclusions(allowed, mostShared, leftOut));
    } else {
      Patterns whole = Patterns.survey(blocks, rules, settings.threads());
      patterns =
          allowed == null ? whole : LeftOutNgrams.apply(whole, allowed, mostShared, settings);
    }
    StoredBlocks joined = stored != null && stored.foldsAlike() ? stored.joinedLabels() : null;
    labels =
        joined != null
            ? labels.withJoined(joined.asLabels())
            : labels.joinedFor(patterns, settings);
    metadata = new DictionaryMetadata(header.hex(), header.kind(), sample, labels);
    tables = whyUnusable == null ? stored : null;
    StoredFilter storedFilter = tables == null ? null : tables.filter();
    filter = storedFilter == null ? null : storedFilter.filter(unmapped, blocks.blocks());
    index = storedFilter == null ? null : storedFilter.index(unmapped);
  }

  public DictionaryMetadata metadata() {
    return metadata;
  }

  /** The list. Its histogram may have no examples. */
  public Patterns patterns() {
    return patterns;
  }

  /** The tables, with an automaton of the short patterns that is made for this workload. */
  public CompiledPatterns compiled(Workload workload) {
    Workload trained =
        metadata.sample().length > 0
            ? new Workload(workload.textBytes(), metadata.sample())
            : workload;
    if (tables == null) {
      return TableDesigner.build(
          patterns.withExamples(settings.threads()), trained, settings, onCpu);
    }
    StoredBlocks copies = tables.shortPatterns();
    Automaton direct =
        TableDesigner.automaton(
            copies == null
                ? patterns
                : copies
                    .surveyed(patterns.rules(), patterns.histogram())
                    .with(patterns.exclusions()),
            1,
            tables.directBelow(),
            trained,
            MemoryBudget.roomBeside(settings, filter == null ? null : filter.shape()),
            settings.withEngine(tables.engine()),
            onCpu);
    return CompiledPatterns.of(
        patterns, "the dictionary holds these tables", filter, direct, index);
  }

  /** Unmaps the file. A later read of it throws {@link IllegalStateException}. */
  @Override
  public void close() {
    Failures.closeQuietly(storage);
  }
}
