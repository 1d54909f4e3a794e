package dev.trawl.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.formats.Opener;
import dev.trawl.formats.StoredForm;
import dev.trawl.formats.fields.ParquetProvider;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.output.JsonRecords;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.Rows;
import dev.trawl.formats.output.Template;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.kernel.Kernels;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CoverageSink;
import dev.trawl.internal.sink.ReplaceSink;
import dev.trawl.internal.sink.SelectSink;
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
import java.util.List;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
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
    Opener ofText = Decoding.inputOpener(arguments, list, threads);
    opener =
        JobLine.readsAsCommand(arguments) && RecordOptions.areGiven(arguments)
            ? ofText.forRecords()
            : ofText;
    if (!Kernels.areInUse()) {
      LOG.warn("Trawl searches without its vector kernels: {}", Kernels.reasonForJava());
    }
  }

  /** The instance for the executor that runs this task. */
  static SplitSearch of(BroadcastFile broadcast, JobLine line) {
    return broadcast.shared(SplitSearch.class, file -> new SplitSearch(file, line.arguments()));
  }

  /** Writes a table's header and the selected records, or the text with its replacements. */
  void select(Split split, Output out, JobSummary summary) {
    write(split, RecordOptions.query(arguments, true), List.of(out), summary);
  }

  /** A second output takes the records that are not selected. */
  private void write(
      Split split, @Nullable RecordQuery records, List<Output> outputs, JobSummary summary) {
    String name = arguments.has(JobLine.NAMES) ? split.name() + ":" : "";
    PatternList list = searcher.list();
    Output out = outputs.get(0);
    JsonRecords rows =
        arguments.has(JsonRecords.JSON)
            ? new JsonRecords(arguments, list, out, input -> input.name().getBytes(UTF_8))
            : null;
    SelectionOutput writer =
        new RecordWriter(
            out,
            name,
            arguments.has(JobLine.WITH_PATTERN),
            arguments.has(JobLine.OUTPUT_DIR),
            rows,
            list);
    if (arguments.has(Template.WITH)) {
      Template.requireLabels(arguments, list);
      try (ReplaceSink sink = Template.sink(arguments, list, writer)) {
        search(split, records, sink, summary);
        sink.complete();
      }
      return;
    }
    Selection.LineOptions lines =
        new Selection.LineOptions(true, rows != null, Selection.Binary.TEXT, false);
    Selection selection =
        VerdictOptions.applyTo(Selection.all(arguments.has(JobLine.INVERT)), arguments);
    SelectSink sink = list.lineSink(selection, lines, writer);
    if (outputs.size() > 1) {
      sink.passOthersTo(new RecordWriter(outputs.get(1), "", false, true, null, list));
    }
    search(split, records, sink, summary);
    if (rows != null) {
      rows.requireSomeId();
    }
  }

  /** Writes the same to one or two files that are stored as their input is. */
  void copy(List<CopyFolder.Copy> copies, Configuration hadoop, JobSummary summary) {
    Path input = new Path(copies.get(0).input());
    StoredFile stored;
    StoredForm form;
    try {
      stored = StoredFile.open(input, hadoop, opener);
      StoredForm ofText = stored.form();
      form = ofText != null ? ofText : editedParquet(input, hadoop);
    } catch (IOException e) {
      throw HadoopPaths.failure(input, e);
    }
    RecordQuery records = RecordOptions.query(arguments, true);
    if (records == null && form.isWarc()) {
      records = RecordQuery.forCopyOfWarc();
    }
    List<Path> temporaries = copies.stream().map(copy -> copy.newTemporary(hadoop)).toList();
    IntFunction<NamedOutput> files =
        i -> create(form, stored.codec(), temporaries.get(i), copies.get(i).target(), hadoop);
    try (NamedOutput file = files.apply(0);
        NamedOutput others = copies.size() > 1 ? files.apply(1) : null) {
      List<Output> outputs =
          others == null
              ? List.of(new Output(file))
              : List.of(new Output(file), new Output(others));
      write(Split.whole(input, hadoop), records, outputs, summary);
      outputs.forEach(Output::flush);
    }
    for (int i = 0; i < copies.size(); i++) {
      try {
        copies.get(i).commit(temporaries.get(i), hadoop);
      } catch (IOException e) {
        throw HadoopPaths.failure(copies.get(i).target(), e);
      }
    }
  }

  /** The copy reads the file again, when its changes are known. */
  private StoredForm editedParquet(Path input, Configuration hadoop) throws IOException {
    ParquetProvider provider = ParquetProvider.load();
    FileSystem files = HadoopPaths.fileSystem(input, hadoop);
    long searched = files.getFileStatus(input).getModificationTime();
    Input unchanged =
        Input.opening(
            input.toString(),
            () -> {
              if (files.getFileStatus(input).getModificationTime() != searched) {
                throw new IOException("it has changed since it was searched");
              }
              return StoredFile.open(input, hadoop, opener).decoded();
            });
    return StoredForm.of(out -> provider.edit(unchanged, out, searcher.settings().memory()));
  }

  /** The rows of {@link PartialCounts}. */
  Iterator<Tuple2<Integer, Tuple2<Integer, Long>>> count(Split split, JobSummary summary) {
    PartialCounts counts = new PartialCounts(arguments);
    search(split, RecordOptions.query(arguments, true), counts.sink(), summary);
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

  private void search(
      Split split, @Nullable RecordQuery records, BatchSink sink, JobSummary summary) {
    Inputs inputs = Inputs.of(split.decodedBy(opener));
    Source source = records == null ? new TextSource(inputs) : records.source(inputs);
    summary.watch(split, sink, () -> searcher.search(source, sink));
  }
}
