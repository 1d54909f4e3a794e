package dev.trawl.internal.store;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.internal.base.AtomicFile;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.filter.Filter;
import dev.trawl.internal.filter.KeyIndex;
import dev.trawl.internal.lookup.Lookup;
import dev.trawl.internal.pattern.Exclusions;
import dev.trawl.internal.pattern.Labels;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.CompiledPatterns;
import dev.trawl.internal.search.TableDesigner;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.spi.Backend;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes a dictionary in one pass over its patterns. */
public final class DictionaryWriter {
  private final ChunkWriter out;
  private final Patterns patterns;
  private final @Nullable Filter filter;
  private final BlockWriter all;
  private final BlockWriter shortOnes;
  private final FieldWriter blockAnchors = new FieldWriter();
  private final FieldWriter anchorChunks = new FieldWriter();
  private final boolean anchored;
  private boolean foldsBeyondAscii;

  /** Writes all that follows the header, the same each time, and returns the header. */
  private interface Body {
    Header writeTo(OutputStream out) throws IOException;
  }

  private interface Destination {
    void store(Body body) throws IOException;
  }

  private DictionaryWriter(ChunkWriter out, CompiledPatterns compiled) {
    this.out = out;
    patterns = compiled.patterns();
    filter = compiled.find(Filter.class);
    all = new BlockWriter(out);
    shortOnes = new BlockWriter(out);
    anchored = filter != null && filter.anchors().stream().anyMatch(block -> block.length > 0);
  }

  /** Fails early if the path cannot be written, so that a long build is not wasted. */
  public static void checkDestination(Path path) {
    try {
      new AtomicFile(path).close();
    } catch (IOException e) {
      throw Failures.of(path.toString(), e);
    }
  }

  /** Replaces the file in one step; until then, and after any failure, the old one is whole. */
  public static void write(
      Path path,
      CompiledPatterns tables,
      DictionaryMetadata metadata,
      Settings settings,
      Path... sources) {
    write(
        path.toString(),
        tables,
        metadata,
        settings,
        body -> {
          try (AtomicFile file = new AtomicFile(path, sources)) {
            OutputStream out = Channels.newOutputStream(file.channel().position(Header.BYTES));
            Header header = body.writeTo(out);
            // The header comes last, so that an incomplete file cannot be opened as a dictionary.
            file.channel().position(0);
            out.write(header.toBytes());
            file.channel().force(true);
            file.commit();
          }
        });
  }

  /** Writes the same bytes to a stream, and flushes it. A first pass only works out the header. */
  public static void write(
      OutputStream out, CompiledPatterns tables, DictionaryMetadata metadata, Settings settings) {
    write(
        "output",
        tables,
        metadata,
        settings,
        body -> {
          out.write(body.writeTo(OutputStream.nullOutputStream()).toBytes());
          body.writeTo(out);
        });
  }

  private static void write(
      String name,
      CompiledPatterns given,
      DictionaryMetadata metadata,
      Settings settings,
      Destination destination) {
    // The format has no lookup table, so it gets the filter that would have been planned without.
    CompiledPatterns compiled =
        given.find(Lookup.class) == null
            ? given
            : TableDesigner.build(
                given.patterns(),
                metadata.workload(),
                settings.without(Optimization.BOUNDARY_LOOKUP),
                true);
    KeyIndex index =
        compiled.indexed(settings.threads(), settings.spoolBytes()).find(KeyIndex.class);
    try {
      destination.store(
          out ->
              new DictionaryWriter(new ChunkWriter(out), compiled)
                  .writeBody(index, metadata, settings));
    } catch (IOException e) {
      throw Failures.of(name, e);
    } finally {
      if (index != null && compiled.find(KeyIndex.class) == null) {
        index.close();
      }
    }
  }

