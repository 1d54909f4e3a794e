package dev.trawl.spark;

import dev.trawl.MatchKind;
import dev.trawl.formats.Opener;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.Rows;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.search.PatternCounts;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.sink.TextSink;
import dev.trawl.spark.internal.Split;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.TaskContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** An executor's searcher for the bulk job, which its tasks share. Thread-safe. */
final class SplitSearch {
  private static final Logger LOG = LoggerFactory.getLogger(SplitSearch.class);

  private final Arguments arguments;
  private final Searcher searcher;
  private final Opener opener;

  private SplitSearch(Path dictionary, Arguments arguments) {
    this.arguments = arguments;
    Settings defaults = Settings.defaults();
    Settings settings =
        defaults
            .withThreads(TaskContext.get().cpus())
            .withMemory(Math.max(Sizes.MIB, arguments.size(JobLine.MEMORY, defaults.memory())));
    String backend = arguments.word(JobLine.BACKEND, Searcher.Options.AUTO).text();
    Searcher.Options options = new Searcher.Options(settings, backend, -1, LOG::warn, false);
    PatternList list = PatternList.open(dictionary, options);
    searcher = Searcher.reusable(list, options);
    opener = Decoding.opener(arguments, list.rules().raw(), Decoding.ENCODING, settings.threads());
  }

  /** The instance for the executor that runs this task. */
  static SplitSearch of(BroadcastFile broadcast, JobLine line) {
    return broadcast.shared(SplitSearch.class, file -> new SplitSearch(file, line.arguments()));
  }

  void copyMatchingLines(Split split, Output out) {
    String name = arguments.has(JobLine.NAMES) ? split.name() + ":" : "";
    byte[] prefix = name.getBytes(StandardCharsets.UTF_8);

    SelectionOutput copy =
        (line, selected) -> {
          out.write(prefix);
          out.write(line.text(), line.start(), line.end() - line.start());
        };
    search(split, searcher.list().lineSink(copy));
  }

  /** The IDs of the patterns that occur, each with its count. */
  Iterator<Tuple2<Integer, Long>> count(Split split) {
    CountSink sink = CountSink.ofEach(MatchKind.OVERLAPPING, Failures::raise);
    search(split, sink);
    PatternCounts counts = sink.counts();
    return Arrays.stream(counts.ids()).mapToObj(id -> new Tuple2<>(id, counts.get(id))).iterator();
  }

  void printCounts(Iterator<Tuple2<Integer, Long>> counts, Output out) {
    Rows rows = Rows.of(arguments, out, searcher.list());
    IntFunction<byte[]> patterns = searcher.list().reader();
    counts.forEachRemaining(
        count -> rows.count(count._2(), count._1(), patterns.apply(count._1())));
  }

  private void search(Split split, TextSink<?> sink) {
    searcher.search(List.of(split.decodedBy(opener)).iterator(), -1, sink);
  }
}
