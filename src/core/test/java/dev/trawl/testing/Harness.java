package dev.trawl.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.TrawlException;
import dev.trawl.internal.backend.CpuSession;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.OpenDevice;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.pipeline.Pipeline;
import dev.trawl.internal.search.CompiledPatterns;
import dev.trawl.internal.search.LeftOutNgrams;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.search.PatternCounts;
import dev.trawl.internal.search.Planner;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.search.TableDesigner;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.CoverageSink;
import dev.trawl.internal.sink.LineRules;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.ReplaceSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.sink.Substitute;
import dev.trawl.spi.Session;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a scenario through the real pipeline, on the CPU or on devices. */
public final class Harness implements AutoCloseable {
  private static final int BLOCK_BYTES = 200;

  private final Scenario scenario;
  private final PatternSpool spool = new PatternSpool(Sizes.MIB, BLOCK_BYTES);
  private final PatternSpool allowSpool = new PatternSpool(Sizes.MIB, BLOCK_BYTES);
  private final SearchState search;
  private List<Input> given;

  /** On the CPU if the session is the CPU's, and otherwise with its device forced. */
  public Harness(Scenario scenario, Session session) {
    this(scenario, poolOf(session), Offer.NONE);
  }

  public Harness(Scenario scenario, DevicePool devices) {
    this(scenario, devices, Offer.NONE);
  }

  public Harness(Scenario scenario, DevicePool devices, Planner.Factory planning) {
    this(scenario, List.of(), devices, planning);
  }

  /** The same with an allow list, unless it is empty. */
  Harness(Scenario scenario, List<String> allowed, DevicePool devices, Planner.Factory planning) {
    this.scenario = scenario;
    Settings settings = scenario.settings();
    Patterns patterns = survey(scenario.patterns(), spool);
    if (!allowed.isEmpty()) {
      patterns = LeftOutNgrams.apply(patterns, survey(allowed, allowSpool), 0, settings);
    }
    CompiledPatterns compiled =
        TableDesigner.build(patterns, scenario.workload(), settings, !devices.isForced());
    search =
        new SearchState(
            compiled, devices, scenario.workload(), settings, scenario.terminators(), planning);
  }

  private Patterns survey(List<String> list, PatternSpool into) {
    for (String pattern : list) {
      into.add(Scenario.bytes(pattern), 0, pattern.length());
    }
    return Patterns.survey(into.finish(), scenario.rules(), scenario.settings().threads());
  }

  static DevicePool poolOf(Session session) {
    return session instanceof CpuSession
        ? DevicePool.none()
        : DevicePool.forced(List.of(new OpenDevice("test", OpenDevice.ONLY_DEVICE, session, null)));
  }

  public SearchState search() {
    return search;
  }

  /** Has the next search read these inputs in place of the scenario's texts. */
  public Harness reading(List<Input> inputs) {
    given = inputs;
    return this;
  }

  public List<Found> matches() {
    List<Found> found = new ArrayList<>();
    int[] input = {-1};
    LocateSink.Receiver receiver =
        (start, end, cursor) -> {
          if (!Arrays.equals(
              cursor.pattern(), Scenario.bytes(scenario.patterns().get(cursor.id() - 1)))) {
            throw new AssertionError("pattern " + cursor.id() + " is not given as it was written");
          }
          return found.add(new Found(input[0], start, end, cursor.id()));
        };
    run(
        new LocateSink(scenario.kind(), receiver, Failures::raise) {
          @Override
          protected void begin(Input next) {
            input[0]++;
          }
        });
    return found;
  }

