package dev.trawl.spark;

import dev.trawl.formats.Opener;
import dev.trawl.formats.StoredForm;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.Rows;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CoverageSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.spark.internal.CopyFolder;
import dev.trawl.spark.internal.HadoopPaths;
import dev.trawl.spark.internal.NamedOutput;
import dev.trawl.spark.internal.Split;
import dev.trawl.spark.internal.StoredFile;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** An executor's searcher for the bulk job, which its tasks share. Thread-safe. */
final class SplitSearch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SplitSearch.class);

  private final Arguments arguments;
  private final Searcher searcher;
  private final Opener opener;

  private SplitSearch(java.nio.file.Path dictionary, Arguments arguments) {
    this.arguments = arguments;
    int threads = TaskContext.get().cpus();
    Searcher.Options options = JobLine.searchOptions(arguments, threads, LOG::warn);
    PatternList list = PatternList.open(dictionary, options);
    searcher = Searcher.reusable(list, options);
    opener = Decoding.inputOpener(arguments, list, threads);
    if (!Kernels.areInUse()) {
      LOG.warn("Trawl searches without its vector kernels: {}", Kernels.reasonForJava());
    }
  }

  /** The instance for the executor that runs this task. */
  static SplitSearch of(BroadcastFile broadcast, JobLine line) {
    return broadcast.shared(SplitSearch.class, file -> new SplitSearch(file, line.arguments()));
  }

  /** Writes a table's header, and the selected records. */
  void select(Split split, Output out) {
    select(split, RecordOptions.query(arguments, true), out);
  }

  private void select(Split split, @Nullable RecordQuery records, Output out) {
    String name = arguments.has(JobLine.NAMES) ? split.name() + ":" : "";
    PatternList list = searcher.list();
    SelectionOutput writer =
        new RecordWriter(
            out,
            name,
            arguments.has(JobLine.WITH_PATTERN),
            arguments.has(JobLine.OUTPUT_DIR),
            list);
    Selection.LineOptions lines =
        new Selection.LineOptions(true, false, Selection.Binary.TEXT, false);
    Selection selection =
        VerdictOptions.applyTo(Selection.all(arguments.has(JobLine.INVERT)), arguments);
    search(split, records, list.lineSink(selection, lines, writer));
  }

  /** Writes the same to a file that is stored as the input is. */
  void copy(CopyFolder.Copy copy, Configuration hadoop) {
    Path input = new Path(copy.input());
    Path temporary = copy.newTemporary(hadoop);
    StoredFile stored;
    StoredForm form;
    try {
      stored = StoredFile.open(input, hadoop, opener);
      form = stored.form();
    } catch (IOException e) {
      throw HadoopPaths.failure(input, e);
    }
    RecordQuery records = RecordOptions.query(arguments, true);
    if (records == null && form.isWarc()) {
      records = RecordQuery.forCopyOfWarc();
    }
    try (NamedOutput file = create(form, stored.codec(), temporary, copy.target(), hadoop)) {
      Output out = new Output(file);
      select(Split.whole(input, hadoop), records, out);
      out.flush();
    }
    try {
      copy.commit(temporary, hadoop);
    } catch (IOException e) {
      throw HadoopPaths.failure(copy.target(), e);
    }
  }

  /** The rows of {@link PartialCounts}. */
  Iterator<Tuple2<Integer, Tuple2<Integer, Long>>> count(Split split) {
    PartialCounts counts = new PartialCounts(arguments);
    search(split, RecordOptions.query(arguments, true), counts.sink());
    return counts.rows();
  }

  void printCounts(Iterator<Tuple2<Integer, Tuple2<Integer, Long>>> counts, Output out) {
    Rows rows = Rows.of(arguments, out, searcher.list());
    if (arguments.has(VerdictOptions.COVERAGE)) {
      CoverageSink all = new CoverageSink(0, Failures::raise);
      // This gives the sink the list, from which it has each pattern's total.
      searcher.search(new TextSource(new Inputs(Collections.emptyIterator(), 0)), all);
      counts.forEachRemaining(row -> all.merge(row._1(), row._2()._1(), row._2()._2()));
      rows.coverage(all, searcher.list(), searcher.settings());
      return;
    }
    IntFunction<byte[]> patterns = searcher.list().reader();
    counts.forEachRemaining(
        count -> rows.count(count._2()._2(), count._1(), patterns.apply(count._1())));
  }

  @Override
  public void close() {
    searcher.list().close();
  }

  private static NamedOutput create(
      StoredForm form,
      @Nullable CompressionCodec codec,
      Path path,
      String name,
      Configuration hadoop) {
    return new NamedOutput(
        name,
        () -> {
          OutputStream file = HadoopPaths.fileSystem(path, hadoop).create(path, false);
          return form.open(
              codec == null ? file : codec.createOutputStream(file), TaskContext.get().cpus());
        });
  }

  private void search(Split split, @Nullable RecordQuery records, BatchSink sink) {
    Inputs inputs = Inputs.of(split.decodedBy(opener));
    searcher.search(records == null ? new TextSource(inputs) : records.source(inputs), sink);
  }
}
