package dev.trawl.internal.searcher;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.pattern.EntrySpool;
import dev.trawl.internal.pattern.Feed;
import dev.trawl.internal.pattern.Labels;
import dev.trawl.internal.pattern.LineSyntax;
import dev.trawl.internal.pattern.ListEntries;
import dev.trawl.internal.pattern.PatternSource;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.pattern.Syntax;
import dev.trawl.internal.store.Magic;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.ListCheck;
import dev.trawl.internal.warning.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects patterns, which take IDs in the order in which they are added. */
public final class PatternListBuilder implements AutoCloseable {
  private final PatternSpool spool;
  private final EntrySpool entries;
  private final boolean raw;
  private final boolean hex;

  // The files so far, and for each its first block and the one after its last.
  private final List<String> files = new ArrayList<>();
  private final IntList fileBlocks = new IntList();

  /** What exceeds {@code heapBytes} stays on disk. A block is the unit in which it is read. */
  public PatternListBuilder(long heapBytes, int blockBytes, boolean raw, boolean hex) {
    this.spool = new PatternSpool(heapBytes, blockBytes);
    this.entries = new EntrySpool(spool, heapBytes / 2, blockBytes);
    this.raw = raw;
    this.hex = hex;
  }

  public boolean isEmpty() {
    return blocks() == 0;
  }

  /** Adds one pattern of any bytes. */
  public void add(byte[] pattern) {
    add(pattern, null);
  }

  /** Adds one pattern of any bytes, with a label or without. */
  public void add(byte[] pattern, byte @Nullable [] label) {
    entries.add(0, pattern, label);
  }

  /** Adds the entries that {@code file} parses. Each takes its line's ID, or else the next. */
  public void addEntries(String name, ListEntries file) throws IOException {
    int first = blocks();
    entries.begin(name);
    try {
      file.forEach(
          (line, pattern, label) ->
              entries.add(line, hex ? fromHex(name, line, pattern) : pattern, label));
    } finally {
      entries.begin(null);
    }
    noteFile(name, first);
  }

  /** Adds the patterns of another list, with their labels. Their IDs follow those so far. */
  public void addList(PatternList other) {
    addAll(other.patterns, other.metadata.labels());
  }

  void addAll(Patterns list, Labels labels) {
    entries.begin(null);
    PatternList.forEachEntry(list, labels, entries::add);
    entries.begin(null);
  }

  /** Adds each line of a command-line argument, blank ones too. */
  public void addArgument(String name, byte[] argument) {
    entries.flush();
    byte[] lines = Arrays.copyOf(argument, argument.length + 1);
    lines[argument.length] = '\n';
    spool.addBlock(name, lines, lines.length, new LineSyntax(Terminators.NEWLINE, false, hex));
  }

  /** Adds each line of a stream, and leaves it open. */
  public void addLines(String name, InputStream lines) throws IOException {
    int first = blocks();
    spool.addLines(name, lines, new LineSyntax(Terminators.NEWLINE, !raw, hex));
    noteFile(name, first);
  }

  /** Adds each line of a file, which it takes over. */
  public void addLines(String name, Content content) throws IOException {
    PushbackInputStream lines = new PushbackInputStream(content.stream(), Magic.BYTES);
    byte[] head = lines.readNBytes(Magic.BYTES);
    Magic stored = Magic.of(head);
    if (stored != null) {
      content.close();
      throw new IOException(stored.advice());
    }
    lines.unread(head);
    if (content instanceof Content.Seekable file) {
      int first = blocks();
      spool.addLines(
          name,
          lines,
          new LineSyntax(Terminators.NEWLINE, !raw, hex),
          file.storage(),
          file.origin(),
          file.size());
      noteFile(name, first);
      return;
    }
    try (content) {
      addLines(name, lines);
    }
  }

  /**
   * Warns of each file without a pattern, as its search would look like a clean result. A raw list
   * draws no warning, as in GNU grep.
   */
  public void warnOfEmptyFiles(MatchRules rules, Consumer<String> warnings) {
    PatternSource source = Feed.under(rules, spool);
    // Patterns that are given one by one may all be comments too.
    if (rules.indicators() && files.isEmpty() && !source.hasPattern(0, blocks())) {
      warnings.accept(PatternList.emptyFileWarning("patterns"));
    }
    for (int i = 0; !raw && i < files.size(); i++) {
      if (!source.hasPattern(fileBlocks.get(2 * i), fileBlocks.get(2 * i + 1))) {
        warnings.accept(PatternList.emptyFileWarning(files.get(i)));
      }
    }
  }

  /** For an allow list, warns of what could keep an entry from matching. It takes a pass. */
  public void warnOfFaults(MatchRules rules, int threads, Consumer<String> warnings) {
    if (!raw && !hex) {
      ListCheck check = new ListCheck();
      entries.flush();
      check.completeAllowList(Patterns.survey(spool.finish(), rules, threads, check));
      check.report(Warnings.forCommand(warnings));
    }
  }

  /** Reads all of the patterns once. The list then owns what the builder held. */
  public PatternList build(boolean ignoreCase, MatchRules.Boundary boundary, int threads) {
    return build(
        new MatchRules(ignoreCase, boundary, raw), Settings.defaults().withThreads(threads));
  }

  /** The same for any rules, which must agree with the builder on being raw. */
  public PatternList build(MatchRules rules, Settings settings) {
    ListCheck check = raw || hex ? null : new ListCheck();
    entries.flush();
    Patterns patterns = Patterns.survey(spool.finish(), rules, settings.threads(), check);
    if (check != null) {
      check.complete(patterns);
    }
    Labels labels = entries.labels(patterns.firstIds()).joinedFor(patterns, settings);
    return new PatternList(patterns, PatternList.untrained(hex, labels), null, check);
  }

  /** Reads all of the entries once, as an allow list, which then owns what the builder held. */
  Patterns buildAllowList(MatchRules rules, int threads) {
    entries.flush();
    entries.close();
    return Patterns.survey(spool.finish(), rules, threads);
  }

  private int blocks() {
    entries.flush();
    return spool.finish().blocks();
  }

  private void noteFile(String name, int firstBlock) {
    files.add(name);
    fileBlocks.add(firstBlock);
    fileBlocks.add(blocks());
  }

  private static byte[] fromHex(String name, long line, byte[] digits) {
    try {
      return LineSyntax.fromHex(digits);
    } catch (Syntax.Malformed e) {
      throw new TrawlException(name + ":" + line + ": " + e.getMessage(), e);
    }
  }

  /** Releases the files of a list that will not be built. */
  @Override
  public void close() {
    spool.close();
    entries.close();
  }
}