  /** The texts with each leftmost-longest match as {@code <ID:MATCH>}. */
  public List<String> replaced() {
    List<String> copies = new ArrayList<>();
    StringBuilder copy = new StringBuilder();
    SelectionOutput output =
        new SelectionOutput() {
          @Override
          public void accept(TextRecord piece, boolean selected) {
            copy.append(textOf(piece));
          }

          @Override
          public void end(Input input, long replaced, @Nullable TrawlException failure) {
            SelectionOutput.super.end(input, replaced, failure);
            copies.add(copy.toString());
            copy.setLength(0);
          }
        };
    Substitute tag =
        (text, from, to, id, out) -> {
          out.write(Scenario.bytes("<" + id + ":"));
          out.write(text, from, to - from);
          out.write('>');
        };
    try (ReplaceSink sink =
        ReplaceSink.inParallel(() -> tag, ReplaceSink.Accepted.ANY_BYTES, output)) {
      run(sink).complete();
    }
    return copies;
  }

  public long total() {
    return run(CountSink.ofTotal(scenario.kind(), Failures::raise)).total();
  }

  public Map<Integer, Long> counts() {
    PatternCounts counts = run(CountSink.ofEach(scenario.kind(), Failures::raise)).counts();
    return Arrays.stream(counts.ids()).boxed().collect(Collectors.toMap(id -> id, counts::get));
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    run(
        new SelectSink(
            new LineRules(scenario.rules(), scenario.terminators(), false),
            (line, selected) -> lines.add(textOf(line))));
    return lines;
  }

  /** How many lines match, found without asking for their highlights. */
  public long lineCount() {
    return linesWithoutHighlights().size();
  }

  /** The same, counted as by {@code grep -c}. */
  public long countedLines() {
    return countedLines(Selection.all(false));
  }

  long countedLines(Selection selection) {
    LineRules rules = new LineRules(scenario.rules(), scenario.terminators(), false);
    Selection.LineOptions counting =
        new Selection.LineOptions(false, false, Selection.Binary.TEXT, false);
    return run(new SelectSink(rules, selection, counting, (line, selected) -> {})).count();
  }

  /** The coverage of each pattern that occurs, as {@code ID:COVERED/TOTAL*LINES}. */
  List<String> coverage(double share) {
    List<String> rows = new ArrayList<>();
    run(new CoverageSink(share, Failures::raise))
        .forEachFound(
            (id, covered, total, lines) ->
                rows.add(id + ":" + covered + "/" + total + "*" + lines));
    return rows;
  }

  public List<String> linesWithoutHighlights() {
    return linesWithoutHighlights(Selection.all(false));
  }

  List<String> linesWithoutHighlights(Selection selection) {
    List<String> lines = new ArrayList<>();
    LineRules rules = new LineRules(scenario.rules(), scenario.terminators(), false);
    SelectionOutput plain =
        new SelectionOutput() {
          @Override
          public boolean usesHighlights() {
            return false;
          }

          @Override
          public void accept(TextRecord line, boolean selected) {
            lines.add(textOf(line));
          }
        };
    Selection.LineOptions printing =
        new Selection.LineOptions(true, false, Selection.Binary.TEXT, false);
    run(new SelectSink(rules, selection, printing, plain));
    return lines;
  }

  @Override
  public void close() {
    search.close();
    spool.close();
    allowSpool.close();
  }

  private static String textOf(SelectionOutput.TextRecord line) {
    return new String(line.text(), line.start(), line.end() - line.start(), ISO_8859_1);
  }

  private <S extends BatchSink> S run(S sink) {
    List<Input> texts =
        given != null
            ? given
            : scenario.texts().stream().map(text -> Input.of("text", content(text))).toList();
    try (Inputs inputs = new Inputs(texts.iterator())) {
      Pipeline.run(search, new TextSource(inputs), sink, null);
    }
    return sink;
  }

  private Content content(String text) {
    byte[] bytes = Scenario.bytes(text);
    if (!scenario.streamed()) {
      return Content.of(ByteBuffer.wrap(bytes));
    }
    Random random = new Random(bytes.length);
    InputStream ragged =
        new ByteArrayInputStream(bytes) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            return super.read(into, offset, Math.min(length, 1 + random.nextInt(500)));
          }
        };
    Content.EncodedFile file = new Content.EncodedFile(bytes.length, 0);
    return new Content.Streamed(ragged, false, random.nextInt(3) > 0 ? file : null);
  }
}