  private Header writeBody(@Nullable KeyIndex index, DictionaryMetadata metadata, Settings settings)
      throws IOException {
    writePatterns();
    FieldWriter list = new FieldWriter().extent(out.append(metadata.sample()));
    all.describe(list);
    MatchRules rules = patterns.rules();
    list.int32(rules.normalize() ? 1 : 0).int32(rules.ngrams());
    writeBlocks(metadata.labels().asList()).describe(list);
    Exclusions exclusions = patterns.exclusions();
    if (exclusions == null && rules.indicators()) {
      // The version that has indicators always has exclusions.
      exclusions = new Exclusions(Labels.NONE.asList(), 0, Labels.NONE);
    }
    if (exclusions != null) {
      list.int32(exclusions.mostShared());
      writeBlocks(exclusions.allowed().asWritten()).describe(list);
    }
    Extent listChunk = out.append(list.toBytes());

    FieldWriter tables = new FieldWriter();
    tables.int32(foldsBeyondAscii || leavesOutBeyondAscii() ? Runtime.version().feature() : 0);
    Engine engine = settings.engine() == Engine.LOOKUP ? Engine.FFBF : settings.engine();
    tables.int32(StoredTables.ENGINES.indexOf(engine)).int64(settings.tableBytes());
    ShapeFormat.write(patterns.histogram(), rules, tables);
    tables.int32(filter == null ? 0 : 1);
    if (filter != null) {
      StoredFilter.write(filter, anchorChunks, requireNonNull(index), out, tables);
      shortOnes.describe(tables);
    }
    writeBlocks(metadata.labels().joined().asList()).describe(tables);
    if (exclusions != null) {
      writeBlocks(exclusions.leftOut().asList()).describe(tables);
    }
    Extent tablesChunk = out.append(tables.toBytes());
    out.flush();
    return new Header(
        exclusions == null ? Header.VERSION : Header.WITH_EXCLUSIONS,
        rules,
        metadata.hex(),
        metadata.kind(),
        out.size(),
        listChunk,
        tablesChunk,
        Backend.TABLE_LAYOUT,
        Header.REVISION);
  }

  private void writePatterns() throws IOException {
    int directBelow = filter == null ? 0 : filter.shape().shortest();
    MatchRules rules = patterns.rules();
    boolean unicode = (rules.ignoreCase() && !rules.raw()) || rules.collapsesGaps();
    PatternReader reader = patterns.newReader();
    for (int number = 0; number < patterns.blocks(); number++) {
      patterns.read(number, reader);
      byte[] anchors = filter == null ? new byte[0] : filter.anchors().get(number);
      PatternBlock written = reader.written();
      int searched = 0;
      for (int i = 0; i < written.size(); i++) {
        foldsBeyondAscii = foldsBeyondAscii || (unicode && !written.isAscii(i));
        boolean isShort = false;
        // With n-grams, any number of strings are searched for in place of one pattern.
        for (; searched < reader.size() && reader.id(searched) == written.id(i); searched++) {
          isShort |= reader.length(searched) < directBelow;
          if (anchored) {
            blockAnchors.int8(anchors.length == 0 ? 0 : anchors[searched]);
          }
        }
        if (isShort) {
          shortOnes.add(written, i);
        }
        if (all.add(written, i)) {
          writeAnchors();
        }
      }
    }
    shortOnes.endBlock();
    if (all.endBlock()) {
      writeAnchors();
    }
  }

  private BlockWriter writeBlocks(Patterns entries) throws IOException {
    BlockWriter blocks = new BlockWriter(out);
    PatternReader reader = entries.newReader();
    for (int number = 0; number < entries.blocks(); number++) {
      entries.read(number, reader);
      for (int i = 0; i < reader.written().size(); i++) {
        blocks.add(reader.written(), i);
      }
    }
    blocks.endBlock();
    return blocks;
  }

  /** Whether an allow list's n-grams depend on the Java release that folded them. */
  private boolean leavesOutBeyondAscii() {
    Exclusions exclusions = patterns.exclusions();
    if (exclusions == null || patterns.rules().ngrams() == 0) {
      return false;
    }
    Patterns allowed = exclusions.allowed().asWritten();
    PatternReader reader = allowed.newReader();
    for (int number = 0; number < allowed.blocks(); number++) {
      allowed.read(number, reader);
      for (int i = 0; i < reader.written().size(); i++) {
        if (!reader.written().isAscii(i)) {
          return true;
        }
      }
    }
    return false;
  }

  private void writeAnchors() throws IOException {
    if (anchored) {
      anchorChunks.extent(out.append(blockAnchors.toBytes()));
      blockAnchors.clear();
    }
  }
}
